#include "core/io/writers/ply_file.h"

#include <fmt/format.h>

#include <bit>

#include "core/base/error.h"

namespace depthlens {

void write_ply(const Path& path, const PointCloud& cloud, std::string_view remark) {
    if (extension_of(path) != ".ply") throw InputError(path, "a cloud is written as PLY; end its name in .ply");
    std::string bytes = fmt::format(
        "ply\nformat binary_{}_endian 1.0\ncomment DepthLens: {}\nelement vertex {}\nproperty float x\nproperty float "
        "y\n"
        "property float z\nproperty uchar red\nproperty uchar green\nproperty uchar blue\n",
        std::endian::native == std::endian::little ? "little" : "big", remark, cloud.points.size());
    if (!cloud.triangles.empty())
        bytes += fmt::format("element face {}\nproperty list uchar int vertex_indices\n", cloud.triangles.size());
    bytes += "end_header\n";
    const auto append = [&bytes](const auto& values) {
        bytes.append(reinterpret_cast<const char*>(values.val), sizeof values.val);
    };
    for (size_t i = 0; i < cloud.points.size(); ++i) {
        append(cloud.points[i]);
        append(cloud.colours[i]);
    }
    for (const cv::Vec3i& triangle : cloud.triangles) {
        bytes += '\3';
        append(triangle);
    }
    write_file(path, bytes);
}

}  // namespace depthlens
