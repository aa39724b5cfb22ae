#include "core/io/formats/file_names.h"

#include <fmt/format.h>
#include <fnmatch.h>

#include <algorithm>
#include <cmath>
#include <map>
#include <set>

#include "core/base/error.h"
#include "core/base/text.h"

namespace depthlens {
namespace {

namespace fs = std::filesystem;

bool is_digit(char c) {
    return c >= '0' && c <= '9';
}

/// A name as texts with numbers between them; there is one more text than numbers.
struct SplitName {
    std::vector<std::string> texts{""};
    std::vector<std::string> numbers;

    explicit SplitName(std::string_view name) {
        constexpr size_t digits_of_a_time_stamp = 9;
        for (size_t at = 0; at < name.size();) {
            if (!is_digit(name[at])) {
                texts.back() += name[at++];
                continue;
            }
            const size_t start = at;
            const auto skip_digits = [&] {
                while (at < name.size() && is_digit(name[at])) ++at;
            };
            skip_digits();
            // ARKitScenes counts its seconds from the device's start: 40000001_6845.967.png.
            const size_t after_fraction = std::min(name.find_first_not_of("0123456789", at + 1), name.size());
            const bool is_short_stamp =
                start > 0 && name[start - 1] == '_' && after_fraction >= at + 4 && after_fraction == name.rfind('.');
            if ((at - start >= digits_of_a_time_stamp || is_short_stamp) && after_fraction > at + 1 &&
                name[at] == '.') {
                ++at;
                skip_digits();
            }
            numbers.emplace_back(name.substr(start, at - start));
            texts.emplace_back();
        }
    }

    bool is_view_number(size_t index) const {
        const std::vector<std::string> words = words_of(texts[index]);
        if (words.empty() || numbers[index].size() > 2) return false;
        const std::string& word = words.back();
        const bool attached = to_lower(texts[index]).ends_with(word);
        return word == "cam" || word == "camera" || word == "view" ||
               (attached &&
                (word == "v" || (numbers[index].size() == 1 && (word == "im" || word == "disp" || word == "mask"))));
    }

