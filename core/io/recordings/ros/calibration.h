#pragma once

#include "core/io/recordings/recording.h"
#include "core/io/recordings/ros/messages.h"

namespace depthlens::ros {

using Topics = std::map<std::string, Topic>;

/// The cameras of a bag: from camera_info and tf, or from the topics in which a RealSense keeps them.
class Calibration {
public:
    /// A message that is damaged is left out, and `notes` says so.
    Calibration(const Topics& topics, std::vector<std::string>& notes);

    /// Gives the stream its camera, its rig and a RealSense's unit. `frame` is the one that its messages name.
    void describe(RecordedStream& stream, const std::string& frame) const;

private:
    const CameraInfo* info_for(const RecordedStream& stream, const std::string& frame) const;
    void take(const std::string& name, const Topic& topic);

    std::vector<std::string>& notes_;
    std::map<std::string, CameraInfo> infos_;         ///< by topic
    std::map<std::string, FrameLink> links_;          ///< by child
    std::map<std::string, float> units_, baselines_;  ///< metres, by the sensor's topic
};

}  // namespace depthlens::ros
