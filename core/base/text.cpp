#include "core/base/text.h"

#include <fmt/format.h>

#include <algorithm>
#include <charconv>
#include <cmath>

#include "core/base/error.h"
#include "core/base/text_encoding.h"

namespace depthlens {
namespace {

bool is_upper(char c) {
    return c >= 'A' && c <= 'Z';
}

bool is_lower(char c) {
    return c >= 'a' && c <= 'z';
}

}  // namespace

std::optional<double> parse_number(std::string_view text) {
    if (text.starts_with('+')) text.remove_prefix(1);
    double value = 0;
    const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), value);
    if (error != std::errc() || end != text.data() + text.size()) return std::nullopt;
    return value;
}

std::string to_lower(std::string_view text) {
    std::string lower(text);
    for (char& c : lower) c = is_upper(c) ? static_cast<char>(c - 'A' + 'a') : c;
    return lower;
}

std::vector<std::string> words_of(std::string_view name) {
    std::vector<std::string> words;
    size_t start = 0;
    for (size_t i = 0; i <= name.size(); ++i) {
        const bool letter = i < name.size() && (is_lower(name[i]) || is_upper(name[i]));
        const bool capital_starts_word = letter && i > 0 && is_upper(name[i]) && is_lower(name[i - 1]);
        if (letter && !capital_starts_word) continue;
        if (i > start) words.push_back(to_lower(name.substr(start, i - start)));
        start = letter ? i : i + 1;
    }
    return words;
}

std::string_view trimmed(std::string_view text) {
    constexpr std::string_view space = " \t\n\v\f\r";
    const size_t first = text.find_first_not_of(space);
    if (first == std::string_view::npos) return {};
    return text.substr(first, text.find_last_not_of(space) - first + 1);
}

std::string markup_text(std::string_view text) {
    std::string result;
    for (const char letter : as_utf8(text)) {
        if (std::string_view("<>&'\"").find(letter) != std::string_view::npos) {
            result += "&#" + std::to_string(letter) + ";";
        } else {
            result += static_cast<unsigned char>(letter) < ' ' ? ' ' : letter;
        }
    }
    return result;
}

std::vector<std::string_view> lines_of(std::string_view text) {
    std::vector<std::string_view> lines;
    while (!text.empty()) {
        lines.push_back(text.substr(0, text.find('\n')));
        text.remove_prefix(std::min(text.size(), lines.back().size() + 1));
    }
    return lines;
}

std::vector<std::string> parse_names(std::string_view text) {
    std::vector<std::string> names;
    for (size_t start = 0, end = 0; start < text.size() || names.empty(); start = end + 1) {
        end = std::min(text.find(',', start), text.size());
        names.emplace_back(trimmed(text.substr(start, end - start)));
    }
    return names;
}

std::vector<double> parse_numbers(const std::string& flag, std::string_view text, size_t count) {
    std::vector<double> numbers;
    bool readable = true;
    for (const std::string& part : parse_names(text)) {
        const auto number = parse_number(part);
        readable = readable && number && std::isfinite(*number);
        numbers.push_back(number.value_or(0));
    }
    if (readable && (count == 0 || numbers.size() == count)) return numbers;
    const std::string wanted =
        count == 1 ? "a number"
                   : fmt::format("{}numbers with commas between them", count ? fmt::format("{} ", count) : "");
    throw InputError(fmt::format("{} is '{}', but must be {}", flag, text, wanted));
}

}  // namespace depthlens
