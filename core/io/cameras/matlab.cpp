#include "core/io/cameras/readers.h"

#include <algorithm>
#include "core/io/cameras/parts.h"

namespace depthlens::cameras {

Reading read_matlab(const Source& source) {
    const Fields fields = named_lines(source.path, source.text, "=", '%');
    std::vector<std::string> matrices = fields.names_starting("k_");
    if (fields.has("k")) matrices.insert(matrices.begin(), "k");
    std::erase_if(matrices, [&](const std::string& name) { return !fields[name].text.starts_with('['); });
    if (matrices.empty()) return std::nullopt;
    std::ranges::sort(matrices, {}, [&](const std::string& name) { return fields[name].line; });

    std::optional<DepthRange> range = source.hints.range;
    if (!range && (fields.has("Znear") || fields.has("Zfar")))
        range = range_of(fields["Znear"], fields["Znear"].number(), fields["Zfar"].number());
    CameraFile file{"MATLAB camera parameters"};
    for (const std::string& matrix : matrices) {
        CameraRecord record{pinhole(fields[matrix])};
        if (matrix.size() > 2) record.camera.name = matrix.substr(2);
        if (const Field* pose = fields.find({"Rt" + matrix.substr(1)})) {
            record.camera.camera_from_world = motion_of(*pose, cv::Matx34d(pose->numbers(12).data()));
            file.notes = {"Rt is taken as camera-from-world, as in the projection K [R t]; the file does not say."};
        }
        if (range) set_levels(record, range, source.hints.range_from_world_origin);
        file.records.push_back(record);
    }
    return file;
}

}  // namespace depthlens::cameras
