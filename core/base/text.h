#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace depthlens {

/// The whole of `text` as a number, whatever the user's locale.
std::optional<double> parse_number(std::string_view text);

/// Lowers the ASCII letters.
std::string to_lower(std::string_view text);

/// The runs of letters in a name, in lower case: "leftDepth_01.png" gives left, depth, png.
std::vector<std::string> words_of(std::string_view name);

/// Without the white space at either end.
std::string_view trimmed(std::string_view text);

/// Text that stays text in HTML or SVG, also inside a quoted attribute.
std::string markup_text(std::string_view text);

/// The lines without their \n. Blank ones are kept, so line N is at index N - 1; a final \n starts no line.
std::vector<std::string_view> lines_of(std::string_view text);

/// Exactly `count` numbers with commas between them, or any number of them if `count` is 0. Throws InputError.
std::vector<double> parse_numbers(const std::string& flag, std::string_view text, size_t count);

/// The parts between the commas.
std::vector<std::string> parse_names(std::string_view text);

}  // namespace depthlens
