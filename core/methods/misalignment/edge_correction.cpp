#include "core/methods/misalignment/edge_correction.h"

#include "core/methods/misalignment/detection.h"
#include "core/methods/misalignment/misalignment.h"

namespace depthlens {

EdgeCorrection correct_edges(const Texture& texture, const DepthMap& depth, int rounds, const BilateralKernel& kernel,
                             const BprOptions& detection, const Context& context) {
    bpr_option_table().validate(detection);
    EdgeCorrection result{fill_bilaterally(texture, depth, {}, kernel, context.part(0, 0.3))};
    const auto texture_edges =
        std::make_shared<IndexedEdges>(detect_texture_edges(texture, detection, context.part(0.3, 0.4)));
    DepthMap current = result.filled;
    for (int round = 0; round < rounds; ++round) {
        const Context step = context.part(0.4 + 0.6 * round / rounds, 0.4 + 0.6 * (round + 1) / rounds);
        const auto depth_edges =
            std::make_shared<IndexedEdges>(detect_depth_edges(current, detection, step.part(0, 0.3)));
        const cv::Mat1b bad =
            find_misalignment(texture_edges, depth_edges, current.valid, detection, step.part(0.3, 0.6)).bad;
        current = fill_bilaterally(texture, current, bad, kernel, step.part(0.6, 1));
        result.rounds.push_back({bad, current});
    }
    return result;
}

}  // namespace depthlens
