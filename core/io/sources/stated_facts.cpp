#include <fmt/format.h>

#include <map>

#include "core/io/sources/layouts/parts.h"
#include "core/io/sources/sidecars.h"

namespace depthlens {
namespace {

const RecordedStream* stream_with_camera(const Track* track) {
    return track && track->first().stream && track->first().stream->camera ? track->first().stream : nullptr;
}

/// In the frame of the first camera, where the recording relates the two.
Camera posed_from(const RecordedStream& first, const RecordedStream& other, std::vector<std::string>& notes) {
    Camera camera = other.camera.value();
    camera.camera_from_world =
        first.rig == other.rig ? motion_between(first.camera.value(), camera) : cv::Matx34d::eye();
    if (first.rig != other.rig)
        notes.push_back(
            fmt::format("The recording has no transform between {:.60} and {:.60}; give it with --depth-pose.",
                        first.rig, other.rig));
    return camera;
}

void take_recorded_cameras(const Track* depth, const Track* texture, const Track* other_texture, Sidecars& facts,
                           std::vector<std::string>& notes) {
    const RecordedStream *colour = stream_with_camera(texture), *measured = stream_with_camera(depth);
    const bool depth_serves = measured && (!texture || same_shape(measured->size, facts.hints.picture_size));
    const RecordedStream* first = colour ? colour : (depth_serves ? measured : nullptr);
    if (!first) return;
    facts.camera = {first->camera.value()};
    facts.camera->camera.camera_from_world = cv::Matx34d::eye();
    facts.is_usual_camera = false;
    facts.camera_note.clear();
    const Track* owner = colour ? texture : depth;
    const auto is_with_first = [&](const Track* track) {
        return stream_with_camera(track) && track->path() == owner->path();
    };
    if (colour && is_with_first(depth)) {
        facts.depth_camera = posed_from(*colour, *measured, notes);
        facts.is_stretched = true;  // as a portrait's is, whose two cameras are one
    }
    if (is_with_first(other_texture)) {
        const Camera other = posed_from(*first, *stream_with_camera(other_texture), notes);
        if (cv::norm(other.camera_from_world.col(3)) > 0) facts.other_camera = {other};
    }
    if (owner->is_one_file()) return;
    // A folder of photos, each with a camera of its own.
    facts.depth_camera.reset();
    facts.sizes_vary = true;
    facts.of_frame = [](const NumberedFile& picture) {
        const RecordingPtr photo = open_recording(picture.path);
        return FrameFacts{photo ? photo->streams[0].camera : std::nullopt};
    };
}

void take_description(const Track& depth, Sidecars& facts) {
    const auto& [description, path] = depth.description().value();
    facts.files.push_back(path);
    const std::optional<Camera>& camera =
        description.camera || description.frames.empty() ? description.camera : description.frames[0].camera;
    if (camera) {
        facts.camera = {*camera};
        facts.is_usual_camera = false;
        facts.camera_note = "The camera is the one that DepthLens saved with the depth.";
        facts.sizes_vary = facts.sizes_vary || !description.camera;
    }
    // A frame inside a video is known by its time, or else by its number.
    const auto key_of = [is_one_file = depth.is_one_file() && description.bytes](const NumberedFile& picture) {
        return std::pair(is_one_file ? "" : picture.path.filename().string(),
                         is_one_file ? picture.seconds.value_or(static_cast<double>(picture.number.value_or(0))) : 0);
    };
    std::map<std::pair<std::string, double>, FrameFacts> frames;
    for (const DepthDescription::Entry& frame : description.frames) {
        if (frame.pose || frame.camera)
            frames[key_of({frame.file, frame.number, frame.seconds})] = {frame.camera, frame.pose};
    }
    if (!frames.empty()) facts.of_frame = looked_up(frames, key_of);
}

}  // namespace

Sidecars stated_facts(const FirstPictures& pictures, const Track* depth, const Track* texture,
                      const Track* other_texture, std::vector<std::string>& notes) {
    const LayoutFacts layout = layout_facts(pictures, notes);
    Sidecars facts{.known = layout.known,
                   .hints = {pictures.size},
                   .of_frame = layout.of_frame,
                   .files = layout.files,
                   .camera_note = layout.note,
                   .is_usual_camera = layout.is_usual_camera,
                   .sizes_vary = layout.sizes_vary,
                   .is_stretched = layout.is_stretched};
    if (layout.camera) facts.camera = {*layout.camera};
    take_recorded_cameras(depth, texture, other_texture, facts, notes);
    if (depth && depth->description()) take_description(*depth, facts);
    return facts;
}

}  // namespace depthlens
