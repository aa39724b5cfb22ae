#include "core/io/cameras/document.h"

#include <fmt/format.h>
#include <yaml-cpp/eventhandler.h>
#include <yaml-cpp/exceptions.h>
#include <yaml-cpp/mark.h>
#include <yaml-cpp/parser.h>
#include <algorithm>
#include <cmath>
#include <nlohmann/json.hpp>
#include <sstream>
#include <utility>
#include "core/base/text.h"
#include "core/io/cameras/storage_xml.h"

namespace depthlens::cameras {
namespace {

constexpr size_t deepest_nesting = 24, longest_name = 200;

/// Both parsers report to this as they go. No tree is built, so aliases cannot multiply or form a cycle.
class Flattener {
public:
    explicit Flattener(Fields& fields) : fields_(fields) {}

    void open(bool is_map, int line) {
        if (levels_.size() >= deepest_nesting)
            throw std::runtime_error(fmt::format("line {}: nested too deeply", line));
        Level level{.is_map = is_map, .line = line};
        if (!levels_.empty()) {
            Level& parent = levels_.back();
            level.name = parent.is_map ? take_name(parent) : parent.name;
            if (!parent.is_map && is_map) level.name += fmt::format(".{}", parent.maps++);
        }
        levels_.push_back(std::move(level));
    }

    void close() {
        const Level level = std::move(levels_.back());
        levels_.pop_back();
        if (level.is_map || levels_.empty()) return;
        if (levels_.back().is_map) {
            fields_.add(level.line, level.name, trimmed(level.items));
        } else {
            levels_.back().items += level.items;
        }
    }

    /// In a map, keys and values come in turn.
    void scalar(const std::string& text, int line) {
        if (levels_.empty()) return;
        Level& level = levels_.back();
        if (!level.is_map) {
            level.items += ' ' + text;
        } else if (level.key) {
            fields_.add(level.line, take_name(level), trimmed(text));
        } else {
            level.key = trimmed(text);
            level.line = line;
        }
    }

private:
    struct Level {
        bool is_map = false;
        int line = 0, maps = 0;
        std::string name, items;
        std::optional<std::string> key;
    };

    static std::string take_name(Level& map) {
        const std::string key = std::exchange(map.key, std::nullopt).value_or("");
        return (map.name.empty() ? key : map.name + '.' + key).substr(0, longest_name);
    }

    Fields& fields_;
    std::vector<Level> levels_;
};

class YamlEvents : public YAML::EventHandler {
public:
    explicit YamlEvents(Fields& fields) : out_(fields) {}

    void OnDocumentStart(const YAML::Mark&) override {}
    void OnDocumentEnd() override {}
    void OnNull(const YAML::Mark& mark, YAML::anchor_t) override { scalar(mark, "null"); }
    void OnAlias(const YAML::Mark& mark, YAML::anchor_t) override { scalar(mark, "*alias"); }
    void OnScalar(const YAML::Mark& mark, const std::string&, YAML::anchor_t, const std::string& text) override {
        scalar(mark, text);
    }
    void OnSequenceStart(const YAML::Mark& mark, const std::string&, YAML::anchor_t,
                         YAML::EmitterStyle::value) override {
        open(mark, false);
    }
    void OnSequenceEnd() override { out_.close(); }
    void OnMapStart(const YAML::Mark& mark, const std::string&, YAML::anchor_t, YAML::EmitterStyle::value) override {
        open(mark, true);
    }
    void OnMapEnd() override { out_.close(); }

private:
    void scalar(const YAML::Mark& mark, const std::string& text) {
        // Bounds the work even if the parser reports without advancing.
        if (++scalars_ > 1'000'000) throw std::runtime_error(fmt::format("line {}: too many values", mark.line + 1));
        out_.scalar(text, mark.line + 1);
    }
    void open(const YAML::Mark& mark, bool is_map) { out_.open(is_map, mark.line + 1); }

    Flattener out_;
    int scalars_ = 0;
};

class JsonEvents : public nlohmann::json_sax<nlohmann::json> {
public:
    JsonEvents(Fields& fields, std::string_view text, std::istream& stream)
        : out_(fields), text_(text), stream_(stream) {}

