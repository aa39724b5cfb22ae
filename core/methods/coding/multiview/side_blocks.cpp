#include "core/methods/coding/multiview/side_blocks.h"

#include <opencv2/imgproc.hpp>

#include "core/methods/coding/multiview/version_1.h"
#include "core/methods/synthesis/hole_filling.h"

namespace depthlens {
namespace {

/// Push and pull: `weighted` is the picture times `weights`, and what is lacking comes from a coarser level.
cv::Mat completed(const cv::Mat& weighted, const cv::Mat& weights) {
    if (weighted.total() == 1) return weighted / (weights + cv::Scalar::all(1e-12));
    const cv::Size half = blocks_in(weighted.size(), 2);
    cv::Mat small, small_weights, coarse;
    cv::resize(weighted, small, half, 0, 0, cv::INTER_AREA);
    cv::resize(weights, small_weights, half, 0, 0, cv::INTER_AREA);
    cv::resize(completed(small, small_weights), coarse, weighted.size());
    return weighted + coarse.mul(cv::Scalar::all(1) - weights);
}

}  // namespace

SynthesizedView predict_side(const CodecView& base, const CodedRig& rig, int side, const Context& context) {
    const ViewChange change = rig.change_between(0, side);
    SynthesizedView view = synthesize({base.picture, base.disparity, change}, std::nullopt, dlmv_1::rendering, context);
    // The renderer lets the foreground grow by a pixel, and would do so again when it renders from this view.
    DisparityView exact = warp(warp_source(base.picture, base.disparity, change.edge_step(), 0), change, context);
    fill_view_holes(exact, HoleFilling::None, change.edge_step(), context);
    view.disparity = exact.disparity;
    return view;
}

cv::Mat3b shade_of(const cv::Mat3f& difference, int block) {
    cv::Mat means, shade;
    cv::resize(difference, means, blocks_in(difference.size(), block), 0, 0, cv::INTER_AREA);
    means.convertTo(shade, CV_8U, 2, 128);
    return shade;
}

void add_shade(Texture& picture, const cv::Mat3b& shade) {
    if (shade.empty()) return;
    cv::Mat difference;
    shade.convertTo(difference, CV_32F, 0.5, -64);
    cv::resize(difference, difference, picture.size());
    cv::add(picture, difference, picture, cv::noArray(), CV_8U);
}

cv::Mat1b sent_pixels(const cv::Mat1b& uses, int block, const cv::Mat1b& holes) {
    cv::Mat1b of_pixels;
    cv::resize(uses, of_pixels, uses.size() * block, 0, 0, cv::INTER_NEAREST_EXACT);
    of_pixels = of_pixels({{}, holes.size()});
    return (of_pixels == +block_whole) | ((of_pixels == +block_holes) & holes);
}

cv::Mat with_unsent_smoothed(const cv::Mat& picture, const cv::Mat1b& sent) {
    cv::Mat weights = cv::Mat::zeros(picture.size(), CV_32FC(picture.channels())), values, result;
    weights.setTo(cv::Scalar::all(1), sent);
    picture.convertTo(values, CV_32F);
    completed(values.mul(weights), weights).convertTo(result, CV_8U);
    return result;
}

}  // namespace depthlens
