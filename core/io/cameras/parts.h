#pragma once

#include "core/io/cameras/camera_file.h"
#include "core/io/cameras/fields.h"

namespace depthlens::cameras {

// The parts of a camera, checked. `where` is the field that an error names.

inline constexpr int largest_side = 1 << 20;

Camera pinhole(const Field& where, const cv::Matx33d& k);
Camera pinhole(const Field& where, double fx, double fy, double cx, double cy);
Camera pinhole(const Field& matrix_by_rows);

/// A rectified camera, from P = K [I t] by rows.
Camera projecting(const Field& projection);

/// [R 0], from nine numbers by rows.
cv::Matx34d rotation_of(const Field& matrix);

/// [R t] with R made exactly a rotation; an R that is far from one is refused.
cv::Matx34d motion_of(const Field& where, const cv::Matx34d& motion);

cv::Size size_of(const Field& width, const Field& height);
cv::Size size_of(const Field& width_and_height);

/// Near and far must have one sign, which is kept.
DepthRange range_of(const Field& where, double z_near, double z_far);

/// Sets the record's kind and range, and turns its camera, which has the file's frames, to face the scene.
/// A level gives Z of the world if `from_world_origin`, else of the camera.
void set_levels(CameraRecord& record, const std::optional<DepthRange>& range, bool from_world_origin);

/// Keeps coefficients that follow OpenCV's standard model, and leaves a note about others.
void set_distortion(Camera& camera, const Field& coefficients, const Field* model, std::vector<std::string>& notes);

}  // namespace depthlens::cameras
