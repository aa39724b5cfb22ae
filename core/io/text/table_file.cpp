#include "core/io/text/table_file.h"

#include <fmt/format.h>

#include <algorithm>
#include <optional>

#include "core/base/error.h"
#include "core/base/text.h"
#include "core/io/text/csv.h"
#include "core/io/text/table_text.h"

namespace depthlens {
namespace {

struct Columns {
    std::optional<size_t> depth, score, texture, other_texture, scene, deviation;
    std::optional<size_t> distortion;  ///< if it holds numbers, it is offered as a metric too

    explicit Columns(const CsvRow& header) {
        const auto find = [&](std::initializer_list<std::string_view> keys) -> std::optional<size_t> {
            for (const std::string_view key : keys) {
                for (size_t i = 0; i < header.cells.size(); ++i) {
                    if (heading_key(header.cells[i]) == key) return i;
                }
            }
            return std::nullopt;
        };
        depth = find({"depth", "depthmap", "depthfile", "file", "filename"});
        score = find({"score", "mos", "dmos"});
        texture = find({"texture"});
        other_texture = find({"othertexture"});
        scene = find({"scene"});
        distortion = find({"distortion", "distortiontype"});
        deviation = find({"std", "stddev", "sd"});
    }

    bool has(size_t i) const {
        return i == depth || i == score || i == texture || i == other_texture || i == scene || i == deviation;
    }
};

/// The header and what follows it, split by the separator under which a header appears first.
std::vector<CsvRow> table_rows(const std::string& text, const Path& path) {
    for (const bool with_files : {true, false}) {
        for (const char separator : csv_separators) {
            const std::vector<CsvRow> rows = csv_rows(text, separator);
            const auto header = std::ranges::find_if(rows, [&](const CsvRow& row) {
                const Columns columns(row);
                return columns.score && (with_files ? columns.depth.has_value() : row.cells.size() > 1);
            });
            if (header != rows.end()) return {header, rows.end()};
        }
    }
    throw InputError(path,
                     "no row names the columns; the table needs 'depth' (or 'file') and 'score' (or 'mos', 'dmos')");
}

bool is_blank(const std::string& cell) {
    const std::string key = heading_key(cell);
    return key.empty() || key == "na" || key == "n/a" || key == "nan" || key == "null";
}

/// Which of . and , a column's decimals follow. 1,234 could be either, and counts only if nothing else tells.
char decimal_mark(const std::vector<CsvRow>& rows, std::optional<size_t> column) {
    char guess = '.';
    for (const CsvRow& row : rows) {
        const std::string cell = row.at(column);
        const size_t first = cell.find_first_of(".,"), last = cell.find_last_of(".,");
        if (last == std::string::npos || is_blank(cell)) continue;
        if (cell[first] != cell[last] || (first == last && (cell.size() - last != 4 || cell[0] == '0')))
            return cell[last];
        guess = cell[last];
    }
    return guess;
}

/// NaN for a blank, and nothing for what is no number.
std::optional<double> number_in(std::string cell, char mark) {
    if (is_blank(cell)) return NAN;
    constexpr std::string_view typeset_minus = "\u2212";
    if (cell.starts_with(typeset_minus)) cell.replace(0, typeset_minus.size(), "-");
    if (cell.starts_with('+')) cell.erase(0, 1);
    std::string plain;
    for (size_t i = 0; i < cell.size(); ++i) {
        const bool is_mark = cell[i] == '.' || cell[i] == ',';
        const bool before_three_digits = std::min(cell.find_first_not_of("0123456789", i + 1), cell.size()) == i + 4;
        const bool groups =
            (is_mark || cell[i] == ' ' || cell[i] == '\'') && cell[i] != mark && i > 0 && cell[0] != '0';
        // Among decimals with the other mark, 1,234 could be either.
        if (groups && before_three_digits && is_mark && cell.find(mark) == std::string::npos) return std::nullopt;
        if (!(groups && before_three_digits)) plain += is_mark ? '.' : cell[i];
    }
    const bool percent = plain.ends_with('%');
    if (percent) plain.pop_back();
    const std::optional<double> number = parse_number(trimmed(plain));
    if (!number || !(std::abs(*number) < 1e30)) return std::nullopt;
    return percent ? *number / 100 : *number;
}

/// Throws InputError for the first cell that is no number.
std::vector<double> numbers_in(const std::vector<CsvRow>& rows, std::optional<size_t> column, const CsvRow& header) {
    const char mark = decimal_mark(rows, column);
    std::vector<double> numbers;
    for (const CsvRow& row : rows) {
        const std::optional<double> number = number_in(row.at(column), mark);
        if (!number)
            throw InputError(fmt::format("line {}: '{}' under '{}' is not a number like the others", row.line,
                                         row.at(column), header.at(column)));
        numbers.push_back(*number);
    }
    return numbers;
}

bool is_summary(const CsvRow& row) {
    const std::string key = heading_key(row.cells.front());
    return key == "total" || key == "sum" || key == "mean" || key == "average";
}

/// Takes out notes, totals, repeated headers and rows without a score.
void keep_scored_rows(std::vector<CsvRow>& rows, const CsvRow& header, const Columns& columns, ScoreTable& table) {
    std::vector<int> left_out;
    std::erase_if(rows, [&](const CsvRow& row) {
        if (row.unclosed) throw InputError(fmt::format("line {}: a quotation mark is never closed", row.line));
        if (row.cells == header.cells || (row.cells.size() == 1 && row.cells[0].starts_with('#'))) return true;
        if (is_summary(row) || is_blank(row.at(columns.score)) || (columns.depth && row.at(columns.depth).empty())) {
            left_out.push_back(row.line);
            return true;
        }
        if (row.cells.size() > header.cells.size())
            throw InputError(
                fmt::format("line {} has more cells than the header; put quotes round a cell with a comma", row.line));
        return false;
    });
    if (rows.empty()) throw InputError("it has no row with a score");
    if (!left_out.empty())
        table.remarks.push_back(fmt::format("Left out as a summary, or for want of a file or a score: line {}.",
                                            fmt::join(left_out, ", ")));
}

void add_metrics(const std::vector<CsvRow>& rows, const CsvRow& header, const Columns& columns, ScoreTable& table) {
    for (size_t i = 0; i < header.cells.size(); ++i) {
        const char mark = decimal_mark(rows, i);
        const auto is_number = [&](const CsvRow& row) { return !std::isnan(number_in(row.at(i), mark).value_or(NAN)); };
        if (columns.has(i) || header.cells[i].empty() || std::ranges::none_of(rows, is_number)) continue;
        try {
            table.metrics.push_back({header.cells[i], numbers_in(rows, i, header)});
        } catch (const InputError& error) {
            table.remarks.push_back(fmt::format("A column is not offered as a metric: {}.", error.what()));
        }
    }
}

}  // namespace

ScoreTable read_score_table(const Path& path) {
    const TableText content = read_table_text(path);
    std::vector<CsvRow> rows = table_rows(content.text, path);
    const CsvRow header = rows.front();
    const Columns columns(header);
    ScoreTable table{.score_name = header.at(columns.score), .remarks = content.remarks};
    try {
        keep_scored_rows(rows, header, columns, table);
        const std::vector<double> scores = numbers_in(rows, columns.score, header);
        const std::vector<double> deviations = numbers_in(rows, columns.deviation, header);
        for (size_t i = 0; i < rows.size(); ++i) {
            const CsvRow& row = rows[i];
            if (deviations[i] < 0)
                throw InputError(fmt::format("line {}: a standard deviation cannot be negative", row.line));
            table.items.push_back({row.line, path_in_table(row.at(columns.depth), path),
                                   path_in_table(row.at(columns.texture), path),
                                   path_in_table(row.at(columns.other_texture), path), to_lower(row.at(columns.scene)),
                                   scores[i], deviations[i], to_lower(row.at(columns.distortion))});
        }
    } catch (const InputError& error) {
        throw InputError(path, error.what());
    }
    add_metrics(rows, header, columns, table);
    return table;
}

}  // namespace depthlens
