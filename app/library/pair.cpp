#include "app/library/depthlens/depthlens.h"

#include <fmt/format.h>
#include <opencv2/imgproc.hpp>

#include "app/library/conversions.h"
#include "core/geometry/registration.h"
#include "core/geometry/stretching.h"
#include "core/io/meaning/packing.h"
#include "core/io/sources/depth_camera.h"
#include "core/io/sources/input.h"
#include "core/pipeline/assessment.h"
#include "core/pipeline/catalogue.h"
#include "core/pipeline/remedies.h"
#include "core/pipeline/run_method.h"

namespace depthlens::v1 {
namespace {

constexpr std::pair<Kind, DepthKind> kinds[] = {{Kind::Depth, DepthKind::Depth},
                                                {Kind::Disparity, DepthKind::Disparity},
                                                {Kind::Level, DepthKind::Level},
                                                {Kind::Relative, DepthKind::Relative},
                                                {Kind::Affine, DepthKind::Affine}};

DepthMap map_from(cv::Size size, const std::vector<float>& depth, Kind kind) {
    if (depth.size() != static_cast<size_t>(size.area()))
        throw InputError(
            fmt::format("a {}x{} depth map has {} values, not {}", size.width, size.height, size.area(), depth.size()));
    const auto* known = std::ranges::find(kinds, kind, &std::pair<Kind, DepthKind>::first);
    if (known == std::end(kinds)) throw InputError("there is no such kind of depth");
    return map_of_kind(cv::Mat(depth, true).reshape(1, size.height), known->second);
}

TexturePtr texture_from(cv::Size size, const std::vector<uint8_t>& rgb) {
    if (const size_t bytes = size_t{3} * size.area(); rgb.size() != bytes)
        throw InputError(
            fmt::format("a {}x{} picture has {} colour bytes, not {}", size.width, size.height, bytes, rgb.size()));
    const auto texture = std::make_shared<Texture>();
    cv::cvtColor(cv::Mat(rgb).reshape(3, size.height), *texture, cv::COLOR_RGB2BGR);
    return texture;
}

Frame with_depth(Frame frame, DepthPtr depth) {
    frame.first().depth = std::move(depth);
    return frame;
}

EvaluationRequest alone(const Frame& frame) {
    return {.frame = std::make_shared<Frame>(frame)};
}

}  // namespace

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
        const cv::Size size = checked_size(width, height);
        return Pair(std::make_shared<Data>(
            Data{{.views = {{texture_from(size, rgb), std::make_shared<DepthMap>(map_from(size, depth, kind)),
                             depthlens::Camera::assume(size)}}}}));
    });
}

Pair Pair::from_cameras(const Camera& colour_camera, const std::vector<uint8_t>& rgb, const Camera& depth_camera,
                        const std::vector<float>& depth, Kind kind, const Pose& colour_from_depth) {
    return with_public_errors([&] {
        Frame frame;
        View& view = frame.first();
        view.camera = engine_camera(colour_camera);
        view.texture = texture_from(view.camera.size, rgb);
        const depthlens::Camera own = engine_camera(depth_camera);
        view.recorded = {std::make_shared<DepthMap>(map_from(own.size, depth, kind)), own};
        view.depth = std::make_shared<DepthMap>(stretched(*view.recorded.map, view.camera.size));
        const InputSpec spec{.colour_from_depth = cv::Matx34d(colour_from_depth.data())};
        if (const auto apart = separate_depth_camera(spec, {.depth_camera = own}, view.camera, own.size, frame.notes)) {
            view.recorded.camera = *apart;
            view.maps.push_back({.role = MapRole::Unregistered, .depth = view.depth});
            view.depth = std::make_shared<DepthMap>(registered_depth(view.recorded, view.camera));
        }
        return Pair(std::make_shared<Data>(Data{frame}));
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

std::vector<uint8_t> Pair::rgb() const {
    return with_public_errors([&] {
        cv::Mat rgb;
        cv::cvtColor(*data_->frame.first().texture, rgb, cv::COLOR_BGR2RGB);
        return row_by_row<uint8_t>(rgb.reshape(1));
    });
}

std::optional<Camera> Pair::camera() const {
    const depthlens::Camera& camera = data_->frame.first().camera;
    return camera.assumed ? std::nullopt : std::optional(public_camera(camera));
}

std::optional<double> Pair::seconds() const {
    return data_->frame.first().time;
}

std::vector<float> Pair::depth() const {
    return with_public_errors([&] { return row_by_row(plain_values(*data_->frame.first().depth)); });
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
        const Frame& frame = data_->frame;
        const MethodResultPtr result = run_method(chosen, {frame, frame.first().depth, detection, cache}, own);
        return Pair(std::make_shared<Data>(Data{with_depth(frame, result->content.depth)}));
    });
}

Verdict Pair::diagnose() const {
    return with_public_errors([&] {
        StageCache cache;
        return public_verdict(*verdict_of(depth_layer, alone(data_->frame), cache), data_->frame.size());
    });
}

Pair Pair::mended() const {
    return with_public_errors([&] {
        StageCache cache;
        EvaluationRequest request = alone(data_->frame);
        const LayerId last = mend_all(request.recipe, depth_layer, *verdict_of(depth_layer, request, cache));
        return Pair(std::make_shared<Data>(Data{with_depth(data_->frame, content_of(last, request, cache).depth)}));
    });
}

Alignment Pair::alignment(const Options& options) const {
    return with_public_errors([&] { return public_alignment(*run_alignment(alone(data_->frame), options)); });
}

Pair Pair::aligned(const Options& options) const {
    return with_public_errors([&] {
        const MethodResultPtr result = run_alignment(alone(data_->frame), options);
        return Pair(std::make_shared<Data>(Data{with_depth(data_->frame, result->content.depth)}));
    });
}

}  // namespace depthlens::v1
