#pragma once

#include <optional>

#include "core/data/camera.h"
#include "core/io/recordings/ros/message_log.h"

namespace depthlens::ros {

// ROS's messages, from either serialisation. Each reader throws FormatError.

struct MessageHeader {
    int64_t nanoseconds = 0;  ///< when the sensor took it
    std::string frame;        ///< without a leading slash
};

/// What is needed for `stamp_of`.
inline constexpr uint64_t stamp_bytes = 12;
int64_t stamp_of(Bytes message, Serialisation serialisation);

/// An Image or a CompressedImage. It points into the message.
struct ImageMessage {
    MessageHeader header;
    std::string encoding;  ///< a compressed one's format
    bool is_compressed = false;
    uint32_t width = 0, height = 0, step = 0;
    bool is_big_endian = false;
    Bytes data;
};

ImageMessage read_image_message(Bytes message, const Topic& topic);

struct CameraInfo {
    MessageHeader header;
    cv::Size size;
    std::string model;
    std::vector<double> distortion;
    cv::Matx33d k;
    cv::Matx34d p;
    cv::Size binning;
    cv::Rect region;
};

CameraInfo read_camera_info(Bytes message, Serialisation serialisation);

struct FrameLink {
    std::string parent, child;
    cv::Matx34d parent_from_child;
};

std::vector<FrameLink> read_transforms(Bytes message, Serialisation serialisation);
cv::Matx34d read_transform(Bytes message, Serialisation serialisation);
float read_float32(Bytes message, Serialisation serialisation);

}  // namespace depthlens::ros
