#include "core/base/options.h"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "core/base/error.h"
#include "core/base/text.h"

namespace depthlens {
namespace {

double nearest_allowed(const OptionInfo& info, double value) {
    if (info.is_whole()) value = info.min + std::round((value - info.min) / info.step) * info.step;
    return std::clamp(value, info.min, info.max);
}

std::string allowed_values(const OptionInfo& info) {
    if (info.is_choice()) return fmt::format("one of {}", fmt::join(info.choices, ", "));
    if (info.step > 1) return fmt::format("one of {}, {}, ... {}", info.min, info.min + info.step, info.max);
    return fmt::format("a {}number from {} to {}", info.is_whole() ? "whole " : "", info.min, info.max);
}

}  // namespace

std::string help_of(const OptionInfo& info) {
    return fmt::format("{} Default: {}{}{}.", info.help, OptionValues({&info, 1}).text(info.key),
                       info.unit.empty() ? "" : " ", info.unit);
}

std::string range_of(const OptionInfo& info) {
    return info.is_choice() ? fmt::format("{}", fmt::join(info.choices, "|"))
                            : fmt::format("{}..{}", info.min, info.max);
}

OptionValues::OptionValues(std::span<const OptionInfo> infos) : infos_(infos) {
    for (const OptionInfo& info : infos_) values_.push_back(info.default_value);
}

size_t OptionValues::index_of(std::string_view key) const {
    const auto has_key = [key](const OptionInfo& info) { return info.key == key; };
    return static_cast<size_t>(std::find_if(infos_.begin(), infos_.end(), has_key) - infos_.begin());
}

bool OptionValues::has(std::string_view key) const {
    return index_of(key) < infos_.size();
}

double OptionValues::get(std::string_view key) const {
    return values_.at(index_of(key));
}

void OptionValues::set(std::string_view key, double value) {
    values_.at(index_of(key)) = value;
}

void OptionValues::parse(std::string_view key, std::string_view text) {
    double& value = values_.at(index_of(key));
    const OptionInfo& info = infos_[index_of(key)];
    const auto choice = std::find(info.choices.begin(), info.choices.end(), text);
    if (choice != info.choices.end()) {
        value = static_cast<double>(choice - info.choices.begin());
    } else if (const auto number = parse_number(text); number && !info.is_choice()) {
        value = *number;
    } else {
        throw InputError(fmt::format("--{} is '{}', but must be {}", key, text, allowed_values(info)));
    }
}

std::string OptionValues::text(std::string_view key) const {
    const double value = get(key);
    const OptionInfo& info = infos_[index_of(key)];
    return info.is_choice() ? std::string(info.choices.at(static_cast<size_t>(value))) : fmt::format("{}", value);
}

void OptionValues::drag(std::string_view key, double value) {
    double& dragged = values_.at(index_of(key));
    const OptionInfo& info = infos_[index_of(key)];
    dragged = nearest_allowed(info, value);
    for (size_t i = 0; i < infos_.size(); ++i) {
        if (infos_[i].key == info.at_most) values_[i] = std::max(values_[i], dragged);
        if (infos_[i].at_most == key) values_[i] = std::min(values_[i], dragged);
    }
}

void OptionValues::validate() const {
    for (size_t i = 0; i < infos_.size(); ++i) {
        const OptionInfo& info = infos_[i];
        if (values_[i] != nearest_allowed(info, values_[i])) {
            throw InputError(fmt::format("--{} is {}, but must be {}", info.key, values_[i], allowed_values(info)));
        }
        if (!info.at_most.empty() && values_[i] > get(info.at_most)) {
            throw InputError(fmt::format("--{} is {}, but must not exceed --{}, which is {}", info.key, values_[i],
                                         info.at_most, get(info.at_most)));
        }
    }
}

}  // namespace depthlens
