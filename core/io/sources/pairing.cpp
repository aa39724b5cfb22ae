#include "core/io/sources/pairing.h"

#include <algorithm>
#include <cmath>
#include <map>

#include "core/base/text.h"
#include "core/io/sources/name_roles.h"

namespace depthlens {
namespace {

constexpr double longest_gap = 0.02;  // seconds

using Files = std::vector<NumberedFile>;

std::vector<int> by_time(const Files& first, const Files& second) {
    std::vector<std::tuple<double, int, int>> candidates;
    int start = 0;
    for (int i = 0; i < std::ssize(first); ++i) {
        const double time = *first[i].seconds;
        while (start < std::ssize(second) && *second[start].seconds <= time - longest_gap) ++start;
        for (int j = start; j < std::ssize(second) && *second[j].seconds < time + longest_gap; ++j) {
            candidates.emplace_back(std::abs(*second[j].seconds - time), i, j);
        }
    }
    std::ranges::sort(candidates);
    std::vector<int> partners(first.size(), unpaired);
    std::vector<bool> taken(second.size());
    for (const auto& [gap, i, j] : candidates) {
        if (partners[i] != unpaired || taken[j]) continue;
        partners[i] = j;
        taken[j] = true;
    }
    return partners;
}

template <class KeyOf>
std::vector<int> by_key(const Files& first, const Files& second, KeyOf key_of) {
    std::map<decltype(key_of(first[0])), int> places;
    for (int j = 0; j < std::ssize(second); ++j) places[key_of(second[j])] = j;
    std::vector<int> partners(first.size(), unpaired);
    if (places.size() < second.size()) return partners;
    for (size_t i = 0; i < first.size(); ++i) {
        if (auto place = places.extract(key_of(first[i]))) partners[i] = place.mapped();
    }
    return partners;
}

/// "Dog_depth.png" and "dog.jpg" both give "dog".
std::string subject_of(const NumberedFile& file) {
    const std::string stem = to_lower(file.path.stem().string());
    std::string subject;
    for (size_t start = 0; start < stem.size();) {
        const size_t end = std::min(stem.find_first_of("_-. ", start), stem.size());
        const std::string part = stem.substr(start, end - start);
        if (role_in_name(part) == NameRole::None || part.find_first_of("0123456789") != std::string::npos)
            subject += part + "/";
        start = end + 1;
    }
    return subject;
}

bool any_paired(const std::vector<int>& partners) {
    return std::ranges::any_of(partners, [](int j) { return j != unpaired; });
}

}  // namespace

Pairing pair_up(const Files& first, const Files& second) {
    const auto all_have = [&](auto member) {
        const auto has = [member](const NumberedFile& file) { return (file.*member).has_value(); };
        return std::ranges::all_of(first, has) && std::ranges::all_of(second, has);
    };
    if (first.size() == 1 && second.size() == 1) return {PairedBy::Order, {0}};
    if (all_have(&NumberedFile::seconds)) return {PairedBy::Time, by_time(first, second)};
    if (all_have(&NumberedFile::number)) {
        const std::vector<int> partners = by_key(first, second, [](const NumberedFile& file) { return *file.number; });
        if (any_paired(partners)) return {PairedBy::Number, partners};
    }
    // The frames inside one file all have its name.
    if (first.front().path != first.back().path) {
        const std::vector<int> partners = by_key(first, second, subject_of);
        if (any_paired(partners)) return {PairedBy::Name, partners};
    }
    if (second.size() == 1) return {PairedBy::Still, std::vector<int>(first.size(), 0)};
    Pairing pairing;
    for (int i = 0; i < std::ssize(first); ++i) pairing.partners.push_back(i < std::ssize(second) ? i : unpaired);
    return pairing;
}

}  // namespace depthlens