    std::string with(size_t index, std::string_view replacement) const {
        std::string name = texts[0];
        for (size_t i = 0; i < numbers.size(); ++i)
            name += std::string(i == index ? replacement : numbers[i]) + texts[i + 1];
        return name;
    }
};

NumberedFile numbered(const Path& path, const std::string& digits) {
    NumberedFile file{path};
    const double value = parse_number(digits).value_or(0);
    if (digits.find('.') == std::string::npos && value < 1e12) {
        file.number = static_cast<int64_t>(value);
        return file;
    }
    // Seconds, milliseconds, microseconds or nanoseconds since 1970.
    file.seconds = value;
    while (*file.seconds > 1e11 && std::isfinite(*file.seconds)) *file.seconds /= 1000;
    return file;
}

/// Of the numbers that are no view's, the one that varies most; the later one of equals. Past the end if there is none.
size_t frame_number_index(const std::vector<std::pair<Path, SplitName>>& names) {
    const SplitName& first = names.front().second;
    size_t best = first.numbers.size(), most = 0;
    for (size_t i = 0; i < first.numbers.size(); ++i) {
        const bool in_ending = i + 1 == first.numbers.size() && first.texts.back().find('.') == std::string::npos;
        if (first.is_view_number(i) || in_ending) continue;
        std::set<std::string_view> values;
        for (const auto& [path, name] : names) values.insert(name.numbers[i]);
        if (values.size() >= most) {
            most = values.size();
            best = i;
        }
    }
    return best;
}

void sort_naturally(std::vector<Path>& paths) {
    std::ranges::sort(paths, [](const Path& a, const Path& b) { return natural_less(a.native(), b.native()); });
}

std::vector<Path> entries_in(const Path& folder, bool folders) {
    std::error_code error;
    std::vector<Path> paths;
    for (fs::directory_iterator entry(folder.empty() ? "." : folder, error), end; !error && entry != end;
         entry.increment(error)) {
        std::error_code broken_link;
        const Path name = entry->path().filename();
        if (!name.native().starts_with('.') && entry->is_directory(broken_link) == folders)
            paths.push_back(folder / name);
    }
    if (error) throw InputError(folder, "this folder cannot be read: " + to_lower(error.message()));
    sort_naturally(paths);
    return paths;
}

/// The place and length of a %d, %4d or %04d.
std::optional<std::pair<size_t, size_t>> number_field(std::string_view name) {
    for (size_t at = name.find('%'); at != std::string_view::npos; at = name.find('%', at + 1)) {
        size_t end = at + 1;
        while (end < name.size() && end < at + 4 && is_digit(name[end])) ++end;
        if (end < name.size() && name[end] == 'd') return std::pair(at, end + 1 - at);
    }
    return std::nullopt;
}

}  // namespace

bool natural_less(const std::string& a, const std::string& b) {
    const auto number_at = [](const std::string& text, size_t& at) {
        while (at + 1 < text.size() && text[at] == '0' && is_digit(text[at + 1])) ++at;
        const size_t start = at;
        while (at < text.size() && is_digit(text[at])) ++at;
        return std::pair(at - start, std::string_view(text).substr(start, at - start));
    };
    size_t i = 0, j = 0;
    while (i < a.size() && j < b.size()) {
        if (is_digit(a[i]) && is_digit(b[j])) {
            if (const auto first = number_at(a, i), second = number_at(b, j); first != second) return first < second;
        } else if (a[i++] != b[j++]) {
            return a[i - 1] < b[j - 1];
        }
    }
    return i == a.size() && j == b.size() ? a < b : i == a.size();
}

std::vector<Path> files_in(const Path& folder) {
    return entries_in(folder, false);
}

std::vector<Path> folders_in(const Path& folder) {
    return entries_in(folder, true);
}

std::vector<FileFamily> families_of(const std::vector<Path>& files) {
    std::map<std::vector<std::string>, std::vector<std::pair<Path, SplitName>>> by_texts;
    for (const Path& file : files) {
        const SplitName name(file.filename().native());
        by_texts[name.texts].emplace_back(file, name);
    }
    std::map<Path, std::vector<NumberedFile>> by_pattern;
    for (const auto& [texts, names] : by_texts) {
        const size_t index = frame_number_index(names);
        for (const auto& [path, name] : names) {
            by_pattern[path.parent_path() / name.with(index, "%d")].push_back(
                index < name.numbers.size() ? numbered(path, name.numbers[index]) : NumberedFile{path});
        }
    }
    std::vector<FileFamily> families;
    for (auto& [pattern, members] : by_pattern) {
        std::ranges::stable_sort(members, [](const NumberedFile& a, const NumberedFile& b) {
            return std::tie(a.number, a.seconds) < std::tie(b.number, b.seconds);
        });
        families.push_back({members.size() == 1 ? members[0].path : pattern, std::move(members)});
    }
    std::ranges::sort(families, [](const FileFamily& a, const FileFamily& b) {
        return natural_less(a.pattern.native(), b.pattern.native());
    });
    return families;
}

std::vector<NumberedFile> as_sequence(std::vector<Path> files) {
    if (std::vector<FileFamily> families = families_of(files); families.size() == 1)
        return std::move(families[0].files);
    sort_naturally(files);
    std::vector<NumberedFile> sequence;
    for (const Path& file : files) sequence.push_back({file});
    return sequence;
}

bool is_pattern(const Path& path) {
    const std::string name = path.filename().string();
    std::error_code ignored;
    return (name.find_first_of("*?") != std::string::npos || number_field(name)) && !fs::exists(path, ignored);
}

std::vector<NumberedFile> files_matching(const Path& pattern) {
    const std::string wanted = pattern.filename().string();
    const auto field = number_field(wanted);
    std::vector<Path> files = files_in(pattern.parent_path());
    std::erase_if(files, [&](const Path& file) {
        const std::string name = file.filename().string();
        if (!field) return fnmatch(wanted.c_str(), name.c_str(), 0) != 0;
        const size_t before = field->first, after = wanted.size() - before - field->second;
        if (name.size() <= before + after || !name.starts_with(wanted.substr(0, before)) ||
            !name.ends_with(wanted.substr(wanted.size() - after)))
            return true;
        const std::string middle = name.substr(before, name.size() - before - after);
        return !is_digit(middle[0]) || middle.find_first_not_of("0123456789.") != std::string::npos ||
               !parse_number(middle);
    });
    if (files.empty()) throw InputError(pattern, "no file matches this pattern");
    return as_sequence(files);
}

std::optional<Path> with_number(const Path& pattern, int64_t number) {
    std::string name = pattern.filename().string();
    const auto field = number_field(name);
    if (!field) return std::nullopt;
    const auto width = static_cast<int>(parse_number(name.substr(field->first + 1, field->second - 2)).value_or(1));
    return pattern.parent_path() /
           name.replace(field->first, field->second, fmt::format("{:0{}}", number, std::max(1, width)));
}

std::optional<int> view_number(std::string_view name) {
    const SplitName split(name);
    for (size_t i = 0; i < split.numbers.size(); ++i) {
        if (split.is_view_number(i)) return std::stoi(split.numbers[i]);
    }
    for (const std::string& word : words_of(name)) {
        if (word == "left" || word == "right") return word == "left" ? 0 : 1;
    }
    return std::nullopt;
}

}  // namespace depthlens
