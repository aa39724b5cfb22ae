#include "core/io/cameras/readers.h"

#include "core/io/cameras/parts.h"

namespace depthlens::cameras {

Reading read_open3d(const Fields& fields) {
    const std::string prefix = fields.has("intrinsic.intrinsic_matrix") ? "intrinsic." : "";
    const Field* matrix = fields.find({prefix + "intrinsic_matrix"});
    if (matrix == nullptr) return std::nullopt;

    // Open3D lists its matrices by columns.
    CameraFile file{"Open3D camera"};
    const cv::Matx33d listed(matrix->numbers(9).data());
    const bool by_rows = listed(0, 2) != 0 && listed(2, 0) == 0;
    if (by_rows)
        file.notes.emplace_back("The matrix is read by rows, unlike Open3D's own: only so is it an intrinsic matrix.");
    CameraRecord record{pinhole(*matrix, by_rows ? listed : listed.t())};
    record.camera.size = size_of(fields[prefix + "width"], fields[prefix + "height"]);
    if (const Field* pose = fields.find({"extrinsic"}))
        record.camera.camera_from_world =
            motion_of(*pose, cv::Matx44d(pose->numbers(16).data()).t().get_minor<3, 4>(0, 0));
    if (const Field* scale = fields.find({"depth_scale"})) {
        if (scale->number() < 1e-9) scale->fail("this must be positive");
        record.kind = DepthKind::Depth;
        record.scale = scale->number();
    }
    file.records = {record};
    return file;
}

}  // namespace depthlens::cameras
