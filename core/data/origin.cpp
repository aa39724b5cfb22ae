#include "core/data/origin.h"

#include <algorithm>
#include <cmath>

#include "core/data/tolerance.h"

namespace depthlens {
namespace {

Origin origin_of_change(double before, double after, const Tolerance& leeway, bool is_rescaled) {
    // A method may store its result in finer steps, and rescaling rounds.
    if (after == before || (is_rescaled && std::abs(after - before) <= 2e-7 * std::abs(before))) return Origin::Kept;
    constexpr double rounding = 1 + 1e-5;
    return std::abs(after - before) <= (leeway.absolute + leeway.relative * before) * rounding ? Origin::Adjusted
                                                                                               : Origin::Replaced;
}

}  // namespace

OriginsPtr trace_origins(const DepthMap& input, const DepthMap& result, const Origins* earlier) {
    if (input.size() != result.size() || input.encoding.kind != result.encoding.kind) return nullptr;
    const Tolerance leeway(input);
    const bool is_rescaled = input.encoding.scale != result.encoding.scale;
    auto origins = std::make_shared<Origins>(Origins{cv::Mat1b(input.size())});
    for (int y = 0; y < input.stored.rows; ++y) {
        for (int x = 0; x < input.stored.cols; ++x) {
            Origin origin = Origin::Missing;
            if (result.valid(y, x)) {
                origin = input.valid(y, x)
                             ? origin_of_change(input.value_at({x, y}), result.value_at({x, y}), leeway, is_rescaled)
                             : Origin::Filled;
                if (earlier) origin = std::max(origin, static_cast<Origin>(earlier->codes(y, x)));
            }
            origins->codes(y, x) = static_cast<uchar>(origin);
            ++origins->counts[static_cast<size_t>(origin)];
        }
    }
    origins->map = std::make_shared<ScalarMap>(ScalarMap{.values = cv::Mat1f(origins->codes),
                                                         .style = MapStyle::Origin,
                                                         .range = ValueRange{0, origin_names.size() - 1}});
    return origins;
}

}  // namespace depthlens
