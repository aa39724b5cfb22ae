#include "core/io/sources/pair_list.h"

#include <fmt/format.h>

#include <algorithm>
#include <map>
#include <set>

#include "core/base/files.h"
#include "core/base/text.h"
#include "core/io/formats/file_names.h"
#include "core/io/formats/raster_stream.h"
#include "core/io/meaning/name_roles.h"
#include "core/io/recordings/recording.h"
#include "core/io/text/csv.h"
#include "core/io/text/table_text.h"

namespace depthlens {
namespace {

using Role = Path InputSpec::*;

/// Null for a heading that names no role.
Role role_of_heading(const std::string& heading) {
    const std::string key = heading_key(heading);
    for (const InputRole& role : input_roles()) {
        if (key == heading_key(role.key)) return role.path;
    }
    std::vector<std::string> words = words_of(heading);
    if (!words.empty() && has_word(words.back(), {"file", "path", "name", "filename", "map"})) words.pop_back();
    if (words.size() != 1 || heading.find_first_of("./\\0123456789") != std::string::npos) return nullptr;
    if (has_word(words[0], {"texture", "color", "colour", "rgb", "image"})) return &InputSpec::texture;
    if (has_word(words[0], {"depth", "disparity"})) return &InputSpec::depth;
    return has_word(words[0], {"truth", "gt", "groundtruth"}) ? &InputSpec::truth : nullptr;
}

struct PairTable {
    std::vector<CsvRow> rows;
    std::vector<Role> roles{&InputSpec::texture, &InputSpec::depth, &InputSpec::truth};
    std::optional<size_t> name_column;
    std::vector<std::string> headings;
    char separator = ',';
};

PairTable table_in(const std::string& text, const Path& path) {
    const auto is_header = [](const CsvRow& row) {
        const auto has = [&](Role role) {
            return std::ranges::any_of(row.cells, [&](const auto& cell) { return role_of_heading(cell) == role; });
        };
        return has(&InputSpec::depth) && has(&InputSpec::texture);
    };
    for (const char separator : csv_separators) {
        const std::vector<CsvRow> rows = csv_rows(text, separator);
        const auto header = std::ranges::find_if(rows, is_header);
        if (header == rows.end()) continue;
        PairTable table{.rows = {header, rows.end()}, .roles = {}, .headings = header->cells, .separator = separator};
        std::erase_if(table.rows, is_header);
        for (const std::string& heading : header->cells) {
            if (heading_key(heading) == "name") table.name_column = table.roles.size();
            table.roles.push_back(role_of_heading(heading));
        }
        return table;
    }
    for (const char separator : csv_separators) {
        const std::vector<CsvRow> rows = csv_rows(text, separator);
        const auto is_pair = [](const CsvRow& row) {
            return has_raster_extension(row.at(0)) && has_raster_extension(row.at(1));
        };
        if (std::ranges::any_of(rows, is_pair)) return {rows};
    }
    throw InputError(path, "no row names the columns; the list needs 'texture' and 'depth'");
}

/// By their places. Of the other columns without a role, a remark tells.
std::map<size_t, ColumnFlag> flag_columns(const PairTable& table, const ColumnFlags& columns,
                                          std::vector<std::string>& remarks) {
    std::vector<ColumnFlag> known = columns.list ? columns.list() : std::vector<ColumnFlag>();
    // A batch's results can serve as a list, and there `frames` is a count.
    if (std::ranges::count(table.headings, "bpr_all") > 0) known.clear();
    std::map<size_t, ColumnFlag> found;
    std::vector<std::string> unknown;
    for (size_t i = 0; i < table.headings.size(); ++i) {
        if (table.roles[i] || i == table.name_column || table.headings[i].empty()) continue;
        const auto flag = std::ranges::find(known, heading_key(table.headings[i]),
                                            [](const ColumnFlag& one) { return heading_key(one.name); });
        if (flag != known.end())
            found[i] = *flag;
        else
            unknown.push_back(fmt::format("'{:.40}'", table.headings[i]));
    }
    if (!unknown.empty())
        remarks.push_back(fmt::format("Columns that name no input flag are not used: {}.", fmt::join(unknown, ", ")));
    return found;
}

/// A cell as the flag is to get it.
std::string flag_value(std::string cell, const ColumnFlag& flag, const PairTable& table, const Path& path) {
    if (flag.is_path) return path_in_table(cell, path).string();
    const size_t mark = cell.find_first_of(",.");
    if (!flag.is_number || table.separator == ',' || mark == std::string::npos || cell[mark] != ',') return cell;
    // A spreadsheet that separates by semicolons has decimal commas, or else groups its thousands.
    if (cell.size() - mark == 4 && !cell.starts_with('0'))
        throw InputError(
            fmt::format("'{}' under '{}' could be a decimal or thousands; write it like 1234.5", cell, flag.name));
    cell[mark] = '.';
    return cell;
}

ListedPair pair_in_row(const CsvRow& row, const PairTable& table, const Path& path, const InputSpec& flags) {
    ListedPair pair{row.at(table.name_column), flags};
    for (size_t i = 0; i < row.cells.size(); ++i) {
        const Role role = table.roles[i];
        if (!role || row.cells[i].empty()) continue;
        const bool left_out = row.cells[i] == "none";
        pair.spec.*role = left_out ? Path() : path_in_table(row.cells[i], path);
        if (role == &InputSpec::camera) pair.spec.no_camera = left_out;
        if (role == &InputSpec::depth && pair.name.empty())
            pair.name = path_in_table(row.cells[i], {}).generic_string();
    }
    if (pair.name.empty()) pair.name = fmt::format("line {}", row.line);
    return pair;
}

void make_names_unique(std::vector<ListedPair>& pairs) {
    std::set<std::string> taken;
    for (ListedPair& pair : pairs) {
        const std::string wanted = pair.name;
        for (int number = 2; !taken.insert(pair.name).second; ++number)
            pair.name = fmt::format("{} ({})", wanted, number);
    }
}

/// A file's name without its ending, and without the words that say what it holds.
std::string scene_in_name(const Path& file) {
    std::string scene, word;
    for (const char letter : file.stem().string() + '_') {
        if (std::string_view("_-. ").find(letter) == std::string_view::npos) {
            word += letter;
            continue;
        }
        const bool tells_role =
            role_in_name(word) != NameRole::None && word.find_first_of("0123456789") == std::string::npos;
        if (!word.empty() && !tells_role) scene += (scene.empty() ? "" : "_") + word;
        word.clear();
    }
    return scene;
}

/// Empty unless the folder has depth maps of several scenes. Frames of one sequence differ only in their digits.
std::vector<ListedPair> pairs_named_alike(const Path& folder, const InputSpec& flags) {
    std::map<std::string, InputSpec, decltype(&natural_less)> scenes(natural_less);
    for (const Path& file : files_in(folder)) {
        const NameRole role = role_in_name(file.filename().string());
        if (!has_raster_extension(file) || role == NameRole::Mask) continue;
        InputSpec& spec = scenes.try_emplace(scene_in_name(file), flags).first->second;
        (role == NameRole::Depth ? spec.depth : (role == NameRole::Truth ? spec.truth : spec.texture)) = file;
    }
    std::vector<ListedPair> pairs;
    std::set<std::string> without_digits;
    for (const auto& [scene, spec] : scenes) {
        if (spec.depth.empty() && spec.texture.empty()) continue;
        pairs.push_back({scene, spec});
        std::string letters = scene;
        std::erase_if(letters, [](char letter) { return letter >= '0' && letter <= '9'; });
        if (!spec.depth.empty() && !spec.texture.empty()) without_digits.insert(letters);
    }
    return without_digits.size() > 1 ? pairs : std::vector<ListedPair>();
}

/// Whether a folder holds one role of its parent's scene, as color/ does, and is no scene itself.
bool is_part_of_a_scene(const Path& folder) {
    if (role_in_name(folder.filename().string()) == NameRole::None) return false;
    const std::vector<Path> files = files_in(folder);
    const auto has = [&](NameRole role) {
        return std::ranges::any_of(files,
                                   [role](const Path& file) { return role_in_name(file.filename().string()) == role; });
    };
    return !has(NameRole::Texture) || !has(NameRole::Depth);
}

void collect(const Path& folder, const Path& place, const InputSpec& flags, int levels_left,
             std::vector<ListedPair>& pairs) {
    const size_t before = pairs.size();
    const std::string name = place.empty() ? "." : place.generic_string();
    try {
        for (ListedPair& pair : pairs_named_alike(folder, flags)) {
            pair.name = (place / pair.name).generic_string();
            pairs.push_back(pair);
        }
        if (pairs.size() > before) return;
        for (const Path& file : files_in(folder)) {
            if (is_named_as_bag(file)) pairs.push_back({(place / file.filename()).generic_string(), flags, file});
        }
        // The files of a ROS 2 bag's folder are one recording.
        if (std::error_code absent;
            pairs.size() > before && std::filesystem::exists(folder / "metadata.yaml", absent)) {
            pairs.resize(before);
            pairs.push_back({name, flags, folder});
        }
        // One picture may be an overview beside the scenes' folders; two make a scene.
        std::vector<Path> files = files_in(folder), inner = folders_in(folder);
        std::erase_if(files, std::not_fn(has_raster_extension));
        const size_t pictures = families_of(files).size() + std::erase_if(inner, is_part_of_a_scene);
        if (pictures < 2 && levels_left > 0) {
            for (const Path& scene : inner) collect(scene, place / scene.filename(), flags, levels_left - 1, pairs);
        }
        if (pictures > 0 && pairs.size() == before) pairs.push_back({name, flags, folder});
    } catch (const InputError&) {
        if (place.empty()) throw;
        pairs.push_back({name, flags, folder});  // its row says what is wrong
    }
}

}  // namespace

PairList read_pair_list(const Path& path, const InputSpec& flags, const ColumnFlags& columns) {
    const TableText content = read_table_text(path);
    const PairTable table = table_in(content.text, path);
    PairList list{.remarks = content.remarks};
    const std::map<size_t, ColumnFlag> flags_by_place = flag_columns(table, columns, list.remarks);
    for (const CsvRow& row : table.rows) {
        if (row.unclosed) throw InputError(path, fmt::format("line {}: a quotation mark is never closed", row.line));
        if (row.cells.size() == 1 && !has_raster_extension(row.cells[0])) continue;  // a title or a note
        if (row.cells.size() > table.roles.size())
            throw InputError(
                path,
                fmt::format("line {} has more cells than the header; put quotes round a cell with a comma", row.line));
        ListedPair& pair = list.pairs.emplace_back(pair_in_row(row, table, path, flags));
        try {
            std::vector<FlagValue> values;
            for (const auto& [place, flag] : flags_by_place) {
                if (!row.at(place).empty())
                    values.emplace_back(flag.name, flag_value(row.at(place), flag, table, path));
            }
            if (!values.empty()) pair.spec = columns.apply(pair.spec, values);
        } catch (const InputError& error) {
            throw InputError(path, fmt::format("line {}: {}", row.line, error.what()));
        }
    }
    if (list.pairs.empty()) throw InputError(path, "it lists no pair");
    make_names_unique(list.pairs);
    return list;
}

std::vector<ListedPair> pairs_in_folder(const Path& folder, const InputSpec& flags) {
    if (is_named_as_bag(folder)) return {{folder.filename().string(), flags, folder}};
    constexpr int deepest = 8;  // ends a loop of links
    std::vector<ListedPair> pairs;
    collect(folder, {}, flags, deepest, pairs);
    if (pairs.empty()) throw InputError(folder, "no colour image or depth map was found here");
    make_names_unique(pairs);
    return pairs;
}

}  // namespace depthlens
