#include "core/base/options.h"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "core/base/error.h"
#include "core/base/text.h"

namespace depthlens {
namespace {

double nearest_allowed(const OptionInfo& info, double value) {
    if (info.type != OptionType::Number) value = info.min + std::round((value - info.min) / info.step) * info.step;
    return std::clamp(value, info.min, info.max);
}

std::string allowed_values(const OptionInfo& info) {
    if (info.is_choice()) return fmt::format("one of {}", fmt::join(info.choices, ", "));
    if (info.step > 1) return fmt::format("one of {}, {}, ... {}", info.min, info.min + info.step, info.max);
    return fmt::format("a {}number from {} to {}", info.type == OptionType::Whole ? "whole " : "", info.min, info.max);
}

}  // namespace

OptionInfo completed_option(OptionInfo info, const OptionValue& by_default, bool is_bool) {
    if (const double* number = std::get_if<double>(&by_default)) {
        info.default_value = *number;
        info.type = info.step >= 1 ? OptionType::Whole : OptionType::Number;
        if (info.choices.empty()) return info;
        info.type = is_bool ? OptionType::Switch : OptionType::Choice;
        info.max = static_cast<double>(info.choices.size() - 1);
    } else {
        info.type = std::holds_alternative<OptionFile>(by_default) ? OptionType::File : OptionType::List;
    }
    return info;
}

std::string help_of(const OptionInfo& info) {
    if (!info.is_scalar()) return std::string(info.help);
    return fmt::format("{} Default: {}{}{}.", info.help, OptionValues({&info, 1}).text(info.key),
                       info.unit.empty() ? "" : " ", info.unit);
}

std::string range_of(const OptionInfo& info) {
    if (!info.is_scalar()) return info.type == OptionType::File ? "PATH" : "N,N,...";
    return info.is_choice() ? fmt::format("{}", fmt::join(info.choices, "|"))
                            : fmt::format("{}..{}", info.min, info.max);
}

OptionValues::OptionValues(std::span<const OptionInfo> infos) : infos_(infos) {
    for (const OptionInfo& info : infos_) {
        OptionValue& value = values_.emplace_back(info.default_value);
        if (info.type == OptionType::List) value = std::vector<double>();
        if (info.type == OptionType::File) value = OptionFile();
    }
}

size_t OptionValues::index_of(std::string_view key) const {
    const auto has_key = [key](const OptionInfo& info) { return info.key == key; };
    return static_cast<size_t>(std::ranges::find_if(infos_, has_key) - infos_.begin());
}

bool OptionValues::has(std::string_view key) const {
    return index_of(key) < infos_.size();
}

void OptionValues::set(std::string_view key, OptionValue value) {
    OptionValue& held = values_.at(index_of(key));
    if (held.index() != value.index()) throw std::logic_error(fmt::format("the option {} has another type", key));
    held = std::move(value);
}

std::vector<double> OptionValues::numbers() const {
    std::vector<double> all;
    for (const OptionInfo& info : infos_) {
        if (info.is_scalar()) all.push_back(get(info.key));
        if (info.type == OptionType::List) all.insert(all.end(), list(info.key).begin(), list(info.key).end());
    }
    return all;
}

OptionValues OptionValues::with_default_scalars() const {
    OptionValues values = *this;
    for (const OptionInfo& info : infos_) {
        if (info.is_scalar()) values.set(info.key, info.default_value);
    }
    return values;
}

void OptionValues::parse(std::string_view key, std::string_view text) {
    OptionValue& value = values_.at(index_of(key));
    const OptionInfo& info = infos_[index_of(key)];
    const auto choice = std::ranges::find(info.choices, text);
    if (info.type == OptionType::File) {
        value = OptionFile{text};
    } else if (info.type == OptionType::List) {
        value = parse_numbers(fmt::format("--{}", key), text, 0);
    } else if (choice != info.choices.end()) {
        value = static_cast<double>(choice - info.choices.begin());
    } else if (const auto number = parse_number(text); number && info.is_numeric()) {
        value = *number;
    } else {
        throw InputError(fmt::format("--{} is '{}', but must be {}", key, text, allowed_values(info)));
    }
    if (!info.implies.first.empty()) parse(info.implies.first, info.implies.second);
}

std::string OptionValues::text(std::string_view key) const {
    if (const auto* named = std::get_if<OptionFile>(&value(key))) return named->path.string();
    const OptionInfo& info = infos_[index_of(key)];
    if (info.type == OptionType::List) return fmt::format("{}", fmt::join(list(key), ","));
    return info.is_choice() ? std::string(info.choices.at(static_cast<size_t>(get(key)))) : fmt::format("{}", get(key));
}

void OptionValues::drag(std::string_view key, double value) {
    double& dragged = std::get<double>(values_.at(index_of(key)));
    const OptionInfo& info = infos_[index_of(key)];
    dragged = nearest_allowed(info, value);
    for (const OptionInfo& other : infos_) {
        if (other.key == info.at_most) set(other.key, std::max(get(other.key), dragged));
        if (other.at_most == key) set(other.key, std::min(get(other.key), dragged));
    }
}

void OptionValues::validate() const {
    for (const OptionInfo& info : infos_) {
        if (!info.is_scalar()) continue;
        const double number = get(info.key);
        if (number != nearest_allowed(info, number))
            throw InputError(fmt::format("--{} is {}, but must be {}", info.key, number, allowed_values(info)));
        if (!info.at_most.empty() && number > get(info.at_most)) {
            throw InputError(fmt::format("--{} is {}, but must not exceed --{}, which is {}", info.key, number,
                                         info.at_most, get(info.at_most)));
        }
    }
}

}  // namespace depthlens
