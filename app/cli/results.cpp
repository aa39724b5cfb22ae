#include "app/cli/results.h"

#include <fmt/format.h>
#include <nlohmann/json.hpp>

#include <cmath>

namespace depthlens::cli {
namespace {

using Json = nlohmann::ordered_json;

Json number(double value) {
    const bool whole = std::abs(value) < 1e15 && value == std::floor(value);
    return whole ? Json(static_cast<int64_t>(value)) : Json(value);
}

std::string plain(const Json& value) {
    if (value.is_string()) return value.get<std::string>();
    if (value.is_number_float())
        return std::isnan(value.get<double>()) ? "none" : fmt::format("{:.7g}", value.get<double>());
    if (!value.is_array()) return value.dump();
    std::string list;
    for (const Json& item : value) list += (list.empty() ? "" : (item.is_string() ? "\n  " : " ")) + plain(item);
    return list;
}

}  // namespace

Results::Results() : values_(std::make_unique<Json>(Json::object())) {}
Results::Results(Results&&) noexcept = default;
Results& Results::operator=(Results&&) noexcept = default;
Results::~Results() = default;

void Results::set(const std::string& key, double value) {
    (*values_)[key] = number(value);
}

void Results::set(const std::string& key, const std::string& value) {
    (*values_)[key] = value;
}

void Results::set(const std::string& key, const std::vector<double>& values) {
    Json& list = (*values_)[key] = Json::array();
    for (const double value : values) list.push_back(number(value));
}

void Results::set(const std::string& key, const std::vector<std::string>& values) {
    (*values_)[key] = values;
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
