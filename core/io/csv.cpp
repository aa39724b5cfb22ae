#include "core/io/csv.h"

#include <fmt/format.h>

#include <cmath>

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

}  // namespace depthlens
