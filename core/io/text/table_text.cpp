#include "core/io/text/table_text.h"

#include <fmt/format.h>

#include <algorithm>
#include <set>

#include "core/base/text.h"
#include "core/base/text_encoding.h"
#include "core/io/text/csv.h"

namespace depthlens {
namespace {

bool is_beyond_ascii(char byte) {
    return static_cast<unsigned char>(byte) >= 0x80;
}

/// The first lines that differ from one code page to another. In none of them can a line end be part of a letter.
std::string telling_lines(std::string bytes) {
    constexpr size_t enough_bytes = 20'000;
    std::ranges::replace(bytes, '\r', '\n');
    std::string sample;
    for (const std::string_view line : lines_of(bytes)) {
        if (sample.size() + line.size() < enough_bytes && std::ranges::any_of(line, is_beyond_ascii))
            sample.append(line) += '\n';
    }
    return sample;
}

/// How many of the paths in `text` exist, each as far as its last letter beyond ASCII: the rest may be a pattern.
size_t files_found(const std::string& text, const Path& table) {
    std::set<Path> paths;
    for (const char separator : std::string(csv_separators, std::size(csv_separators)) + ' ') {
        for (const CsvRow& row : csv_rows(text, separator)) {
            for (std::string cell : row.cells) {
                std::ranges::replace(cell, '\\', '/');
                const auto last = std::find_if(cell.rbegin(), cell.rend(), is_beyond_ascii);
                if (last != cell.rend())
                    paths.insert(path_in_table(cell.substr(0, cell.find('/', cell.rend() - last)), table));
            }
        }
    }
    std::error_code absent;
    return std::ranges::count_if(paths, [&](const Path& path) { return std::filesystem::exists(path, absent); });
}

/// The first line that depends on the code page, for a message; empty if there is none.
std::string first_telling_line(const std::string& text) {
    const std::vector<std::string_view> lines = lines_of(text);
    for (size_t i = 0; i < lines.size(); ++i) {
        if (std::ranges::any_of(lines[i], is_beyond_ascii))
            return fmt::format("line {} reads \"{:.80}\"", i + 1, lines[i]);
    }
    return "";
}

}  // namespace

TableText read_table_text(const Path& path) {
    TableText table{read_text(path)};
    const std::vector<unsigned char> content = read_file(path);
    const std::string bytes(content.begin(), content.end()), name = path.filename().string();
    const std::optional<StrayBytes> stray = stray_bytes_in(bytes);
    if (!stray) return table;

    const std::string sample = telling_lines(bytes);
    size_t most_found = stray->in_utf8 ? files_found(telling_lines(table.text), path) : 0;
    const CodePage* proven = nullptr;
    for (const CodePage& page : code_pages()) {
        const std::optional<std::string> lines = decode_code_page(sample, page, path);
        const size_t found = lines ? files_found(*lines, path) : 0;
        std::optional<std::string> whole = found > most_found ? decode_code_page(bytes, page, path) : std::nullopt;
        if (!whole) continue;
        most_found = found;
        proven = &page;
        table.text = std::move(*whole);
    }

    // A stray no-break space garbles nothing, and leaves no line to quote.
    const std::string example = first_telling_line(table.text);
    if (proven) {
        table.remarks.push_back(
            fmt::format("{} is not UTF-8. It is read in the code page {}, as files of those names exist; {}.", name,
                        proven->name, example));
    } else if (stray->in_utf8) {
        table.remarks.push_back(
            fmt::format("{}: line {} has a byte that is not UTF-8 (0x{:02X}). It is read as in Windows-1252, and the "
                        "rest as UTF-8.",
                        name, stray->line, stray->first));
    } else if (!example.empty()) {
        table.remarks.push_back(fmt::format(
            "{} is not UTF-8, and no file that it names tells its code page. It is read as Windows-1252, so {}; "
            "if that is wrong, save it as UTF-8.",
            name, example));
    }
    return table;
}

}  // namespace depthlens
