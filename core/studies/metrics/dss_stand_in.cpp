#include "core/studies/metrics/dss_stand_in.h"

#include <opencv2/imgproc.hpp>

#include <algorithm>
#include <cmath>

#include "core/base/parallel.h"
#include "core/pipeline/open_input.h"
#include "core/scenes/chance.h"
#include "core/scenes/damage/distortion.h"
#include "core/scenes/ray_tracer.h"

namespace depthlens {
namespace {

constexpr int kinds = 6, strengths = 7;
constexpr double mean_label = 35;  // dB
constexpr double least_mse = 0.1;  // gives the clean map a finite label

struct CleanView {
    std::string scene;
    Texture texture;
    cv::Mat1b levels;
    float shift;  ///< pixels to the right for each level, in the rendered view
};

/// The nearest level that lands on each pixel of a row; a pixel on which none does takes its farther neighbour's.
void warp_row(const uchar* levels, float shift, std::vector<int>& landed) {
    const auto width = static_cast<int>(landed.size());
    std::ranges::fill(landed, -1);
    for (int x = 0; x < width; ++x) {
        const float target = static_cast<float>(x) + shift * static_cast<float>(levels[x]);
        for (const int to : {cvRound(target - 0.3F), cvRound(target + 0.3F)}) {
            if (to >= 0 && to < width) landed[to] = std::max<int>(landed[to], levels[x]);
        }
    }
    for (auto gap = landed.begin(); (gap = std::find(gap, landed.end(), -1)) != landed.end();) {
        const auto end = std::find_if(gap, landed.end(), [](int level) { return level >= 0; });
        std::fill(gap, end, std::min(gap == landed.begin() ? 255 : gap[-1], end == landed.end() ? 255 : *end));
    }
}

cv::Mat1f rendered(const cv::Mat1f& luma, const cv::Mat1b& levels, float shift) {
    cv::Mat1f view(luma.size());
    std::vector<int> landed(luma.cols);
    const int last = luma.cols - 1;
    for (int y = 0; y < luma.rows; ++y) {
        warp_row(levels[y], shift, landed);
        for (int x = 0; x <= last; ++x) {
            const float from = std::clamp(static_cast<float>(x) - shift * static_cast<float>(landed[x]), 0.F,
                                          static_cast<float>(last));
            const int left = cvFloor(from);
            view(y, x) = std::lerp(luma(y, left), luma(y, std::min(left + 1, last)), from - static_cast<float>(left));
        }
    }
    return view;
}

std::vector<DssExample> examples_of(const CleanView& view, int seed, const Context& context) {
    cv::Mat1b grey;
    cv::cvtColor(view.texture, grey, cv::COLOR_BGR2GRAY);
    const cv::Mat1f luma(grey), ideal = rendered(luma, view.levels, view.shift);
    std::vector<DssExample> examples;
    const auto add = [&](const cv::Mat1b& levels) {
        const double mse =
            cv::norm(rendered(luma, levels, view.shift), ideal, cv::NORM_L2SQR) / static_cast<double>(luma.total());
        examples.push_back(
            {{dss_features(levels, {context.stop})}, 10 * std::log10(255 * 255 / (mse + least_mse)), view.scene});
    };
    add(view.levels);
    const DepthMap clean = DepthMap::from_stored(cv::Mat1f(view.levels), make_encoding(DepthKind::Level, 1, 8));
    cv::RNG random = seeded(seed);
    for (int kind = 0; kind < kinds; ++kind) {
        for (int step = 0; step < strengths; ++step) {
            const double strength = 0.1 + 0.9 * (step + random.uniform(0.0, 1.0)) / strengths;
            add(dss_levels(distorted(clean, {static_cast<Distortion>(kind), strength, seed}, step)));
        }
    }
    // How much a fault shows depends on the texture, which DSS does not see.
    double sum = 0;
    for (const DssExample& example : examples) sum += example.score;
    for (DssExample& example : examples) example.score += mean_label - sum / static_cast<double>(examples.size());
    return examples;
}

CleanView room(int seed, const Context& context) {
    const Scene scene = random_scene(seed);
    const View view = render(scene, scene.camera({640, 480}), 0, {context.stop});
    return {"room " + std::to_string(seed), *view.texture, dss_levels(*view.depth), -0.1F};
}

/// Both views of each scene, to be rendered half-way to the other.
void add_views(const Path& collection, std::vector<CleanView>& views) {
    std::error_code unreadable;
    std::vector<Path> folders(std::filesystem::directory_iterator(collection, unreadable), {});
    std::erase_if(folders, [](const Path& folder) { return !exists(folder / "filled_left.png"); });
    if (folders.empty()) throw InputError(collection, "it has no folder with a filled_left.png");
    std::ranges::sort(folders);
    for (const Path& folder : folders) {
        for (const std::string side : {"left", "right"}) {
            const InputSpec spec{.texture = folder / (side + ".png"), .depth = folder / ("filled_" + side + ".png")};
            const FramePtr frame = first_readable_frame(*open_input(spec));
            const DepthMap& depth = *frame->first().depth;
            if (depth.encoding.kind != DepthKind::Disparity || depth.encoding.bits != 8)
                throw InputError(spec.depth, "it must be 8-bit disparity, with a scene.json beside it");
            views.push_back({folder.filename(), *frame->first().texture, dss_levels(depth),
                             static_cast<float>((side == "left" ? -0.5 : 0.5) / depth.encoding.scale)});
        }
    }
}

}  // namespace

std::vector<DssExample> stand_in_examples(const std::vector<Path>& collections, int rooms, const Context& context) {
    std::vector<CleanView> views;
    for (const Path& collection : collections) add_views(collection, views);
    const auto real = static_cast<int>(views.size());
    std::vector<std::vector<DssExample>> of_view(real + rooms);
    parallel_blocks(real + rooms, 1, context, [&](int i, int) {
        of_view[i] = examples_of(i < real ? views[i] : room(i - real + 1, context), i, context);
    });
    std::vector<DssExample> all;
    for (const auto& examples : of_view) all.insert(all.end(), examples.begin(), examples.end());
    return all;
}

}  // namespace depthlens
