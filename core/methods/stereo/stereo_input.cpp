#include "core/methods/stereo/stereo_input.h"

#include <fmt/format.h>

#include "core/base/error.h"
#include "core/base/stage_cache.h"
#include "core/data/distance.h"
#include "core/methods/stereo/pair_check.h"

namespace depthlens {
namespace {

using namespace stereo;

std::shared_ptr<const Rectification> rectification_for(const MethodInput& input, const Context& context) {
    const Camera &first = input.frame.first().camera, &second = input.frame.view(1).camera;
    const cv::Size size = input.frame.first().texture->size();
    StageCache::Key key{"rectification", {}, {1.0 * size.width, 1.0 * size.height}};
    for (const Camera* camera : {&first, &second}) {
        std::vector<double>& numbers = key.options;
        numbers.insert(numbers.end(), {camera->fx, camera->fy, camera->cx, camera->cy});
        numbers.insert(numbers.end(), camera->distortion.begin(), camera->distortion.end());
        numbers.insert(numbers.end(), camera->camera_from_world.val, std::end(camera->camera_from_world.val));
    }
    return input.cache.get<Rectification>(
        key, [&] { return std::make_shared<Rectification>(first, second, size, context); });
}

void require_usable(const TexturePtr& side, double position, cv::Size size, std::string_view flag) {
    if (side->size() != size)
        throw InputError(fmt::format("the view of --{}-texture is {}x{}, but the first is {}x{}", flag, side->cols,
                                     side->rows, size.width, size.height));
    if (!(std::abs(position) >= 0.01 && std::abs(position) <= 100))
        throw InputError(fmt::format("--{}-position is {}, but must be 0.01 to 100 either side of 0", flag, position));
}

void add_warnings(StereoInput& prepared, const Context& context) {
    std::string_view name = "second", flag = "other";
    for (const SideView& side : prepared.views.sides) {
        const PairCheck check = check_pair(prepared.views.first, side, context);
        if (check.vertical_offset) {
            prepared.remarks.push_back(fmt::format(
                "The views look unrectified: points lie about {:.1f} px higher or lower in the {}. {} the calibration.",
                *check.vertical_offset, name, prepared.rectification ? "Check" : "Give"));
        }
        if (check.swapped) {
            prepared.remarks.push_back(
                fmt::format("The views look swapped: the {} seems to be on the other side. Exchange them, or give "
                            "--{}-position {}.",
                            name, flag, -side.position));
        }
        name = "third";
        flag = "third";
    }
}

DepthPtr as_depth(const cv::Mat1f& values, DepthKind kind) {
    return std::make_shared<DepthMap>(DepthMap::from_stored(values, make_encoding(kind)));
}

}  // namespace

StereoInput StereoInput::prepare(const MethodInput& input, int max_disparity, Denoiser denoiser,
                                 const Context& context) {
    const Frame& frame = input.frame;
    if (!frame.view(1).texture) throw InputError("stereo needs a second view (--other-texture)");
    const cv::Size size = frame.first().texture->size();
    const std::optional<double> position = frame.view(1).is_calibrated
                                               ? rectified_position(frame.first().camera, frame.view(1).camera)
                                               : frame.view(1).position;
    require_usable(frame.view(1).texture, position.value_or(1), size, "other");

    const auto denoised = [&](size_t view) {
        const double from = 0.25 * static_cast<double>(view);
        return *denoised_view(input, view, denoiser, context.part(from, from + 0.25));
    };

    StereoInput prepared;
    Views& views = prepared.views;
    views.first = denoised(0);
    views.sides = {{denoised(1), position.value_or(1)}};
    if (!position) {
        prepared.rectification = rectification_for(input, {context.stop});
        views.first = prepared.rectification->rectified(views.first, 0);
        views.sides[0].picture = prepared.rectification->rectified(views.sides[0].picture, 1);
        views.covered = prepared.rectification->covered(0);
        views.sides[0].covered = prepared.rectification->covered(1);
        if (frame.view(2).texture) prepared.remarks.emplace_back("The third view has no calibration, and is not used.");
        if (!frame.first().camera.in_metres)
            prepared.remarks.emplace_back("Depth is in the calibration's unit of length, which may not be metres.");
    } else if (frame.view(2).texture) {
        require_usable(frame.view(2).texture, frame.view(2).position, size, "third");
        views.sides.push_back({denoised(2), frame.view(2).position});
    }
    add_warnings(prepared, context);

    // Beyond this, every point has left the picture.
    const int widest = cvCeil(views.first.cols / std::abs(views.sides[0].position));
    prepared.max_disparity =
        std::min(max_disparity > 0 ? max_disparity : find_max_disparity(views, context.part(0.75, 1)), widest);
    return prepared;
}

cv::Mat1f StereoInput::true_disparity(const Frame& frame) const {
    if (!frame.truth()) throw InputError("a model from the truth needs the true depth (--truth)");
    const DepthMap& truth = *frame.truth();
    if (!rectification && truth.encoding.kind == DepthKind::Disparity) return truth.values();
    const Camera& camera = frame.first().camera;
    const auto law = known_law(truth.encoding, camera);
    if (law && rectification) return rectification->disparity_from(distances(truth, *law));
    const auto disparity_law = known_law(make_encoding(DepthKind::Disparity), camera);
    if (!law || !disparity_law)
        throw InputError("the truth cannot be turned into disparities; give it as disparity, or give the cameras");
    return cv::Mat1f(disparity_law->gain / distances(truth, *law) + disparity_law->offset);
}

MethodResult StereoInput::result_for(const Estimate& estimate) const {
    const auto layer_of = [&](const cv::Mat1f& disparity) {
        return LayerContent{.depth = rectification ? as_depth(rectification->depth_from(disparity), DepthKind::Depth)
                                                   : as_depth(disparity, DepthKind::Disparity)};
    };
    MethodResult result{.content = layer_of(estimate.disparity), .remarks = remarks};
    result.figures.push_back(
        {"max_disparity", "Range (px)", "The largest disparity that was tried.", 1.0 * max_disparity});
    if (!estimate.trusted.empty()) {
        ScalarMap filled = *ScalarMap::from_mask(~estimate.trusted);
        if (rectification) filled.values = rectification->unrectified(filled.values);
        result.figures.push_back({"filled_percent", "Filled (%)",
                                  "Pixels that no other view confirms, and that were filled in. Lower is better.",
                                  100 * cv::mean(filled.values)[0]});
        result.stages.push_back(
            {"occlusions", "Occluded or unsure", LayerContent{.map = std::make_shared<ScalarMap>(filled)}});
        result.stages.push_back({"matched", "Before filling", layer_of(estimate.matched)});
    }
    if (rectification) {
        const auto picture = [](const Texture& view) {
            return LayerContent{.picture = std::make_shared<Texture>(view)};
        };
        result.stages.push_back({"rectified-first", "First view, rectified", picture(views.first)});
        result.stages.push_back({"rectified-second", "Second view, rectified", picture(views.sides[0].picture)});
        result.stages.push_back({"rectified-disparity", "Disparity, rectified",
                                 LayerContent{.depth = as_depth(estimate.disparity, DepthKind::Disparity)}});
    }
    return result;
}

}  // namespace depthlens
