#pragma once

#include <optional>
#include <string>

#include "core/base/files.h"

namespace depthlens {

/// A cell of text: quoted where need be, and with an apostrophe before what a spreadsheet would run as a formula.
std::string csv_text(std::string_view text);

/// A cell with a number, in any locale the same; empty for NaN.
std::string csv_number(double value);

/// Cells made by the functions above, as one line with its end.
std::string csv_line(const std::vector<std::string>& cells);

inline constexpr char csv_separators[] = {'\t', ';', ',', '|'};

struct CsvRow {
    int line = 0;
    std::vector<std::string> cells;  ///< trimmed, and without the blank ones at the end
    bool unclosed = false;           ///< a quotation runs to the end of the file

    std::string at(std::optional<size_t> column) const {
        return column && *column < cells.size() ? cells[*column] : "";
    }
};

/// The rows that hold something. A quoted cell may hold separators, line ends and doubled quotes.
std::vector<CsvRow> csv_rows(const std::string& text, char separator);

/// A heading without its case, its spaces and its punctuation.
std::string heading_key(std::string_view heading);

/// A cell that names a file, from the folder of the table; empty for an empty cell.
Path path_in_table(std::string cell, const Path& table);

}  // namespace depthlens