    bool null() override { return scalar("null"); }
    bool boolean(bool value) override { return scalar(value ? "true" : "false"); }
    bool number_integer(number_integer_t value) override { return scalar(std::to_string(value)); }
    bool number_unsigned(number_unsigned_t value) override { return scalar(std::to_string(value)); }
    bool number_float(number_float_t value, const string_t&) override { return scalar(fmt::to_string(value)); }
    bool string(string_t& text) override { return scalar(text); }
    bool binary(binary_t&) override { return false; }
    bool key(string_t& text) override { return scalar(text); }
    bool start_object(size_t) override { return open(true); }
    bool end_object() override { return close(); }
    bool start_array(size_t) override { return open(false); }
    bool end_array() override { return close(); }
    bool parse_error(size_t, const std::string&, const nlohmann::json::exception& error) override {
        // The library's message is its code, the place, " - ", the cause, and perhaps a long quotation.
        std::string_view cause = error.what();
        if (const size_t dash = cause.find(" - "); dash != std::string_view::npos) cause.remove_prefix(dash + 3);
        throw std::runtime_error(
            fmt::format("line {}: the JSON is damaged: {:.80}", line(), cause.substr(0, cause.find("; last read"))));
    }

private:
    int line() {
        const auto read = static_cast<size_t>(stream_.rdbuf()->pubseekoff(0, std::ios::cur, std::ios::in));
        for (; counted_ + 1 < std::min(read, text_.size()); ++counted_) line_ += text_[counted_] == '\n' ? 1 : 0;
        return line_;
    }
    bool scalar(const std::string& text) {
        out_.scalar(text, line());
        return true;
    }
    bool open(bool is_map) {
        out_.open(is_map, line());
        return true;
    }
    bool close() {
        out_.close();
        return true;
    }

    Flattener out_;
    std::string_view text_;
    std::istream& stream_;
    size_t counted_ = 0;
    int line_ = 1;
};

/// Without what the parsers refuse although its meaning is plain: comment lines of either language, Markdown fences,
/// OpenCV's "%YAML:1.0" and tabs for indentation. Lines keep their numbers.
std::string tidied(std::string_view text) {
    std::string tidy;
    for (const std::string_view line : lines_of(text)) {
        const std::string_view content = trimmed(line);
        const auto starts = [&](const char* mark) { return content.starts_with(mark); };
        if (!starts("#") && !starts("//") && !starts("```") && !starts("%YAML:")) {
            for (const char c : line.substr(0, line.find_first_not_of(" \t"))) tidy += c == '\t' ? "    " : " ";
            tidy += content;
        }
        tidy += '\n';
    }
    return tidy;
}

/// Python and MPEG's programs write numbers that JSON does not have. As strings, they are left to the readers.
std::string with_non_finite_quoted(std::string_view json) {
    std::string quoted;
    bool in_string = false;
    for (size_t i = 0; i < json.size();) {
        const size_t end = std::min(json.find_first_of(" \n\t,:[]{}\"\\", i), json.size());
        const std::string_view word = json.substr(i, end - i),
                               mark = json.substr(end, json.substr(end).starts_with('\\') ? 2 : 1);
        const bool needs_quotes = !in_string && !std::isfinite(parse_number(word).value_or(0));
        quoted.append(needs_quotes ? fmt::format("\"{}\"", word) : word).append(mark);
        in_string ^= mark == "\"";
        i = end + mark.size();
    }
    return quoted;
}

}  // namespace

Document parse_document(const Path& path, std::string_view original) {
    std::string text = tidied(original);
    const bool is_json = trimmed(text).starts_with('{');
    if (is_json) text = with_non_finite_quoted(text);
    std::istringstream stream(text);
    Document document{Fields(path), ""};
    try {
        if (trimmed(text).starts_with('<')) {
            read_storage_xml(text, document.fields);
        } else if (is_json) {
            JsonEvents events(document.fields, text, stream);
            nlohmann::json::sax_parse(stream, &events, nlohmann::json::input_format_t::json, true, true);
        } else {
            YamlEvents events(document.fields);
            YAML::Parser(stream).HandleNextDocument(events);
        }
    } catch (const YAML::Exception& error) {
        document.fault = fmt::format("line {}: the YAML is damaged: {:.80}", error.mark.line + 1, error.msg);
    } catch (const std::runtime_error& error) {
        document.fault = error.what();
    }
    return document;
}

}  // namespace depthlens::cameras
