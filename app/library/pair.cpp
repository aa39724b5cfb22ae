#include "app/library/depthlens/depthlens.h"

#include <fmt/format.h>
#include <opencv2/imgproc.hpp>

#include "core/io/meaning/packing.h"
#include "core/io/sources/input.h"
#include "core/pipeline/assessment.h"
#include "core/pipeline/catalogue.h"
#include "core/pipeline/run_method.h"

namespace depthlens::v1 {
namespace {

constexpr std::pair<Kind, DepthKind> kinds[] = {{Kind::Depth, DepthKind::Depth},
                                                {Kind::Disparity, DepthKind::Disparity},
                                                {Kind::Level, DepthKind::Level},
                                                {Kind::Relative, DepthKind::Relative},
                                                {Kind::Affine, DepthKind::Affine}};

/// No exception of the engine's or of OpenCV's leaves the library.
template <class Work>
auto with_public_errors(Work work) {
    try {
        return work();
    } catch (const std::exception& error) {
        throw Error(describe(error));
    }
}

void assign(const Options& options, const std::vector<OptionValues*>& tables) {
    for (const auto& option : options) {
        const auto owner =
            std::ranges::find_if(tables, [&](const OptionValues* table) { return table->has(option.first); });
        if (owner == tables.end()) throw InputError(fmt::format("there is no option '{}' here", option.first));
        (*owner)->parse(option.first, option.second);
    }
    for (const OptionValues* table : tables) table->validate();
}

template <class T>
std::vector<T> row_by_row(const cv::Mat_<T>& picture) {
    return {picture.begin(), picture.end()};
}

}  // namespace

struct Pair::Data {
    Frame frame;
};

Pair::Pair(std::shared_ptr<const Data> data) : data_(std::move(data)) {}

Pair Pair::open(const std::filesystem::path& texture, const std::filesystem::path& depth) {
    return with_public_errors([&] {
        if (texture.empty() || depth.empty()) throw InputError("a pair needs the paths of both its files");
        return Pair(std::make_shared<Data>(Data{*open_files({.texture = texture, .depth = depth})->frame(0, {})}));
    });
}

Pair Pair::from_memory(int width, int height, const std::vector<uint8_t>& rgb, const std::vector<float>& depth,
                       Kind kind) {
    return with_public_errors([&] {
        const auto pixels = static_cast<size_t>(checked_size(width, height).area());
        if (rgb.size() != 3 * pixels || depth.size() != pixels) {
            throw InputError(fmt::format("a {}x{} pair has {} colour bytes and {} depths, not {} and {}", width, height,
                                         3 * pixels, pixels, rgb.size(), depth.size()));
        }
        const auto* known = std::ranges::find(kinds, kind, &std::pair<Kind, DepthKind>::first);
        if (known == std::end(kinds)) throw InputError("there is no such kind of depth");
        const auto texture = std::make_shared<Texture>();
        cv::cvtColor(cv::Mat(rgb).reshape(3, height), *texture, cv::COLOR_RGB2BGR);
        const DepthMap map = map_of_kind(cv::Mat(depth, true).reshape(1, height), known->second);
        return Pair(std::make_shared<Data>(
            Data{{.views = {{texture, std::make_shared<DepthMap>(map), Camera::assume(map.size())}}}}));
    });
}

int Pair::width() const {
    return data_->frame.size().width;
}

int Pair::height() const {
    return data_->frame.size().height;
}

Kind Pair::kind() const {
    return std::ranges::find(kinds, data_->frame.first().depth->encoding.kind, &std::pair<Kind, DepthKind>::second)
        ->first;
}

std::vector<float> Pair::depth() const {
    return with_public_errors([&] {
        const DepthMap& map = *data_->frame.first().depth;
        const double gain = kind() == Kind::Level ? 255 * map.encoding.scale / map.encoding.full_scale() : 1;
        const double shift = kind() == Kind::Affine ? map.encoding.packing.offset / map.encoding.scale : 0;
        return row_by_row<float>(map.values() * gain - shift);
    });
}

std::vector<std::string> Pair::notes() const {
    return data_->frame.notes;
}

BadPixels Pair::find_bad_pixels(const Options& options) const {
    return with_public_errors([&] {
        Recipe recipe;
        Options numbers = options;
        if (const auto detector = numbers.extract("detector")) recipe.detector = &detector_named(detector.mapped());
        std::vector<OptionValues*> tables;
        for (auto& [detector, settings] : recipe.detector_settings) tables.push_back(&settings);
        assign(numbers, tables);
        StageCache cache;
        const AssessmentPtr found =
            assess(data_->frame, data_->frame.first().depth, recipe, cache, {}, Thoroughness::DrawnOnly);
        return BadPixels{found->rate().bad_pixels, found->rate().all, found->rate().boundary, row_by_row(found->bad())};
    });
}

Pair Pair::refined(const std::string& method, const Options& options) const {
    return with_public_errors([&] {
        const Method& chosen = method_named(method);
        if (chosen.group != MethodGroup::Refine) throw InputError(fmt::format("'{}' does not refine depth", method));
        OptionValues own = chosen.defaults, detection = bpr_option_table().values();
        assign(options, {&own, &detection});
        StageCache cache;
        Frame frame = data_->frame;
        frame.first().depth = run_method(chosen, {frame, frame.first().depth, detection, cache}, own)->content.depth;
        return Pair(std::make_shared<Data>(Data{frame}));
    });
}

}  // namespace depthlens::v1
