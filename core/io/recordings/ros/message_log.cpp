#include "core/io/recordings/ros/message_log.h"

#include <fmt/format.h>

namespace depthlens {

MessageType message_type_named(std::string name) {
    if (const size_t at = name.find("/msg/"); at != std::string::npos) name.erase(at, 4);
    constexpr std::pair<std::string_view, MessageType> known[] = {
        {"sensor_msgs/Image", MessageType::Image},
        {"sensor_msgs/CompressedImage", MessageType::CompressedImage},
        {"sensor_msgs/CameraInfo", MessageType::CameraInfo},
        {"tf2_msgs/TFMessage", MessageType::Transforms},
        {"tf/tfMessage", MessageType::Transforms},
        {"geometry_msgs/Transform", MessageType::Transform},
        {"std_msgs/Float32", MessageType::Float32}};
    for (const auto& [known_name, type] : known) {
        if (name == known_name) return type;
    }
    return MessageType::Other;
}

void Topic::add(const LoggedMessage& message) {
    if (type == MessageType::Other || serialisation == Serialisation::Other) return;
    // Calibrations are repeated, and the first ones serve.
    constexpr size_t enough = 200;
    if (type != MessageType::Image && type != MessageType::CompressedImage && messages.size() >= enough) return;
    if (messages.size() >= max_frames)
        throw FormatError(fmt::format("a topic has more than the limit of {} frames", max_frames));
    messages.push_back(message);
}

}  // namespace depthlens
