#include "core/studies/batch/result_file.h"

#include <fcntl.h>
#include <sys/file.h>
#include <unistd.h>

#include <cstring>

#include "core/base/error.h"
#include "core/base/output_streams.h"
#include "core/base/text.h"
#include "core/io/text/csv.h"
#include "core/io/text/versioned_json.h"

namespace depthlens {
namespace {

constexpr size_t text_columns = 3;

InputError foreign(const Path& path) {
    return {path,
            "it holds something other than this batch's results with these settings; choose another name, or start "
            "afresh (--restart)"};
}

/// With their line ends. What follows the last is a row that a kill tore, and is left out.
std::vector<std::string> whole_lines(std::string_view text, bool has_quotes) {
    std::vector<std::string> lines;
    bool quoted = false;
    for (size_t start = 0, i = 0; i < text.size(); ++i) {
        quoted ^= has_quotes && text[i] == '"';
        if (text[i] == '\n' && !quoted) lines.emplace_back(text.substr(start, i + 1 - start));
        if (text[i] == '\n' && !quoted) start = i + 1;
    }
    return lines;
}

}  // namespace

ResultFile::ResultFile(Path path, std::vector<std::string> number_columns, std::vector<std::string> later_columns,
                       std::string settings, bool restart)
    : path_(std::move(path)),
      is_csv_(extension_of(path_) != ".jsonl"),
      columns_(std::move(number_columns)),
      later_columns_(std::move(later_columns)),
      settings_(std::move(settings)) {
    if (is_output_stream(path_)) {
        stream_.emplace(path_).write(header(later_columns_.size()));
        return;
    }
    if (is_csv_ && extension_of(path_) != ".csv")
        throw InputError(path_, "the results' name must end in .csv or .jsonl");
    try {
        open_locked();
        if (!restart) take_earlier_rows();
        rewrite({});
    } catch (...) {
        if (descriptor_ >= 0) ::close(descriptor_);
        throw;
    }
}

ResultFile::~ResultFile() {
    if (descriptor_ >= 0) ::close(descriptor_);
}

void ResultFile::open_locked() {
    const int before =
        std::exchange(descriptor_, ::open(path_.c_str(), O_WRONLY | O_APPEND | O_CREAT | O_CLOEXEC, 0666));
    const int cause = errno;
    if (before >= 0) ::close(before);
    if (descriptor_ < 0) throw InputError(path_, std::string("it cannot be written: ") + std::strerror(cause));
    // Where the file system has no locks, the batch goes on without one.
    if (::flock(descriptor_, LOCK_EX | LOCK_NB) != 0 && errno == EWOULDBLOCK)
        throw InputError(path_, "another batch is writing to it; give each shard a file of its own");
}

void ResultFile::take_earlier_rows() {
    const std::vector<unsigned char> bytes = read_file(path_);
    const std::string text(bytes.begin(), bytes.end());
    size_t later_count = is_csv_ ? 0 : later_columns_.size();
    while (later_count < later_columns_.size() && !text.starts_with(header(later_count))) ++later_count;
    const std::string start = is_csv_ ? header(later_count) : "{\"name\":";
    if (text.compare(0, start.size(), start, 0, text.size()) != 0) throw foreign(path_);
    for (const std::string& line : whole_lines(text, is_csv_)) {
        if (line == start) continue;
        const BatchRow row = row_in(line);
        if (!row.error.empty()) continue;
        lines_[row.name] = line;
        lines_[row.name].insert(line.find_last_not_of("\r\n") + 1, later_columns_.size() - later_count, ',');
    }
}

std::string ResultFile::header(size_t later_count) const {
    std::vector<std::string> cells{"name", "texture", "depth"};
    cells.insert(cells.end(), columns_.begin(), columns_.end());
    cells.insert(cells.end(), {"error", "settings"});
    std::copy_n(later_columns_.begin(), later_count, std::back_inserter(cells));
    return is_csv_ ? csv_line(cells) : "";
}

std::string ResultFile::line_of(const BatchRow& row) const {
    const auto number = [&](const std::string& column) {
        return row.numbers.contains(column) ? row.numbers.at(column) : NAN;
    };
    if (is_csv_) {
        std::vector<std::string> cells{csv_text(row.name), csv_text(row.texture), csv_text(row.depth)};
        for (const std::string& column : columns_) cells.push_back(csv_number(number(column)));
        cells.insert(cells.end(), {csv_text(row.error), settings_});
        for (const std::string& column : later_columns_)
            cells.push_back(row.words.contains(column) ? csv_text(row.words.at(column)) : csv_number(number(column)));
        return csv_line(cells);
    }
    Json json{{"name", row.name}, {"texture", row.texture}, {"depth", row.depth}};
    for (const std::string& column : columns_) json[column] = json_number(number(column));
    json["error"] = row.error.empty() ? Json() : Json(row.error);
    json["settings"] = settings_;
    for (const std::string& column : later_columns_)
        json[column] = row.words.contains(column) ? Json(row.words.at(column)) : json_number(number(column));
    return json.dump(-1, ' ', false, Json::error_handler_t::replace) + "\n";
}

BatchRow ResultFile::row_in(const std::string& line) const {
    if (is_csv_) {
        const std::vector<CsvRow> rows = csv_rows(line, ',');
        if (rows.size() != 1 || rows[0].at(text_columns + columns_.size() + 1) != settings_) throw foreign(path_);
        BatchRow row{rows[0].at(0), rows[0].at(1), rows[0].at(2), {}, rows[0].at(text_columns + columns_.size())};
        for (size_t i = 0; i < columns_.size(); ++i) {
            if (const auto number = parse_number(rows[0].at(text_columns + i))) row.numbers[columns_[i]] = *number;
        }
        for (size_t i = 0; i < later_columns_.size(); ++i) {
            const std::string cell = rows[0].at(text_columns + columns_.size() + 2 + i);
            if (const auto number = parse_number(cell))
                row.numbers[later_columns_[i]] = *number;
            else if (!cell.empty())
                row.words[later_columns_[i]] = cell;
        }
        return row;
    }
    try {
        const Json json = parse_shallow(line);
        if (json.at("settings") != settings_) throw foreign(path_);
        BatchRow row{json.at("name"),
                     json.at("texture"),
                     json.at("depth"),
                     {},
                     json.at("error").is_null() ? "" : json.at("error")};
        for (const std::string& column : columns_) {
            if (json.at(column).is_number()) row.numbers[column] = json.at(column);
        }
        for (const std::string& column : later_columns_) {
            if (json.contains(column) && json.at(column).is_number()) row.numbers[column] = json.at(column);
            if (json.contains(column) && json.at(column).is_string()) row.words[column] = json.at(column);
        }
        return row;
    } catch (const std::exception&) {
        throw foreign(path_);
    }
}

std::optional<BatchRow> ResultFile::find(const std::string& name) const {
    const auto found = lines_.find(as_written(name));
    return found == lines_.end() ? std::nullopt : std::optional(row_in(found->second));
}

void ResultFile::add(const BatchRow& row) {
    const std::string& line = lines_[as_written(row.name)] = line_of(row);
    if (stream_) return stream_->write(line);
    for (size_t done = 0; done < line.size();) {
        const ssize_t written = ::write(descriptor_, line.data() + done, line.size() - done);
        if (written < 0 && errno != EINTR)
            throw InputError(path_, std::string("it cannot be written: ") + std::strerror(errno));
        done += std::max<ssize_t>(written, 0);
    }
}

void ResultFile::sort(const std::vector<std::string>& names) {
    if (stream_) return;
    std::vector<std::string> first;
    for (const std::string& name : names) first.push_back(as_written(name));
    rewrite(first);
}

void ResultFile::rewrite(const std::vector<std::string>& first) {
    std::string text = header(later_columns_.size());
    std::map<std::string, std::string> rest = lines_;
    for (const std::string& name : first) {
        if (const auto node = rest.extract(name)) text += node.mapped();
    }
    for (const auto& [name, line] : rest) text += line;
    write_file(path_, text);
    open_locked();
}

}  // namespace depthlens
