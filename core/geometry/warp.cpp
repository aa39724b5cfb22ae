#include "core/geometry/warp.h"

#include <opencv2/imgproc.hpp>

#include "core/base/parallel.h"
#include "core/geometry/holes.h"
#include "core/geometry/warp_kernels.h"

namespace depthlens {

DisparityView warp_source(const Texture& picture, cv::Mat1f disparity, float edge_step, int grow) {
    cv::Mat1b valid;
    cv::compare(disparity, disparity, valid, cv::CMP_EQ);
    if (static_cast<size_t>(cv::countNonZero(valid)) < valid.total()) {
        disparity = disparity.clone();
        cv::patchNaNs(disparity, 0);
        bridge_holes(disparity, valid, edge_step);
    }
    cv::bitwise_not(valid, valid);
    if (grow == 0) return {picture, disparity, valid};
    cv::Mat1f grown(disparity.size());
    const cv::Mat1b square = cv::Mat1b::ones(2 * grow + 1, 2 * grow + 1);
    const float step = edge_step * static_cast<float>(grow);
    parallel_blocks(grown.rows, 64, {}, [&](int begin, int end) {
        cv::dilate(disparity.rowRange(begin, end), grown.rowRange(begin, end), square);
        for (int y = begin; y < end; ++y) {
            const float* own = disparity[y];
            float* out = grown[y];
            for (int x = 0, width = grown.cols; x < width; ++x) out[x] = out[x] - own[x] > step ? out[x] : own[x];
        }
    });
    return {picture, grown, valid};
}

DisparityView warp_by_shift(const DisparityView& source, const ViewChange& change, const Context& context) {
    const cv::Size size = source.picture.size();
    DisparityView view{Texture(size), cv::Mat1f(size), cv::Mat1b(size)};
    const RowShift shift{static_cast<float>(change.baselines), static_cast<float>(change.offset), change.edge_step()};
    parallel_blocks(size.height, 32, context, [&](int begin, int end) {
        WarpScratch scratch(size.width);
        for (int y = begin; y < end; ++y)
            warp_row({source.picture.ptr(y), source.disparity[y], source.guessed[y]}, shift, scratch,
                     {view.picture.ptr(y), view.disparity[y], view.guessed[y]});
    });
    return view;
}

DisparityView warp(const DisparityView& source, const ViewChange& change, const Context& context) {
    return change.cameras ? warp_between_cameras(source, change, context) : warp_by_shift(source, change, context);
}

}  // namespace depthlens
