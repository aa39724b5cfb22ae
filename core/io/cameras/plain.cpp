#include <fmt/format.h>

#include "core/io/cameras/readers.h"

#include <algorithm>

#include "core/base/text.h"
#include "core/io/cameras/parts.h"

namespace depthlens::cameras {
namespace {

/// The group, such as "camera.", in which one of these names stands: the top level, else a colour camera's, else the
/// first.
std::optional<std::string> group_with(const Fields& fields, std::initializer_list<std::string_view> names) {
    std::vector<std::string> groups;
    for (const std::string& name : fields.names_starting("")) {
        const size_t start = name.rfind('.') + 1;
        if (std::ranges::count(names, name.substr(start)) > 0) groups.push_back(name.substr(0, start));
    }
    const auto rank = [](const std::string& group) {
        return std::pair(!group.empty(),
                         group.find("color") == std::string::npos && group.find("rgb") == std::string::npos);
    };
    return groups.empty() ? std::nullopt : std::optional(std::ranges::min(groups, {}, rank));
}

/// The first of these names in the group, or else at the top level.
const Field* find_in(const Fields& fields, const std::string& group, std::initializer_list<const char*> names) {
    for (const std::string& prefix : {group, std::string()}) {
        for (const char* name : names) {
            if (const Field* field = fields.find({prefix + name})) return field;
        }
    }
    return nullptr;
}

/// What programs say beside the lens: the size, the depth's unit and the pose.
CameraRecord with_surroundings(const Fields& fields, const std::string& group, const Camera& lens) {
    CameraRecord record{lens};
    for (const auto& [width, height] :
         {std::pair{"xres", "yres"}, {"w", "h"}, {"image_width", "image_height"}, {"width", "height"}}) {
        if (const Field* found = find_in(fields, group, {width}))
            record.camera.size = size_of(*found, fields[fields.has(group + width) ? group + height : height]);
    }
    if (const Field* name = fields.find({"camera_name", "name"})) record.camera.name = name->text;
    const Field* scale = find_in(fields, group,
                                 {"depth_scale", "png_depth_scale", "depth_factor", "depth_unit", "depth_units",
                                  "DepthMapFactor", "RGBD.DepthMapFactor"});
    if (!scale && group == "camera.") scale = fields.find({"camera.scale"});
    if (const double number = scale ? parse_number(scale->text).value_or(0) : 0; number >= 1e-9 && number <= 1e9) {
        // The one name stands for units in a metre, for millimetres in a unit, and for metres in a unit.
        record.kind = DepthKind::Depth;
        record.scale = number > 10 ? number : parse_number(fmt::format("{:.6g}", (number > 0.01 ? 1000 : 1) / number));
    }
    if (const Field* pose = fields.find({"camera2world_pose.data"}))
        record.camera.camera_from_world = inverse_motion(motion_of(*pose, cv::Matx34d(pose->numbers(16).data())));
    return record;
}

}  // namespace

Reading read_plain(const Fields& fields) {
    const std::optional<std::string> group = group_with(fields, {"fx", "f_u", "fl_x"});
    if (!group || (!group->empty() && !find_in(fields, *group, {"fy", "f_v", "fl_y"}))) return std::nullopt;
    const auto field = [&](std::initializer_list<const char*> names) -> const Field& {
        const Field* found = find_in(fields, *group, names);
        return found ? *found : fields[*group + *names.begin()];
    };
    const Field& fx = field({"fx", "f_u", "fl_x"});
    const double centre = fields.has(*group + "fl_x") ? 0.5 : 0;  // NeRF's tools have the corner of the picture at 0
    Camera camera = pinhole(fx, fx.number(), field({"fy", "f_v", "fl_y"}).number(),
                            field({"cx", "ppx", "pp_x", "u0"}).number() - centre,
                            field({"cy", "ppy", "pp_y", "v0"}).number() - centre);
    if (fields.has(*group + "k1") && fields.has(*group + "k2")) {
        for (const char* name : {"k1", "k2", "p1", "p2", "k3"})
            camera.distortion.push_back(fields.has(*group + name) ? fields[*group + name].number() : 0);
    }
    return CameraFile{"Plain intrinsics", {with_surroundings(fields, *group, camera)}};
}

Reading read_named_matrix(const Fields& fields) {
    const std::optional<std::string> group =
        group_with(fields, {"k", "cam_k", "intrinsic", "intrinsics", "camera_intrinsics"});
    const Field* matrix =
        group ? find_in(fields, *group, {"K", "cam_K", "intrinsic", "intrinsics", "camera_intrinsics"}) : nullptr;
    if (!matrix || split(matrix->text).size() != 9) return std::nullopt;
    if (matrix->numbers(9)[0] < 1.5) return std::nullopt;
    return CameraFile{"Intrinsic matrix", {with_surroundings(fields, *group, pinhole(*matrix))}};
}

}  // namespace depthlens::cameras
