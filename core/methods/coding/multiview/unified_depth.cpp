#include "core/methods/coding/multiview/unified_depth.h"

#include <opencv2/imgproc.hpp>

#include "core/methods/mid_level/mid_level.h"

namespace depthlens {
namespace {

constexpr float same_surface = 1;  // pixels

cv::Mat1f warped_disparity(const CodecViews& views, const CodedRig& rig, int from, int to, const Context& context) {
    const ViewChange change = rig.change_between(from, to);
    return warp(warp_source(views[from].picture, views[from].disparity, change.edge_step(), 0), change, context)
        .disparity;
}

SideViews sides_of(const CodecViews& views, const CodedRig& rig) {
    SideViews sides;
    for (size_t i = 1; i < views.size(); ++i) {
        SideView& side = sides.views.emplace_back(SideView{views[i].picture, rig.views[i].position});
        if (rig.focal_baseline > 0)
            side.reprojection.emplace(rig.views[0].camera, rig.views[i].camera, rig.focal_baseline);
    }
    return sides;
}

/// How badly the colours round each pixel match under this disparity, in the side view that matches best.
cv::Mat1f mismatch(const Texture& base, const cv::Mat1f& disparity, const SideViews& sides) {
    constexpr double most_per_pixel = 60;
    cv::Mat1f best(base.size(), INFINITY);
    for (const SideView& side : sides.views) {
        cv::Mat1f cost;
        cv::transform(cv::abs(side.colours_at(disparity) - cv::Mat3f(base)), cost, cv::Matx13f(1, 1, 1));
        cv::blur(cv::min(cost, most_per_pixel), cost, {5, 5});
        best = cv::min(best, cost);
    }
    return best;
}

void gather_into_base(CodecViews& views, const CodedRig& rig, const SideViews& sides, const Context& context) {
    constexpr double clearly_better = 0.7;
    const cv::Mat1f own = views[0].disparity;
    cv::Mat1f chosen = own.clone(), least = mismatch(views[0].picture, own, sides) * clearly_better;
    std::vector<cv::Mat1f> offers{own};
    for (int i = 1; i < std::ssize(views); ++i) {
        cv::Mat1f offer = warped_disparity(views, rig, i, 0, context);
        offers.push_back(offer.clone());
        own.copyTo(offer, ~(offer >= -FLT_MAX));  // where it is NaN
        const cv::Mat1f cost = mismatch(views[0].picture, offer, sides);
        const cv::Mat1b better = cost < least;
        offer.copyTo(chosen, better);
        cost.copyTo(least, better);
    }
    cv::Mat1f sum(own.size(), 0.F), count(own.size(), 0.F);
    for (const cv::Mat1f& offer : offers) {
        const cv::Mat1b agrees = cv::abs(offer - chosen) <= same_surface;
        cv::add(sum, offer, sum, agrees);
        cv::add(count, 1, count, agrees);
    }
    views[0].disparity = cv::Mat1f(sum / count);
}

void refine_steps(CodecView& base, const SideViews& sides, bool plain, const Context& context) {
    const DepthMap map = DepthMap::from_stored(base.disparity, make_encoding(DepthKind::Disparity));
    const MlhResult refined =
        refine_by_mid_levels(base.picture, map, sides, {.precision = 2, .smoothed = !plain}, context);
    if (refined.step > 0.75) base.disparity = refined.depth.inverse_depth();
}

}  // namespace

void unify_depth(CodecViews& views, const CodedRig& rig, bool plain_mid_levels, const Context& context) {
    const SideViews sides = sides_of(views, rig);
    refine_steps(views[0], sides, plain_mid_levels, context);
    gather_into_base(views, rig, sides, context);
    for (int i = 1; i < std::ssize(views); ++i) {
        const cv::Mat1f offer = warped_disparity(views, rig, 0, i, context);
        // What is nearer than the offer may be a thing that only this view has in its picture.
        const cv::Mat1b takes = views[i].disparity < offer + same_surface;
        views[i].disparity = views[i].disparity.clone();
        offer.copyTo(views[i].disparity, takes);
    }
}

}  // namespace depthlens
