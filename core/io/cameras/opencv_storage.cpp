#include "core/io/cameras/readers.h"

#include <fmt/format.h>
#include <cmath>
#include "core/base/error.h"
#include "core/io/cameras/document.h"
#include "core/io/cameras/parts.h"

namespace depthlens::cameras {
namespace {

using Spellings = std::initializer_list<std::string_view>;

// The names are the writer's choice. These are from OpenCV's samples, its tutorials and its functions' parameters.
const Spellings lens_names{"camera_matrix",    "cameraMatrix",    "K",         "M",         "mtx",
                           "intrinsic_matrix", "intrinsicMatrix", "intrinsic", "intrinsics"};
const Spellings distortion_names{"distortion_coefficients",
                                 "distortion_coeffs",
                                 "distCoeffs",
                                 "dist_coeffs",
                                 "dist_coeff",
                                 "distortion",
                                 "dist",
                                 "D"};
const Spellings left_endings{"1", "_1", "L", "_L", "Left", "_left"},
    right_endings{"2", "_2", "R", "_R", "Right", "_right"};

/// The numbers of an opencv-matrix. A bare list counts too under a name that no other format has.
const Field* stored_matrix(const Fields& fields, Spellings names, Spellings endings = {""}, bool any_list = false) {
    for (const std::string_view stem : names) {
        for (const std::string_view ending : endings) {
            const std::string name = fmt::format("{}{}", stem, ending);
            if (fields.has(name + ".data")) return &fields[name + ".data"];
            if (fields.has(name) && (any_list || stem.starts_with("camera") || stem == "mtx")) return &fields[name];
        }
    }
    return nullptr;
}

cv::Size stored_size(const Fields& fields) {
    if (const Field* size = stored_matrix(fields, {"image_size", "imageSize", "cameraResolution"}, {""}, true))
        return size_of(*size);
    for (const auto& [width, height] :
         {std::pair{"image_width", "image_height"}, {"imageWidth", "imageHeight"}, {"width", "height"}}) {
        if (fields.has(width)) return size_of(fields[width], fields[height]);
    }
    return {};
}

std::optional<Camera> stored_lens(const Fields& fields, Spellings endings, std::vector<std::string>& notes) {
    const Field* matrix = stored_matrix(fields, lens_names, endings);
    if (matrix == nullptr) return std::nullopt;
    Camera camera = pinhole(*matrix);
    if (const Field* coefficients = stored_matrix(fields, distortion_names, endings, true)) {
        const Field* is_fisheye = fields.find({"fisheye_model"});
        const Field fisheye{.text = "fisheye"};
        set_distortion(camera, *coefficients, is_fisheye != nullptr && is_fisheye->truth() ? &fisheye : nullptr, notes);
    }
    return camera;
}

/// Q takes (x, y, disparity, 1) to (x - cx, y - cy, f, (cx - cx' - disparity) / Tx).
std::vector<Camera> pair_from_reprojection(const Field& field) {
    const cv::Matx44d q(field.numbers(16).data());
    if (std::abs(q(3, 2)) < 1e-12) field.fail("it gives no baseline");
    Camera left = pinhole(field, q(2, 3), q(2, 3), -q(0, 3), -q(1, 3)), right = left;
    right.camera_from_world(0, 3) = -1 / q(3, 2);
    right.cx += q(3, 3) / q(3, 2);
    return {left, right};
}

/// What stereoRectify gives, in the frame of the left camera as it stands. Empty if that is not there.
std::vector<Camera> rectified_pair(const Fields& fields) {
    const Field *p1 = stored_matrix(fields, {"P"}, left_endings), *p2 = stored_matrix(fields, {"P"}, right_endings);
    const Field *q = stored_matrix(fields, {"Q"}), *r1 = stored_matrix(fields, {"R"}, left_endings);
    if ((p1 == nullptr || p2 == nullptr) && q == nullptr) return {};
    std::vector<Camera> pair =
        p1 != nullptr && p2 != nullptr ? std::vector{projecting(*p1), projecting(*p2)} : pair_from_reprojection(*q);
    const double baseline = pair[0].camera_from_world(0, 3) - pair[1].camera_from_world(0, 3);
    for (Camera& camera : pair) {
        if (baseline > 0) camera.baseline = baseline;
        camera.disparity_offset = pair[1].cx - pair[0].cx;
        if (r1 != nullptr) camera.camera_from_world = composed(camera.camera_from_world, rotation_of(*r1));
    }
    pair[0].name = "rectified";
    pair[1].name = "rectified-right";
    return pair;
}

/// What stereoCalibrate gives: right-from-left.
std::optional<cv::Matx34d> stored_pose(const Fields& fields) {
    const Field *r = stored_matrix(fields, {"R"}, {""}, true), *t = stored_matrix(fields, {"T"}, {""}, true);
    if (r == nullptr || t == nullptr) return std::nullopt;
    return rigid_motion(rotation_of(*r).get_minor<3, 3>(0, 0), cv::Vec3d(t->numbers(3).data()));
}

/// OpenCV's stereo sample writes intrinsics.yml and extrinsics.yml. Empty if there is no such second file.
Path extrinsics_beside(const Path& path) {
    std::string name = path.filename().string();
    const size_t at = name.find("intrinsic");
    if (at == std::string::npos) return {};
    const Path other = path.parent_path() / name.replace(at, 2, "ex");
    std::error_code ignored;
    return std::filesystem::is_regular_file(other, ignored) ? other : Path();
}

std::vector<Camera> stereo_rig(Camera left, Camera right, const Fields& fields, std::vector<std::string>& notes) {
    left.name = "left";
    right.name = "right";
    const Path beside =
        stored_pose(fields) ? Path() : extrinsics_beside(*stored_matrix(fields, lens_names, left_endings)->file);
    const Document extrinsics = beside.empty() ? Document{fields, ""} : parse_document(beside, camera_text(beside));
    if (!extrinsics.fault.empty()) throw InputError(beside, extrinsics.fault);
    if (!beside.empty()) notes.push_back(fmt::format("The cameras' poses are from {}.", beside.filename().string()));
    if (const auto pose = stored_pose(extrinsics.fields))
        right.camera_from_world = *pose;
    else
        notes.emplace_back("The calibration has no R and T, so it does not say where the right camera stands.");
    std::vector<Camera> cameras = rectified_pair(extrinsics.fields);
    if (!cameras.empty()) notes.emplace_back("For pictures that are rectified already, add --camera-name rectified.");
    cameras.insert(cameras.begin(), {left, right});
    return cameras;
}

/// ROS has a camera_matrix too, without the type of its elements and with names of its own beside it.
bool is_left_to_ros(const Fields& fields) {
    if (fields.has("distortion_model") || fields.has("projection_matrix.data")) return true;
    if (stored_matrix(fields, {"camera_matrix"}) == nullptr || fields.has("camera_matrix.dt")) return false;
    const Field* distortion = stored_matrix(fields, distortion_names, {""}, true);
    return distortion == nullptr || distortion->name.starts_with("distortion_coefficients");
}

}  // namespace

Reading read_opencv_storage(const Fields& fields) {
    if (is_left_to_ros(fields)) return std::nullopt;
    CameraFile file{"OpenCV calibration"};
    const auto left = stored_lens(fields, left_endings, file.notes),
               right = stored_lens(fields, right_endings, file.notes);
    std::vector<Camera> cameras;
    if (left && right)
        cameras = stereo_rig(*left, *right, fields, file.notes);
    else if (const auto single = left ? left : stored_lens(fields, {""}, file.notes))
        cameras = {*single};
    else
        cameras = rectified_pair(fields);
    if (cameras.empty()) return std::nullopt;
    for (Camera& camera : cameras) {
        camera.size = stored_size(fields);
        file.records.push_back({camera});
    }
    return file;
}

}  // namespace depthlens::cameras
