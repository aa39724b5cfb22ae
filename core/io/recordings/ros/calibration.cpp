#include "core/io/recordings/ros/calibration.h"

#include <fmt/format.h>

#include <algorithm>

#include "core/base/text.h"
#include "core/io/cameras/sensor_region.h"
#include "core/io/meaning/name_roles.h"

namespace depthlens::ros {
namespace {

std::string parent_of(const std::string& topic) {
    return topic.substr(0, topic.find('/') == std::string::npos ? 0 : topic.rfind('/'));
}

Camera camera_of(const CameraInfo& info, const RecordedStream& stream, std::vector<std::string>& notes) {
    const bool is_rectified = has_word(stream.name, {"rect", "rectified"}) && info.p(0, 0) > 0 && info.p(1, 1) > 0;
    const cv::Matx33d k = is_rectified ? info.p.get_minor<3, 3>(0, 0) : info.k;
    Camera camera{.size = info.size, .fx = k(0, 0), .fy = k(1, 1), .cx = k(0, 2), .cy = k(1, 2), .in_metres = true};
    if (is_rectified && info.p(0, 3) != 0) {
        camera.camera_from_world(0, 3) = info.p(0, 3) / k(0, 0);
        camera.baseline = std::abs(info.p(0, 3) / k(0, 0));
    }
    if (!is_rectified) camera.distortion = info.distortion;
    if (has_word(info.model, {"equidistant", "fisheye", "kannala", "ftheta", "theta"}) && camera.is_distorted()) {
        notes.push_back(fmt::format("{}: lens distortion is ignored, as the model \"{:.40}\" is not supported.",
                                    stream.name, info.model));
        camera.distortion.clear();
    }
    return as_delivered(camera, info.region, info.binning).resized(stream.size);
}

}  // namespace

Calibration::Calibration(const Topics& topics, std::vector<std::string>& notes) : notes_(notes) {
    // What never changes comes first, as the first link of a frame stands.
    for (const bool is_static : {true, false}) {
        for (const auto& [name, topic] : topics) {
            try {
                if (!topic.messages.empty() && name.ends_with("static") == is_static) take(name, topic);
            } catch (const FormatError& error) {
                notes.push_back(fmt::format("Not used: {}: {}.", name, error.what()));
            }
        }
    }
}

void Calibration::take(const std::string& name, const Topic& topic) {
    const auto first = [&] { return topic.messages[0].log->read(topic.messages[0]); };
    if (topic.type == MessageType::CameraInfo) {
        const CameraInfo info = read_camera_info(first(), topic.serialisation);
        if (info.k(0, 0) > 1e-3 && info.k(1, 1) > 1e-3) infos_[name] = info;  // zeros mean "not calibrated"
    } else if (topic.type == MessageType::Transforms) {
        for (const LoggedMessage& message : topic.messages) {
            if (!name.ends_with("static") && message.nanoseconds / 2 - topic.messages[0].nanoseconds / 2 > 500'000'000)
                break;
            for (const FrameLink& link : read_transforms(message.log->read(message), topic.serialisation))
                links_.try_emplace(link.child, link);
        }
    } else if (const size_t at = name.rfind("/tf/"); topic.type == MessageType::Transform && at != std::string::npos) {
        // A RealSense's /device_0/sensor_1/Color_0/tf/0 takes the points of group 0 to that stream.
        const std::string stream = name.substr(0, at), group = parent_of(parent_of(stream)) + name.substr(at);
        links_.try_emplace(stream,
                           FrameLink{group, stream, inverse_motion(read_transform(first(), topic.serialisation))});
    } else if (topic.type == MessageType::Float32 &&
               (name.ends_with("/option/Depth Units/value") || name.ends_with("/option/Depth_Units/value"))) {
        if (const float unit = read_float32(first(), topic.serialisation); unit > 1e-9F && unit <= 1)
            units_[name.substr(0, name.rfind("/option/"))] = unit;
    } else if (topic.type == MessageType::Float32 &&
               (name.ends_with("/option/Stereo Baseline/value") || name.ends_with("/option/Stereo_Baseline/value"))) {
        if (const float millimetres = read_float32(first(), topic.serialisation); millimetres > 1 && millimetres < 1e4F)
            baselines_[name.substr(0, name.rfind("/option/"))] = millimetres / 1000;
    }
}

const CameraInfo* Calibration::info_for(const RecordedStream& stream, const std::string& frame) const {
    // It lies beside the picture's topic, which a transport's name may follow.
    const std::string beside = parent_of(stream.name), above = parent_of(beside);
    const bool has_transport = to_lower(stream.name.substr(beside.size())).starts_with("/compressed");
    for (const std::string& name : {stream.name + "/camera_info", (has_transport ? above : beside) + "/camera_info",
                                    above + "/info/camera_info"}) {
        if (const auto found = infos_.find(name); found != infos_.end()) return &found->second;
    }
    const auto found = std::ranges::find_if(infos_, [&](const auto& entry) {
        return !frame.empty() && entry.second.header.frame == frame && entry.second.size == stream.size;
    });
    return found == infos_.end() ? nullptr : &found->second;
}

void Calibration::describe(RecordedStream& stream, const std::string& frame) const {
    const std::string realsense_stream = parent_of(parent_of(stream.name));
    if (const auto unit = units_.find(parent_of(realsense_stream));
        unit != units_.end() && stream.content == StreamContent::Depth) {
        // The unit is a float, in which 0.001 is not exact.
        stream.known = {DepthKind::Depth, parse_number(fmt::format("{:.6g}", 1 / unit->second))};
        stream.known.reason = "the recording says so";
    }
    const CameraInfo* info = info_for(stream, frame);
    if (!info) return;
    Camera& camera = stream.camera.emplace(camera_of(*info, stream, notes_));
    if (const auto baseline = baselines_.find(parent_of(realsense_stream));
        baseline != baselines_.end() && stream.content == StreamContent::Depth)
        std::tie(camera.baseline, camera.in_metres) = std::pair(baseline->second, true);
    stream.rig = links_.contains(realsense_stream) ? realsense_stream : (frame.empty() ? info->header.frame : frame);
    // P places a right camera in the left one's frame. Some drivers give it a frame of its own too, which counts
    // instead.
    const bool is_left_frame = std::ranges::any_of(infos_, [&](const auto& other) {
        return other.second.p(0, 3) == 0 && other.second.header.frame == stream.rig;
    });
    if (!is_left_frame && links_.contains(stream.rig)) camera.camera_from_world = cv::Matx34d::eye();
    constexpr int deepest = 64;  // ends a circle
    for (int depth = 0; depth < deepest && links_.contains(stream.rig); ++depth) {
        const FrameLink& link = links_.at(stream.rig);
        camera.camera_from_world = composed(camera.camera_from_world, inverse_motion(link.parent_from_child));
        stream.rig = link.parent;
    }
}

}  // namespace depthlens::ros
