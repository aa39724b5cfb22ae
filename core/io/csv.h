#pragma once

#include <string>
#include <vector>

namespace depthlens {

/// A cell of text: quoted where need be, and with an apostrophe before what a spreadsheet would run as a formula.
std::string csv_text(std::string_view text);

/// A cell with a number, in any locale the same; empty for NaN.
std::string csv_number(double value);

/// Cells made by the functions above, as one line with its end.
std::string csv_line(const std::vector<std::string>& cells);

}  // namespace depthlens
