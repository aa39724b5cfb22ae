#include "core/io/text/csv.h"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "core/base/text.h"

namespace depthlens {

std::string csv_text(std::string_view text) {
    const size_t start = text.find_first_not_of(' ');
    const bool like_formula =
        start != std::string_view::npos && std::string_view("=+-@\t\r").find(text[start]) != std::string_view::npos;
    std::string cell = like_formula ? "'" : "";
    for (const char c : text) cell += c == '"' ? std::string("\"\"") : std::string(1, c);
    return cell.find_first_of("\",;\t\r\n") == std::string::npos ? cell : '"' + cell + '"';
}

std::string csv_number(double value) {
    return std::isnan(value) ? "" : fmt::format("{:.9g}", value);
}

std::string csv_line(const std::vector<std::string>& cells) {
    return fmt::format("{}\n", fmt::join(cells, ","));
}

std::vector<CsvRow> csv_rows(const std::string& text, char separator) {
    std::vector<CsvRow> rows;
    CsvRow row{1};
    std::string cell;
    bool quoted = false;
    int line = 1;
    for (size_t i = 0; i <= text.size(); ++i) {
        const bool at_end = i == text.size();
        const char letter = at_end ? '\n' : text[i];
        line += letter == '\n' ? 1 : 0;
        if (letter == '"' && quoted && text[i + 1] == '"') {
            cell += text[++i];
        } else if (letter == '"' && (quoted || trimmed(cell).empty())) {
            quoted = !quoted;
        } else if ((quoted && !at_end) || (letter != separator && letter != '\n')) {
            cell += letter;
        } else {
            row.cells.emplace_back(trimmed(cell));
            cell.clear();
            if (letter != '\n') continue;
            while (!row.cells.empty() && row.cells.back().empty()) row.cells.pop_back();
            row.unclosed = quoted;
            if (!row.cells.empty()) rows.push_back(row);
            row = {line};
        }
    }
    return rows;
}

std::string heading_key(std::string_view heading) {
    std::string key = to_lower(heading);
    std::erase_if(key,
                  [](char letter) { return std::string_view(" \n_-.:*#").find(letter) != std::string_view::npos; });
    return key;
}

Path path_in_table(std::string cell, const Path& table) {
    std::ranges::replace(cell, '\\', '/');
    return cell.empty() ? Path() : table.parent_path() / cell;
}

}  // namespace depthlens
