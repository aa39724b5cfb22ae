#include "core/io/sequence/pairing.h"

#include <algorithm>
#include <cmath>
#include <map>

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
    std::sort(candidates.begin(), candidates.end());
    std::vector<int> partners(first.size(), unpaired);
    std::vector<bool> taken(second.size());
    for (const auto& [gap, i, j] : candidates) {
        if (partners[i] != unpaired || taken[j]) continue;
        partners[i] = j;
        taken[j] = true;
    }
    return partners;
}

std::vector<int> by_number(const Files& first, const Files& second) {
    std::map<int64_t, int> places;
    for (int j = 0; j < std::ssize(second); ++j) places[*second[j].number] = j;
    std::vector<int> partners;
    for (const NumberedFile& file : first)
        partners.push_back(places.contains(*file.number) ? places[*file.number] : unpaired);
    return partners;
}

}  // namespace

Pairing pair_up(const Files& first, const Files& second) {
    const auto all_have = [&](auto member) {
        const auto has = [member](const NumberedFile& file) { return (file.*member).has_value(); };
        return std::all_of(first.begin(), first.end(), has) && std::all_of(second.begin(), second.end(), has);
    };
    if (first.size() == 1 && second.size() == 1) return {PairedBy::Order, {0}};
    if (all_have(&NumberedFile::seconds)) return {PairedBy::Time, by_time(first, second)};
    if (all_have(&NumberedFile::number)) {
        const std::vector<int> partners = by_number(first, second);
        if (std::any_of(partners.begin(), partners.end(), [](int j) { return j != unpaired; }))
            return {PairedBy::Number, partners};
    }
    if (second.size() == 1) return {PairedBy::Still, std::vector<int>(first.size(), 0)};
    Pairing pairing;
    for (int i = 0; i < std::ssize(first); ++i) pairing.partners.push_back(i < std::ssize(second) ? i : unpaired);
    return pairing;
}

}  // namespace depthlens
