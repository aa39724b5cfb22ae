#include "core/methods/stereo/pair_check.h"

#include <opencv2/imgproc.hpp>

namespace depthlens::stereo {
namespace {

constexpr int radius = 5, vertical_reach = 12;

cv::Mat1b reduced(const Texture& picture, double shrink) {
    cv::Mat1b grey;
    cv::cvtColor(picture, grey, cv::COLOR_BGR2GRAY);
    cv::resize(grey, grey, {}, shrink, shrink, cv::INTER_AREA);
    return grey;
}

/// Where the patch round `corner` went, if one place is clearly the best.
std::optional<cv::Point2d> motion_of(cv::Point corner, const cv::Mat1b& first, const cv::Mat1b& side) {
    const cv::Rect whole({}, first.size()), patch(corner.x - radius, corner.y - radius, 2 * radius + 1, 2 * radius + 1);
    if ((patch & whole) != patch) return std::nullopt;
    const cv::Size reach(first.cols / 4, vertical_reach);
    const cv::Rect searched = (patch - cv::Point(reach) + reach * 2) & whole;
    cv::Mat1f likeness;
    cv::matchTemplate(side(searched), first(patch), likeness, cv::TM_CCOEFF_NORMED);
    double best = 0, second = 0;
    cv::Point at;
    cv::minMaxLoc(likeness, nullptr, &best, nullptr, &at);
    if (best < 0.85 || at.y == 0 || at.y == likeness.rows - 1) return std::nullopt;
    const double above = likeness(at.y - 1, at.x), below = likeness(at.y + 1, at.x);
    cv::circle(likeness, at, 3, -1, cv::FILLED);
    cv::minMaxLoc(likeness, nullptr, &second);
    if (second > best - 0.05) return std::nullopt;
    const double fraction = (below - above) / (2 * std::max(2 * best - above - below, 1e-6));
    return cv::Point2d(searched.tl() + at - patch.tl()) + cv::Point2d(0, fraction);
}

}  // namespace

PairCheck check_pair(const Texture& first, const SideView& side, const Context& context) {
    const double shrink = std::min(1.0, 320.0 / std::max(first.cols, first.rows));
    if (std::min(first.cols, first.rows) * shrink < 4 * radius) return {};
    const cv::Mat1b own = reduced(first, shrink), other = reduced(side.picture, shrink);
    std::vector<cv::Point2f> corners;
    cv::goodFeaturesToTrack(own, corners, 60, 0.01, 12);
    std::vector<double> offsets;
    int right_way = 0, wrong_way = 0;
    for (const cv::Point2f& corner : corners) {
        context.throw_if_stopped();
        const auto motion = motion_of(corner, own, other);
        if (!motion) continue;
        offsets.push_back(std::abs(motion->y));
        right_way += motion->x * side.position < 0 ? 1 : 0;
        wrong_way += motion->x * side.position > 0 ? 1 : 0;
    }
    constexpr int enough = 6;
    if (offsets.size() < enough) return {};
    const auto middle = offsets.begin() + std::ssize(offsets) / 2;
    std::nth_element(offsets.begin(), middle, offsets.end());
    PairCheck check{.swapped = wrong_way >= enough && wrong_way > 3 * right_way};
    if (*middle > std::max(0.3, 0.7 * shrink)) check.vertical_offset = *middle / shrink;
    return check;
}

}  // namespace depthlens::stereo
