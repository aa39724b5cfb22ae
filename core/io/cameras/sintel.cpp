#include "core/io/cameras/readers.h"

#include <fmt/format.h>
#include <array>
#include <bit>
#include "core/io/cameras/parts.h"

namespace depthlens::cameras {
namespace {

constexpr std::string_view tag = "PIEH";
constexpr size_t number_count = 9 + 12, file_length = tag.size() + 8 * number_count;

}  // namespace

bool is_sintel(const Path& path) {
    const std::vector<unsigned char> bytes = read_file(path, 0, file_length + 1);
    if (bytes.size() < tag.size() || !std::equal(tag.begin(), tag.end(), bytes.begin())) return false;
    // Sintel's depth and flow files have the same tag.
    const std::string extension = extension_of(path);
    return extension == ".cam" || (bytes.size() == file_length && extension != ".dpt" && extension != ".flo");
}

Reading read_sintel(const Path& path) {
    if (!is_sintel(path)) return std::nullopt;
    const Field where{&path};
    const std::vector<unsigned char> bytes = read_file(path, 0, file_length + 1);
    if (bytes.size() != file_length)
        where.fail(fmt::format("a Sintel camera file has {} bytes, and this does not", file_length));
    std::array<double, number_count> numbers{};
    for (size_t i = 0; i < number_count; ++i) {
        uint64_t bits = 0;
        for (size_t k = 0; k < 8; ++k) bits |= uint64_t{bytes[tag.size() + 8 * i + k]} << (8 * k);
        numbers[i] =
            Field{&path, 0, fmt::format("number {}", i + 1), fmt::to_string(std::bit_cast<double>(bits))}.number();
    }
    Camera camera = pinhole(where, cv::Matx33d(numbers.data()));
    camera.camera_from_world = motion_of(where, cv::Matx34d(&numbers[9]));
    camera.in_metres = true;
    return CameraFile{"Sintel camera", {{.camera = camera, .kind = DepthKind::Depth}}};
}

}  // namespace depthlens::cameras
