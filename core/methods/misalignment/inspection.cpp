#include "core/methods/misalignment/inspection.h"

#include <array>

#include "core/base/both_at_once.h"
#include "core/methods/misalignment/detection.h"
#include "core/methods/misalignment/methods.h"

namespace depthlens {

BoundaryRegion boundary_region_of(const Frame& frame) {
    if (!frame.region().empty()) return BoundaryRegion::Mask;
    if (frame.truth()) return BoundaryRegion::Truth;
    return frame.first().depth ? BoundaryRegion::Input : BoundaryRegion::Own;
}

std::string_view name_of(BoundaryRegion region) {
    constexpr std::array<std::string_view, 4> names{"region", "truth", "input", "own"};
    return names.at(static_cast<size_t>(region));
}

std::string_view words_for(BoundaryRegion region) {
    constexpr std::array<std::string_view, 4> words{"in your mask", "round the truth's edges",
                                                    "round the input depth's edges", "round each map's own edges"};
    return words.at(static_cast<size_t>(region));
}

InspectionPtr inspect(const Frame& frame, const DepthPtr& depth, const BprOptions& options, StageCache& cache,
                      const Context& context) {
    bpr_option_table().validate(options);
    const TexturePtr& texture = frame.first().texture;
    const auto find_texture_edges = [&] {
        return cache.get<IndexedEdges>(
            {"texture edges", {texture}, {options.sigma, options.low_ratio, options.max_contrast}}, [&] {
                return std::make_shared<IndexedEdges>(detect_texture_edges(*texture, options, context.part(0, 0.7)));
            });
    };
    const auto edges_of = [&](const DepthPtr& map) {
        return cache.get<IndexedEdges>(
            {"depth edges", {map}, {options.sigma, options.low_ratio, options.min_step}},
            [&] { return std::make_shared<IndexedEdges>(detect_depth_edges(*map, options, {context.stop})); });
    };
    EdgesPtr texture_edges, depth_edges;
    std::tie(texture_edges, depth_edges) = both_at_once(find_texture_edges, [&] { return edges_of(depth); });

    auto inspection = std::make_shared<Inspection>();
    inspection->misalignment =
        cache.get<Misalignment>({"misalignment", {texture, depth}, bpr_option_table().values(options).numbers()}, [&] {
            return std::make_shared<Misalignment>(
                find_misalignment(texture_edges, depth_edges, depth->valid, options, context.part(0.7, 1)));
        });
    inspection->boundary = std::make_shared<cv::Mat1b>(frame.region());
    if (const BoundaryRegion region = boundary_region_of(frame); region != BoundaryRegion::Mask) {
        const EdgesPtr outline = region == BoundaryRegion::Own
                                     ? depth_edges
                                     : edges_of(region == BoundaryRegion::Truth ? frame.truth() : frame.first().depth);
        inspection->boundary = cache.get<cv::Mat1b>({"boundary", {outline}, {1.0 * options.boundary_radius}}, [&] {
            return std::make_shared<cv::Mat1b>(outline->edges.mask(options.boundary_radius));
        });
    }
    inspection->rate = bad_point_rate(inspection->misalignment->bad, *inspection->boundary, depth->valid);
    return inspection;
}

Method paper_detector() {
    const auto run = [](const MethodInput& input, const OptionValues& values, const Context& context) {
        const InspectionPtr found =
            inspect(input.frame, input.depth, bpr_option_table().read(values), input.cache, context);
        return MethodResult{.detection = Detection{found->misalignment->bad, found->rate}};
    };
    return {.id = "paper",
            .title = "Paper's detector",
            .help = "Xiang, Yu and Chen's detector: the pixels between matched depth and texture edges.",
            .needs_texture = true,
            .defaults = bpr_option_table().values(),
            .run = run,
            .group = MethodGroup::Detect};
}

}  // namespace depthlens
