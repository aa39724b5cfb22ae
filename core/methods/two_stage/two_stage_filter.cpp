#include "core/methods/two_stage/two_stage_filter.h"

#include <opencv2/imgproc.hpp>

#include <cmath>

#include "core/base/parallel.h"
#include "core/base/vectorised.h"
#include "core/data/levels.h"
#include "core/methods/two_stage/mrf.h"

namespace depthlens {
namespace {

DEPTHLENS_VECTORISED void check_arm(const float* centre, const float* arm, const uchar* arm_valid, int count,
                                    float lambda, uchar* __restrict passes) {
    for (int x = 0; x < count; ++x) {
        const float step = std::abs(centre[x] - arm[x]);
        passes[x] &= ((step > lambda) & (arm_valid[x] != 0)) ? 0 : 255;
    }
}

}  // namespace

cv::Mat1b reliable_pixels(const cv::Mat1f& levels, const cv::Mat1b& valid, double lambda, const Context& context) {
    const auto limit = static_cast<float>(lambda + 1e-4);  // scaling must not turn "equal" into "above"
    cv::Mat1b reliable(levels.size());
    parallel_blocks(levels.rows, 64, context, [&](int begin, int end) {
        const int width = levels.cols, top = std::max(begin - 1, 0), bottom = std::min(end + 1, levels.rows);
        cv::Mat1b passes = valid.rowRange(top, bottom).clone();
        for (int y = top; y < bottom; ++y) {
            uchar* row = passes[y - top];
            check_arm(levels[y], levels[y] + 1, valid[y] + 1, width - 1, limit, row);
            check_arm(levels[y] + 1, levels[y], valid[y], width - 1, limit, row + 1);
            if (y > 0) check_arm(levels[y], levels[y - 1], valid[y - 1], width, limit, row);
            if (y + 1 < levels.rows) check_arm(levels[y], levels[y + 1], valid[y + 1], width, limit, row);
        }
        cv::dilate(passes, passes, cv::getStructuringElement(cv::MORPH_CROSS, {3, 3}));
        cv::bitwise_and(passes.rowRange(begin - top, end - top), valid.rowRange(begin, end),
                        reliable.rowRange(begin, end));
    });
    return reliable;
}

TsfResult two_stage_filter(const DepthMap& depth, Segmentation segmentation, const TsfOptions& options,
                           const Context& context) {
    tsf_option_table().validate(options);
    const Levels levels(depth);
    TsfResult result;

    // Sections 2.1 and 2.2.
    result.first_reliable = reliable_pixels(levels.values(), depth.valid, options.first_lambda, context.part(0, 0.05));
    cv::Mat1f segmented = filter_by_segmentation(levels.values(), depth.valid, result.first_reliable, segmentation,
                                                 options.radius, context.part(0.05, 0.4));
    // Section 2.3.
    result.second_reliable = reliable_pixels(segmented, depth.valid, options.second_lambda, context.part(0.4, 0.45));
    const Mrf field{segmented,
                    depth.valid,
                    result.second_reliable,
                    static_cast<float>(options.variance),
                    static_cast<float>(options.smoothness),
                    static_cast<float>(std::pow(10, -options.pull_digits))};
    const Context solving = context.part(0.45, 1);
    result.depth = levels.to_map(options.solver == MrfSolver::Fast ? solve_by_smoothing(field, options.sweeps, solving)
                                                                   : solve_sparse(field, solving));
    result.first_stage = levels.to_map(std::move(segmented));
    return result;
}

}  // namespace depthlens
