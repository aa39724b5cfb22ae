#include "core/io/cameras/fields.h"

#include <fmt/format.h>
#include <algorithm>
#include <cmath>
#include "core/base/error.h"
#include "core/base/text.h"

namespace depthlens::cameras {
namespace {

/// Beyond any real camera, and small enough that products of such numbers stay finite.
constexpr double largest_number = 1e12;

std::string_view unquoted(std::string_view text) {
    text = trimmed(text);
    const bool quoted = text.size() >= 2 && text.front() == '"' && text.back() == '"';
    return quoted ? trimmed(text.substr(1, text.size() - 2)) : text;
}

double number_in(const Field& field, std::string_view word) {
    const auto value = word.starts_with("+-") ? std::nullopt : parse_number(word);
    if (value && std::abs(*value) <= largest_number) return *value;
    if (value) field.fail(fmt::format("\"{:.40}\" is not a number that a camera can have", word));
    field.fail(fmt::format("\"{:.40}\" is not a number; write it like -1234.5", word));
}

}  // namespace

void Field::fail(const std::string& cause) const {
    std::string message = line > 0 ? fmt::format("line {}: ", line) : "";
    if (!name.empty()) message += fmt::format("{:.60}: ", name);
    message += cause;
    std::ranges::replace(message, '\n', ' ');
    throw InputError(*file, message);
}

double Field::number() const {
    std::string_view word = text;
    if (word.ends_with(';')) word.remove_suffix(1);
    return number_in(*this, trimmed(word));
}

int Field::whole_number(int least, int most) const {
    const double value = number();
    if (value < least || value > most || value != std::floor(value))
        fail(fmt::format("{} is not a whole number from {} to {}", value, least, most));
    return static_cast<int>(value);
}

bool Field::truth() const {
    const std::string word = to_lower(text);
    if (word != "true" && word != "false" && word != "1" && word != "0") fail("this must be true or false");
    return word == "true" || word == "1";
}

std::vector<double> Field::numbers() const {
    std::vector<double> values;
    for (const std::string_view word : split(text)) values.push_back(number_in(*this, word));
    return values;
}

std::vector<double> Field::numbers(size_t count) const {
    std::vector<double> values = numbers();
    if (values.size() == count) return values;
    const bool commas = values.size() > count && text.find(',') != std::string::npos;
    fail(fmt::format("{} numbers are needed, but there are {}{}", count, values.size(),
                     commas ? "; write decimals with a point" : ""));
}

void Fields::add(int line, const std::string& name, std::string_view text) {
    fields_.emplace(to_lower(name), Field{file_, line, name, std::string(text)});
}

bool Fields::has(std::string_view name) const {
    return fields_.contains(to_lower(name));
}

const Field& Fields::operator[](std::string_view name) const {
    const auto [first, end] = fields_.equal_range(to_lower(name));
    if (first == end) throw InputError(*file_, fmt::format("{:.60} is missing", name));
    for (auto other = first; other != end; ++other) {
        if (other->second.text != first->second.text)
            other->second.fail(fmt::format("line {} gives another value; keep one of them", first->second.line));
    }
    return first->second;
}

const Field* Fields::find(std::initializer_list<std::string_view> names) const {
    for (const std::string_view name : names) {
        if (has(name)) return &(*this)[name];
    }
    return nullptr;
}

std::vector<std::string> Fields::names_starting(std::string_view prefix) const {
    std::vector<std::string> names;
    for (auto at = fields_.lower_bound(std::string(prefix)); at != fields_.end() && at->first.starts_with(prefix);
         at = fields_.upper_bound(at->first))
        names.push_back(at->first);
    return names;
}

std::vector<Field> content_lines(const Path& file, std::string_view text, char comment) {
    std::vector<Field> lines;
    int number = 0;
    for (const std::string_view line : lines_of(text)) {
        ++number;
        const std::string_view content = trimmed(line.substr(0, line.find(comment)));
        if (!content.empty()) lines.push_back({&file, number, "", std::string(content)});
    }
    return lines;
}

Fields named_lines(const Path& file, std::string_view text, std::string_view separators, char comment) {
    Fields fields(file);
    const std::vector<Field> lines = content_lines(file, text, comment);
    for (size_t i = 0; i < lines.size(); ++i) {
        const Field& line = lines[i];
        const size_t end = line.text.find_first_of(separators);
        if (end == std::string::npos) continue;
        std::string value(unquoted(line.text.substr(end + 1)));
        bool open = value.starts_with('[') && value.find(']') == std::string::npos;
        while (open && i + 1 < lines.size()) {
            value += ' ' + lines[++i].text;
            open = lines[i].text.find(']') == std::string::npos;
        }
        if (open) value += " ...";  // not a number, so a value that is cut short is refused
        fields.add(line.line, std::string(unquoted(line.text.substr(0, end))), value);
    }
    return fields;
}

std::vector<std::string_view> split(std::string_view text, std::string_view separators) {
    std::vector<std::string_view> words;
    for (size_t start = text.find_first_not_of(separators); start != std::string_view::npos;) {
        const size_t end = text.find_first_of(separators, start);
        words.push_back(text.substr(start, end - start));
        start = text.find_first_not_of(separators, end);
    }
    return words;
}

}  // namespace depthlens::cameras
