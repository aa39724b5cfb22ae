#include "core/methods/coding/multiview/views.h"

#include <fmt/format.h>

#include "core/base/error.h"

namespace depthlens {
namespace {

ViewRig geometry_of(const Frame& frame, const DepthPtr& sample) {
    if (!frame.first().texture || !frame.first().depth || !frame.view(1).texture || !frame.view(1).depth) {
        throw InputError(
            "the multiview codec needs two views with depth: --texture, --depth, --other-texture and --other-depth; or "
            "try the demo 'multiview'");
    }
    return {frame, *sample, {}};
}

}  // namespace

ViewChange CodedRig::change(int from, double position) const {
    ViewChange change{position - views[from].position};
    if (focal_baseline <= 0) return change;
    change.cameras = {views[from].camera, camera_between(views[0].camera, views[1].camera, position), focal_baseline};
    // Version 1 keeps a lens's distortion for the user, but predicts without it.
    change.cameras->from.distortion.clear();
    change.cameras->to.distortion.clear();
    return change;
}

Texture view_between(const CodecView& base, const CodecView& other, const CodedRig& rig, int side, double position,
                     const Context& context) {
    return synthesize({base.picture, base.disparity, rig.change(0, position)},
                      SynthesisSource{other.picture, other.disparity, rig.change(side, position)}, {}, context)
        .picture;
}

ViewReader::ViewReader(const Frame& first, const DepthPtr& sample)
    : geometry_(geometry_of(first, sample)), remarks_(geometry_.remarks()) {
    const std::optional<double> second_position = geometry_.second_position();
    if (!second_position) throw InputError(remarks_.back() + " If the views are rectified, give --other-position");
    const std::optional<CameraPair> cameras = geometry_.from_first().cameras;
    if (cameras) rig_.focal_baseline = cameras->focal_baseline;
    const DepthEncoding& second = first.view(1).depth->encoding;
    add_view(cameras ? cameras->from : first.first().camera, 0, first.first().depth->encoding, geometry_.law());
    add_view(cameras ? geometry_.from_second().cameras->from : first.view(1).camera, *second_position, second,
             geometry_.second_law(second));
    if (!first.view(2).texture) return;
    if (!first.view(2).depth) {
        remarks_.emplace_back("The third view is not coded, as it has no depth (--third-depth).");
    } else if (cameras) {
        remarks_.emplace_back("The third view is not coded: it counts as rectified, and the other two are calibrated.");
    } else {
        add_view(first.first().camera, first.view(2).position, first.view(2).depth->encoding,
                 geometry_.second_law(first.view(2).depth->encoding));
    }
}

void ViewReader::add_view(Camera camera, double position, const DepthEncoding& encoding, const DistanceLaw& law) {
    for (const CodedCamera& view : rig_.views) {
        if (view.position == position)
            throw InputError("two views have one position; see --other-position and --third-position");
    }
    CodedCamera view{camera, position, encoding};
    // The file knows neither packings nor affine depth, which comes back as the inverse depth that was coded.
    view.encoding.packing = {};
    if (encoding.kind == DepthKind::Affine) view.encoding = make_encoding(DepthKind::Relative);
    if (view.encoding.is_integer() && view.encoding.invalid.value_or(0) < 0) view.encoding.invalid = 0;
    DistanceLaw along_axis = law;
    if (camera.level_axis && encoding.kind == DepthKind::Level && !law.assumed) {
        // Levels of the world's Z are not linear in disparity, so they come back as levels of the camera's.
        const ValueRange range = geometry_.disparity_range();
        view.camera.level_axis.reset();
        view.encoding = {
            .kind = DepthKind::Level,
            .scale = 257,
            .bits = 16,
            .range = DepthRange{geometry_.distance_of(range.high) / 2, geometry_.distance_of(range.low) * 2}};
        along_axis = known_law(view.encoding, view.camera).value();
    }
    view.offset = geometry_.pixels_of(0, along_axis);
    view.gain = geometry_.pixels_of(1, along_axis) - view.offset;
    rig_.views.push_back(view);
}

CodecViews ViewReader::views_of(const Frame& frame, int index) const {
    CodecViews views;
    for (size_t i = 0; i < rig_.views.size(); ++i) {
        const TexturePtr& picture = frame.view(i).texture;
        const DepthPtr& depth = frame.view(i).depth;
        if (!picture || !depth)
            throw InputError(
                fmt::format("frame {} lacks the colour or the depth of one view; leave it out with --frames", index));
        const cv::Mat1f disparity = i == 0 ? geometry_.disparity_of(*depth) : geometry_.second_disparity_of(*depth);
        views.push_back({*picture, warp_source(*picture, disparity, 1, 0).disparity});
    }
    return views;
}

}  // namespace depthlens
