#include "core/io/cameras/azure_kinect.h"

#include <fmt/format.h>

#include "core/base/error.h"
#include "core/io/cameras/document.h"
#include "core/io/cameras/parts.h"

namespace depthlens {
namespace {

Camera kinect_camera_in(const cameras::Fields& fields, KinectCamera which, cv::Size size) {
    using namespace cameras;
    std::string prefix;
    for (int i = 0; prefix.empty(); ++i) {
        const std::string tried = fmt::format("CalibrationInformation.Cameras.{}.", i);
        if (fields[tried + "Purpose"].text.ends_with(which == KinectCamera::Depth ? "Depth" : "PhotoVideo"))
            prefix = tried;
    }
    // cx, cy, fx, fy as shares of the whole sensor; k1 to k6; the centre of distortion; p2, p1.
    const Field& lens = fields[prefix + "Intrinsics.ModelParameters"];
    std::vector<double> p = lens.numbers();
    if (p.size() < 14) lens.fail("14 numbers are needed");
    // Each mode bins the sensor and crops it. The depth's narrow view begins at row 180 of 1024, above the middle.
    const cv::Size2d sensor = size_of(fields[prefix + "SensorWidth"], fields[prefix + "SensorHeight"]);
    const bool is_narrow = which == KinectCamera::Depth && size.width * 9 == size.height * 10;
    const double width = is_narrow ? size.width * 1.6 : size.width, height = width / sensor.aspectRatio();
    const double left = (width - size.width) / 2, top = is_narrow ? height * 180 / 1024 : (height - size.height) / 2;
    Camera camera = pinhole(lens, p[2] * width, p[3] * height, p[0] * width - left - 0.5, p[1] * height - top - 0.5);
    camera.size = size;
    camera.distortion = {p[4], p[5], p[13], p[12], p[6], p[7], p[8], p[9]};
    const Field& rotation = fields[prefix + "Rt.Rotation"];
    camera.camera_from_world =
        motion_of(rotation, rigid_motion(cv::Matx33d(rotation.numbers(9).data()),
                                         cv::Vec3d(fields[prefix + "Rt.Translation"].numbers(3).data())));
    camera.in_metres = true;
    return camera;
}

}  // namespace

Camera kinect_camera(const Path& path, std::string_view calibration, KinectCamera which, cv::Size size) {
    const cameras::Document document = cameras::parse_document(path, calibration.substr(0, calibration.find('\0')));
    if (!document.fault.empty()) throw InputError(path, "its calibration: " + document.fault);
    return kinect_camera_in(document.fields, which, size);
}

}  // namespace depthlens
