#include "core/io/sources/pairing.h"

#include <algorithm>
#include <cmath>
#include <map>

#include "core/base/text.h"
#include "core/io/meaning/name_roles.h"

namespace depthlens {
namespace {

constexpr double usual_longest_gap = 0.02;  // seconds

using Files = std::vector<NumberedFile>;

std::vector<int> by_time(const Files& first, const Files& second, double longest_gap) {
    std::vector<std::tuple<double, int, int>> candidates;
    int start = 0;
    for (int i = 0; i < std::ssize(first); ++i) {
        const double time = *first[i].seconds;
        while (start < std::ssize(second) && *second[start].seconds <= time - longest_gap) ++start;
        // A damaged file may give thousands of frames one time.
        for (int j = start;
             j < std::min<ptrdiff_t>(std::ssize(second), start + 64) && *second[j].seconds < time + longest_gap; ++j) {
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
    std::string stem = to_lower(file.path.stem().string());
    stem.erase(std::min({stem.find("-dpt_"), stem.find("-midas_"), stem.size()}));  // MiDaS adds its model's name
    std::string subject;
    for (size_t start = 0; start < stem.size();) {
        const size_t end = std::min(stem.find_first_of("_-. ", start), stem.size());
        const std::string part = stem.substr(start, end - start);
        // COLMAP names a map after the whole of its photo's name, and Marigold adds "pred".
        const bool says_nothing =
            role_in_name(part) != NameRole::None ||
            (start > 0 && has_word(part, {"jpg", "jpeg", "png", "geometric", "photometric", "pred"}));
        if (!says_nothing || part.find_first_of("0123456789") != std::string::npos) subject += part + "/";
        start = end + 1;
    }
    return subject;
}

bool any_paired(const std::vector<int>& partners) {
    return std::ranges::any_of(partners, [](int j) { return j != unpaired; });
}

/// The median time from one frame to the next; infinite for a single frame.
double usual_interval(const Files& files) {
    std::vector<double> intervals;
    for (size_t i = 1; i < files.size(); ++i) intervals.push_back(*files[i].seconds - *files[i - 1].seconds);
    std::ranges::sort(intervals);
    return intervals.empty() ? INFINITY : intervals[(intervals.size() - 1) / 2];
}

/// Nothing where a video's times are only those that a program made up for playing it.
std::optional<std::vector<int>> by_trusted_time(const Files& first, const Files& second) {
    const auto is_one_file = [](const Files& files) {
        return files.size() > 1 && !files[0].path.empty() && files[0].path == files.back().path;
    };
    if (!is_one_file(first) && !is_one_file(second)) return by_time(first, second, usual_longest_gap);
    const double own = usual_interval(first), other = usual_interval(second);
    const std::vector<int> partners = by_time(first, second, 0.5 * std::min(own, other) + 1e-6);
    if (first[0].path == second[0].path) return any_paired(partners) ? partners : by_time(first, second, 1);
    const auto length = [](const Files& files) { return *files.back().seconds - *files.front().seconds; };
    const double slack = std::max(own, other);
    const bool begin_together =
        std::abs(*first[0].seconds - *second[0].seconds) < (first.size() == second.size() ? slack / 2 : 10 * slack);
    const bool keep_pace = std::abs(own / other - 1) < 0.05 ||
                           (first.size() != second.size() && std::abs(length(first) - length(second)) < 2 * slack);
    constexpr double since_1970 = 1e8;
    const bool agree = (begin_together && keep_pace && std::isfinite(slack)) || *first[0].seconds > since_1970;
    return agree && any_paired(partners) ? std::optional(partners) : std::nullopt;
}

}  // namespace

Pairing pair_up(const Files& first, const Files& second) {
    const auto all_have = [&](auto member) {
        const auto has = [member](const NumberedFile& file) { return (file.*member).has_value(); };
        return std::ranges::all_of(first, has) && std::ranges::all_of(second, has);
    };
    if (first.size() == 1 && second.size() == 1) return {PairedBy::Order, {0}};
    if (const auto partners = all_have(&NumberedFile::seconds) ? by_trusted_time(first, second) : std::nullopt)
        return {PairedBy::Time, *partners};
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
