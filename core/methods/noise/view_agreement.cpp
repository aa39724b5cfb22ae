#include "core/methods/noise/view_agreement.h"

#include "core/geometry/side_views.h"
#include "core/methods/noise/block_motion.h"
#include "core/methods/truth/view_fidelity.h"

namespace depthlens {
namespace {

Texture matched_blocks(const Texture& first, const Texture& second, const Context& context) {
    constexpr int block = 16;
    // Matched at one brightness, so that a difference in exposure is measured and not searched away.
    const Texture levelled = second + (cv::mean(first) - cv::mean(second));
    const auto shifts = block_motion(motion_pyramid(first), motion_pyramid(levelled), block, 0, context);
    Texture matched(first.size());
    for (int y = 0; y < shifts.rows; ++y) {
        for (int x = 0; x < shifts.cols; ++x) {
            const cv::Rect area = block_at({x, y}, block, first.size());
            second(area + shifts(y, x)).copyTo(matched(area));
        }
    }
    return matched;
}

}  // namespace

std::optional<ViewAgreement> view_agreement(const Frame& frame, const cv::Mat1b& region, const Context& context) {
    const Texture& first = *frame.first().texture;
    if (!frame.view(1).texture || frame.view(1).texture->size() != first.size()) return std::nullopt;
    ViewAgreement agreement{cv::Mat1f(256, 256, 0.F)};
    Texture second;
    cv::Mat1b paired = region.clone();
    const DepthPtr depth = frame.truth() ? frame.truth() : frame.first().depth;
    if (depth && depth->size() == first.size() && frame.view(1).position != 0) {
        const SideViews sides = side_views(frame, *depth, context);
        const cv::Mat1f disparity = sides.disparity_of(*depth);
        sides.views.front().colours_at(disparity).convertTo(second, CV_8U);
        paired &= sides.views.front().sees(disparity);
        agreement.remarks = sides.remarks;
    } else {
        second = matched_blocks(first, *frame.view(1).texture, context);
        agreement.remarks.emplace_back(
            "Without depth, the two views are paired by matching blocks, which widens their histogram.");
    }
    const cv::Mat1b across = luma_of(first), down = luma_of(second);
    for (int y = 0; y < first.rows; ++y) {
        for (int x = 0; x < first.cols; ++x) {
            if (paired(y, x)) ++agreement.counts(down(y, x), across(y, x));
        }
    }
    agreement.bias = cv::countNonZero(paired) > 0 ? cv::mean(down, paired)[0] - cv::mean(across, paired)[0] : NAN;
    return agreement;
}

}  // namespace depthlens
