#include "core/base/otsu.h"

namespace depthlens {

int otsu_split(std::span<const int> histogram) {
    const int bins = static_cast<int>(histogram.size());
    double count = 0;
    double sum = 0;
    for (int bin = 0; bin < bins; ++bin) {
        count += histogram[bin];
        sum += static_cast<double>(bin) * histogram[bin];
    }
    double lower_count = 0;
    double lower_sum = 0;
    double best = 0;
    int first_best = 0;
    int last_best = 0;
    for (int bin = 0; bin < bins; ++bin) {
        lower_count += histogram[bin];
        lower_sum += static_cast<double>(bin) * histogram[bin];
        if (lower_count == count) return best > 0 ? (first_best + last_best) / 2 : bin;
        if (lower_count == 0) continue;
        const double gap = lower_sum * count - sum * lower_count;
        const double variance = gap * gap / (lower_count * (count - lower_count));
        if (variance > best) first_best = bin;
        if (variance >= best) {
            best = variance;
            last_best = bin;
        }
    }
    return 0;
}

}  // namespace depthlens
