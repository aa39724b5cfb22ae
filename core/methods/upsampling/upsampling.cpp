#include "core/methods/upsampling/upsampling.h"

#include <opencv2/imgproc.hpp>

#include "core/base/stage_cache.h"
#include "core/geometry/stretching.h"
#include "core/methods/upsampling/interpolation.h"

namespace depthlens {
namespace {

/// Keeps to the range of `measured`, as a plane that is continued can leave it, and removes specks of single pixels.
cv::Mat1f interpolated_within(const Texture& texture, const SampleGrid& grid, const DepthMap& measured,
                              const Context& context) {
    cv::Mat1f inverse_depth = interpolate_by_colour(texture, grid, context);
    cv::Mat1b reached;
    cv::compare(inverse_depth, inverse_depth, reached, cv::CMP_EQ);
    double lowest = 0, highest = 0;
    cv::minMaxLoc(measured.inverse_depth(), &lowest, &highest, nullptr, nullptr, measured.valid);
    cv::patchNaNs(inverse_depth, lowest);
    cv::medianBlur(cv::Mat1f(cv::min(cv::max(inverse_depth, lowest), highest)), inverse_depth, 3);
    return inverse_depth.setTo(NAN, ~reached);
}

}  // namespace

DepthMap upsample_by_colour(const Texture& texture, const DepthMap& small, const Context& context) {
    const DepthMap large = stretched(small, texture.size());
    const SampleGrid grid = samples_of_small(texture, {small.stored, small.valid, large.encoding});
    return large.with_inverse_depth(interpolated_within(texture, grid, large, context), large.valid);
}

std::optional<float> sparse_spacing(const cv::Mat1b& valid) {
    const int measured = cv::countNonZero(valid);
    if (measured < 16 || 2 * static_cast<size_t>(measured) > valid.total()) return std::nullopt;
    cv::Mat1b inner;
    cv::erode(valid, inner, cv::Mat());
    if (2 * cv::countNonZero(inner) > measured) return std::nullopt;
    // The smallest squares that close nearly all the gaps which much larger ones close.
    const auto covered = [&](int side) {
        cv::Mat1b closed;
        cv::morphologyEx(valid, closed, cv::MORPH_CLOSE, cv::Mat1b::ones(side, side));
        return cv::countNonZero(closed);
    };
    int side = 3;
    const int widest = std::max(valid.rows, valid.cols) / 6, most = covered(widest | 1);
    while (side < widest && covered(side) < 0.75 * most) side = (side * 5 / 4 + 1) | 1;
    return std::max(2.F, 0.6F * static_cast<float>(side));
}

DepthMap complete_by_colour(const Texture& texture, const DepthMap& sparse, float spacing, const Context& context) {
    cv::Mat1f inverse_depth =
        interpolated_within(texture, samples_of_sparse(texture, sparse, spacing), sparse, context);
    sparse.inverse_depth().copyTo(inverse_depth, sparse.valid);
    cv::Mat1b between;
    const int side = cvRound(4 * spacing) | 1;
    cv::morphologyEx(sparse.valid, between, cv::MORPH_CLOSE, cv::Mat1b::ones(side, side));
    return sparse.with_inverse_depth(inverse_depth, between);
}

DepthPtr densified(const View& view, const DepthPtr& depth, Densifying wanted, StageCache& cache,
                   const Context& context) {
    constexpr double least_enlargement = 1.5;
    const DepthPtr& recorded = view.recorded.map;
    const bool is_small = depth == view.depth && recorded && !view.is_registered() &&
                          depth->size().width >= least_enlargement * recorded->size().width;
    const std::optional<float> spacing = sparse_spacing(depth->valid);
    if (spacing ? !wanted.complete : !(is_small && wanted.upsample)) return depth;
    return cache.get<DepthMap>({"dense depth", {view.texture, depth}, {}}, [&] {
        return std::make_shared<DepthMap>(spacing ? complete_by_colour(*view.texture, *depth, *spacing, context)
                                                  : upsample_by_colour(*view.texture, *recorded, context));
    });
}

}  // namespace depthlens
