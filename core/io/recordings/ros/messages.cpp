#include "core/io/recordings/ros/messages.h"

#include <opencv2/core/quaternion.hpp>

#include "core/io/formats/byte_reader.h"

namespace depthlens::ros {
namespace {

/// ROS 1 packs its fields. CDR aligns each number to its size, after four bytes that give the byte order.
class MessageReader {
public:
    MessageReader(Bytes message, Serialisation serialisation)
        : is_cdr_(serialisation == Serialisation::Cdr), bytes_(message) {
        if (!is_cdr_) return;
        const bool is_little = (bytes_.take(4)[1] & 1) != 0;
        bytes_ = ByteReader(message.subspan(4), is_little ? std::endian::little : std::endian::big);
    }

    template <class Number>
    Number number() {
        if (is_cdr_) bytes_.take(-bytes_.position() % sizeof(Number));
        return bytes_.number<Number>();
    }

    double real() {
        const auto value = number<double>();
        if (!(std::abs(value) < 1e12)) throw FormatError("a calibration holds a number that is not finite");
        return value;
    }

    int side() { return static_cast<int>(std::min<uint32_t>(number<uint32_t>(), 1 << 20)); }
    Bytes bytes() { return bytes_.take(number<uint32_t>()); }

    std::string text() {
        const Bytes letters = bytes();
        return {letters.begin(), std::ranges::find(letters.first(std::min<size_t>(letters.size(), 256)), 0)};
    }

    std::string frame() {
        const std::string name = text();
        return name.substr(name.starts_with('/') ? 1 : 0);
    }

    int64_t stamp() {
        if (!is_cdr_) number<uint32_t>();  // the sequence number
        const int64_t seconds = number<uint32_t>();
        return seconds * 1'000'000'000 + number<uint32_t>();
    }

    MessageHeader header() { return {stamp(), frame()}; }

    /// Nothing if its quaternion is no rotation.
    std::optional<cv::Matx34d> transform() {
        const cv::Vec3d translation{real(), real(), real()};
        const double x = real(), y = real(), z = real(), w = real();
        const cv::Quatd turn(w, x, y, z);
        if (std::abs(turn.norm() - 1) > 0.02) return std::nullopt;
        return rigid_motion(turn.toRotMat3x3(), translation);
    }

private:
    bool is_cdr_;
    ByteReader bytes_;
};

}  // namespace

int64_t stamp_of(Bytes message, Serialisation serialisation) {
    return MessageReader(message, serialisation).stamp();
}

ImageMessage read_image_message(Bytes message, const Topic& topic) {
    MessageReader reader(message, topic.serialisation);
    ImageMessage image{.header = reader.header(), .is_compressed = topic.type == MessageType::CompressedImage};
    if (!image.is_compressed) {
        image.height = reader.number<uint32_t>();
        image.width = reader.number<uint32_t>();
    }
    image.encoding = reader.text();
    if (!image.is_compressed) {
        image.is_big_endian = reader.number<uchar>() != 0;
        image.step = reader.number<uint32_t>();
    }
    image.data = reader.bytes();
    return image;
}

CameraInfo read_camera_info(Bytes message, Serialisation serialisation) {
    MessageReader reader(message, serialisation);
    CameraInfo info{reader.header()};
    info.size.height = reader.side();
    info.size.width = reader.side();
    info.model = reader.text();
    for (auto left = reader.number<uint32_t>(); left > 0; --left) info.distortion.push_back(reader.real());
    for (double& value : info.k.val) value = reader.real();
    for (int i = 0; i < 9; ++i) reader.real();  // the rectifying rotation, which the frames' poses include
    for (double& value : info.p.val) value = reader.real();
    for (int* value : {&info.binning.width, &info.binning.height, &info.region.x, &info.region.y, &info.region.height,
                       &info.region.width})
        *value = reader.side();
    return info;
}

std::vector<FrameLink> read_transforms(Bytes message, Serialisation serialisation) {
    MessageReader reader(message, serialisation);
    std::vector<FrameLink> links;
    for (auto left = reader.number<uint32_t>(); left > 0; --left) {
        const std::string parent = reader.header().frame, child = reader.frame();
        if (const auto motion = reader.transform()) links.push_back({parent, child, *motion});
    }
    return links;
}

cv::Matx34d read_transform(Bytes message, Serialisation serialisation) {
    if (const auto motion = MessageReader(message, serialisation).transform()) return *motion;
    throw FormatError("its quaternion is no rotation");
}

float read_float32(Bytes message, Serialisation serialisation) {
    return MessageReader(message, serialisation).number<float>();
}

}  // namespace depthlens::ros
