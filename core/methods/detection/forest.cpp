#include "core/methods/detection/forest.h"

#include <algorithm>
#include <cmath>

#include "core/methods/detection/forest_kernels.h"

namespace depthlens {

Lanes<int16_t> Forest::sums(const Features& features) const {
    return leaf_sums(trees, features);
}

Lanes<uint8_t> Forest::probabilities(const Features& features) const {
    constexpr int certain = 7 * static_cast<int>(units_per_logit);
    static const auto logistic = [] {
        std::array<uint8_t, 2 * certain + 1> table{};
        for (int sum = -certain; sum <= certain; ++sum)
            table[sum + certain] =
                static_cast<uint8_t>(std::lrint(255 / (1 + std::exp(-sum / double{units_per_logit}))));
        return table;
    }();
    const Lanes<int16_t> sum = sums(features);
    Lanes<uint8_t> result{};
    for (int i = 0; i < lanes; ++i) result[i] = logistic[std::clamp<int>(sum[i], -certain, certain) + certain];
    return result;
}

}  // namespace depthlens
