#include "app/commands/results.h"

#include <fmt/format.h>

#include <cmath>

#include "core/io/text/versioned_json.h"

namespace depthlens::cli {
namespace {

Json mean_of(const Json& values) {
    if (values[0].is_array()) {
        Json means = Json::array();
        for (size_t i = 0; i < values[0].size(); ++i) {
            Json column;
            for (const Json& list : values) {
                if (i < list.size()) column.push_back(list[i]);
            }
            means.push_back(mean_of(column));
        }
        return means;
    }
    if (!values[0].is_number()) return values[0];
    double sum = 0, count = 0;
    for (const double value : values) {
        sum += std::isnan(value) ? 0 : value;
        count += std::isnan(value) ? 0 : 1;
    }
    return json_number(sum / count);
}

std::string plain(const Json& value, const std::string& indent = "  ") {
    if (value.is_string()) return value.get<std::string>();
    if (value.is_number_float())
        return std::isnan(value.get<double>()) ? "none" : fmt::format("{:.7g}", value.get<double>());
    if (value.is_object()) {
        std::vector<std::string> parts;
        for (const auto& [key, item] : value.items()) parts.push_back(key + " " + plain(item, indent + "  "));
        return fmt::format("\n{}{}", indent, fmt::join(parts, ", "));
    }
    if (!value.is_array()) return value.dump();
    std::string list;
    for (const Json& item : value)
        list += (list.empty() ? "" : (item.is_string() ? "\n  " : " ")) + plain(item, indent);
    return list;
}

}  // namespace

Results::Results() : values_(std::make_unique<Json>(Json::object())) {}
Results::Results(Results&&) noexcept = default;
Results& Results::operator=(Results&&) noexcept = default;
Results::~Results() = default;

void Results::set(const std::string& key, double value) {
    (*values_)[key] = json_number(value);
}

void Results::set(const std::string& key, const std::string& value) {
    (*values_)[key] = value;
}

void Results::set(const std::string& key, const std::vector<double>& values) {
    Json& list = (*values_)[key] = Json::array();
    for (const double value : values) list.push_back(json_number(value));
}

void Results::set(const std::string& key, const std::vector<std::string>& values) {
    (*values_)[key] = values;
}

void Results::set(const std::string& key, const std::vector<Results>& series) {
    Json& list = (*values_)[key] = Json::array();
    for (const Results& item : series) list.push_back(*item.values_);
}

void Results::set_means(const std::vector<Results>& frames) {
    Json series = Json::object();
    for (const Results& frame : frames) {
        for (const auto& [key, value] : frame.values_->items()) {
            if (key != "error") series[key].push_back(value);
        }
    }
    for (const auto& [key, values] : series.items()) (*values_)[key] = mean_of(values);
}

std::vector<std::pair<std::string, double>> Results::numbers() const {
    std::vector<std::pair<std::string, double>> found;
    for (const auto& [key, value] : values_->items()) {
        if (value.is_number()) found.emplace_back(key, value.get<double>());
    }
    return found;
}

std::string Results::json() const {
    // A file's name need not be valid UTF-8.
    return values_->dump(-1, ' ', false, Json::error_handler_t::replace) + "\n";
}

std::string Results::text() const {
    std::string lines;
    for (const auto& [key, value] : values_->items()) {
        if (!value.is_array() || !value.empty()) lines += fmt::format("{}: {}\n", key, plain(value));
    }
    return lines;
}

}  // namespace depthlens::cli
