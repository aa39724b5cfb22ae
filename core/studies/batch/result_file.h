#pragma once

#include <map>

#include "core/io/sources/input.h"

namespace depthlens {

/// What a batch found for one pair.
struct BatchRow {
    std::string name, texture, depth;
    std::map<std::string, double> numbers;  ///< by column; those that do not exist are left out
    std::string error;
    InputSpec input;  ///< with `frame`, what to open to see it; not in the file
    int frame = 0;
    std::map<std::string, std::string> words;  ///< of the later columns that hold no number
};

/// A batch's CSV or JSON Lines file. Each row is on disk as soon as it is added, and a run that was killed can go on
/// from it. Standard output, a pipe or a device only gets the rows as they come. Failures are InputErrors.
class ResultFile {
public:
    /// Keeps the whole rows without an error that the file has, unless `restart` is set. `settings` marks each row,
    /// and a file that was made with others is refused.
    /// `later_columns` stand last, and a file from before some of them existed is taken with those blank.
    ResultFile(Path path, std::vector<std::string> number_columns, std::vector<std::string> later_columns,
               std::string settings, bool restart);
    ResultFile(const ResultFile&) = delete;
    ResultFile& operator=(const ResultFile&) = delete;
    ~ResultFile();

    /// The row that is there for this name.
    std::optional<BatchRow> find(const std::string& name) const;

    void add(const BatchRow& row);

    /// Rewrites the file with these rows in this order, and any others after them.
    void sort(const std::vector<std::string>& names);

private:
    std::string header(size_t later_count) const;
    std::string line_of(const BatchRow& row) const;
    BatchRow row_in(const std::string& line) const;

    /// A name as it reads back, which quoting and escaping may have changed.
    std::string as_written(const std::string& name) const { return row_in(line_of({name})).name; }

    void take_earlier_rows();
    void rewrite(const std::vector<std::string>& first);
    void open_locked();

    Path path_;
    bool is_csv_;
    std::vector<std::string> columns_, later_columns_;
    std::string settings_;
    std::map<std::string, std::string> lines_;  ///< by the name as it reads back
    int descriptor_ = -1;
    std::optional<AtomicFile> stream_;  ///< in place of the descriptor
};

}  // namespace depthlens
