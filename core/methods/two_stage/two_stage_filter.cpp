#include "core/methods/two_stage/two_stage_filter.h"

#include <opencv2/imgproc.hpp>

#include <cmath>

#include "core/base/parallel.h"
#include "core/data/levels.h"
#include "core/methods/two_stage/mrf.h"
#include "core/methods/two_stage/smoothing_kernels.h"

namespace depthlens {

cv::Mat1b reliable_pixels(const cv::Mat1f& levels, const cv::Mat1b& valid, double lambda, const Context& context) {
    const auto limit = static_cast<float>(lambda + 1e-4);  // scaling must not turn "equal" into "above"
    cv::Mat1b reliable(levels.size());
    parallel_blocks(levels.rows, 64, context, [&](int begin, int end) {
        const int width = levels.cols, top = std::max(begin - 1, 0), bottom = std::min(end + 1, levels.rows);
        cv::Mat1b passes(bottom - top, width);
        const auto row = [&](int y) { return LevelRun{levels[y], valid[y]}; };
        for (int y = top; y < bottom; ++y) {
            // Beyond the picture, a pixel is its own arm.
            const LevelRun here = row(y), above = row(std::max(y - 1, 0)),
                           below = row(std::min(y + 1, levels.rows - 1));
            for (const auto& [x, count] : {std::pair(0, 1), {1, width - 2}, {width - 1, 1}}) {
                mark_even_pixels(here + x,
                                 {here + std::max(x - 1, 0), here + std::min(x + 1, width - 1), above + x, below + x},
                                 count, limit, passes[y - top] + x);
            }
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
    const cv::Mat1f segmented = filter_by_segmentation(levels.values(), depth.valid, result.first_reliable,
                                                       segmentation, options.radius, context.part(0.05, 0.4));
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
    result.first_stage = [depth, segmented] { return Levels(depth).to_map(segmented.clone()); };
    return result;
}

}  // namespace depthlens
