#pragma once

#include <map>
#include <string>
#include "core/base/files.h"

namespace depthlens::cameras {

/// A piece of a camera file, with its place for messages. What cannot be converted is an InputError.
struct Field {
    const Path* file = nullptr;
    int line = 0;  ///< 0 in a binary file
    std::string name, text;

    [[noreturn]] void fail(const std::string& cause) const;
    double number() const;
    int whole_number(int least, int most) const;
    bool truth() const;
    std::vector<double> numbers() const;
    std::vector<double> numbers(size_t count) const;
};

/// A file's named values. Letter case does not count.
class Fields {
public:
    explicit Fields(const Path& file) : file_(&file) {}

    void add(int line, const std::string& name, std::string_view text);
    bool has(std::string_view name) const;

    /// Throws InputError if the field is absent, or is there twice with different values.
    const Field& operator[](std::string_view name) const;

    /// The first of `names` that is there, or null.
    const Field* find(std::initializer_list<std::string_view> names) const;

    /// In lower case, in alphabetical order.
    std::vector<std::string> names_starting(std::string_view prefix) const;

private:
    const Path* file_;
    std::multimap<std::string, Field> fields_;
};

/// The lines that are not blank, without their comments.
std::vector<Field> content_lines(const Path& file, std::string_view text, char comment = '#');

/// Lines of a name, one of `separators` and a value. A value in square brackets may go on over several lines.
Fields named_lines(const Path& file, std::string_view text, std::string_view separators, char comment = '#');

inline constexpr std::string_view number_separators = " \t,;[]";
std::vector<std::string_view> split(std::string_view text, std::string_view separators = number_separators);

}  // namespace depthlens::cameras
