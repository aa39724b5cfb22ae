#include "core/io/recordings/photos/portrait.h"

#include <cmath>

#include "core/base/error.h"
#include "core/base/text.h"

namespace depthlens {
namespace {

constexpr std::string_view apple_pixels = "pixeldatainfo/1.0", apple_depth = "depthData/1.0",
                           google_depth = "/depthmap", google_lens = "/imagingmodel";

/// Levels that run evenly from one distance to another.
KnownEncoding distance_levels(std::optional<double> nearest, std::optional<double> farthest, int bits,
                              const std::string& reason) {
    if (!(nearest >= 0.0 && farthest > nearest) || bits == 0) return {.kind = DepthKind::Affine, .reason = reason};
    const double per_metre = (std::ldexp(1.0, bits) - 1) / (*farthest - *nearest);
    return {.kind = DepthKind::Depth,
            .scale = per_metre,
            .invalid = NAN,
            .reason = reason,
            .packing = Packing{.offset = *nearest * per_metre}};
}

/// A camera of the sensor's rows and columns, for the photo as EXIF turns it.
Camera turned(Camera camera, int orientation) {
    if (orientation >= 5) {
        std::swap(camera.size.width, camera.size.height);
        std::swap(camera.fx, camera.fy);
        std::swap(camera.cx, camera.cy);
    }
    const int mirror = (orientation - 1) % 4;
    if (mirror == 1 || mirror == 2) camera.cx = camera.size.width - 1 - camera.cx;
    if (mirror == 2 || mirror == 3) camera.cy = camera.size.height - 1 - camera.cy;
    return camera;
}

std::optional<Camera> calibrated_camera(const Xmp& xmp, cv::Size stored_size) {
    const auto is_side = [](std::optional<double> side) { return side >= 1.0 && side <= max_side; };
    const auto width = xmp.number(apple_depth, "IntrinsicMatrixReferenceWidth"),
               height = xmp.number(apple_depth, "IntrinsicMatrixReferenceHeight");
    if (is_side(width) && is_side(height)) {
        try {
            // By columns, with the corner of the picture at 0.
            const std::vector<double> k = parse_numbers("K", xmp.text(apple_depth, "IntrinsicMatrix"), 9);
            return Camera{.size = {static_cast<int>(*width), static_cast<int>(*height)},
                          .fx = k[0],
                          .fy = k[4],
                          .cx = k[6] - 0.5,
                          .cy = k[7] - 0.5};
        } catch (const InputError&) {
            return std::nullopt;
        }
    }
    const auto fx = xmp.number(google_lens, "FocalLengthX"), fy = xmp.number(google_lens, "FocalLengthY");
    if (!fx || !fy) return std::nullopt;
    // Dynamic Depth counts focal lengths in the longer side, and the centre in each side. Some phones write pixels.
    const double side = *fx < 20 ? std::max(stored_size.width, stored_size.height) : 1;
    const auto centre = [&](const char* name, int length) {
        const double value = xmp.number(google_lens, name).value_or(0.5);
        return (value < 2 ? value * length : value) - 0.5;
    };
    return Camera{.size = stored_size,
                  .fx = *fx * side,
                  .fy = *fy * side,
                  .cx = centre("PrincipalPointX", stored_size.width),
                  .cy = centre("PrincipalPointY", stored_size.height)};
}

}  // namespace

KnownEncoding disparity_levels(std::optional<double> lowest, std::optional<double> highest, const std::string& reason) {
    if (!(lowest > 1e-9 && highest > lowest)) return {.kind = DepthKind::Relative, .reason = reason};
    return {.kind = DepthKind::Level, .range = DepthRange{1 / *highest, 1 / *lowest}, .reason = reason};
}

bool describes_apple_depth(const Xmp& xmp) {
    const std::string_view type = xmp.text(apple_pixels, "AuxiliaryImageType");
    return type == "disparity" || type == "depth";
}

KnownEncoding apple_encoding(const Xmp& xmp) {
    const auto lowest = xmp.number(apple_pixels, "FloatMinValue"), highest = xmp.number(apple_pixels, "FloatMaxValue");
    const std::string reason = "the photo says so";
    return xmp.text(apple_pixels, "AuxiliaryImageType") == "depth" ? distance_levels(lowest, highest, 8, reason)
                                                                   : disparity_levels(lowest, highest, reason);
}

bool describes_google_depth(const Xmp& xmp) {
    return !xmp.text(google_depth, "Data").empty() || !xmp.text(google_depth, "DepthURI").empty();
}

KnownEncoding google_encoding(const Xmp& xmp, int bits) {
    const auto in_metres = [&](const char* name) {
        const std::optional<double> number = xmp.number(google_depth, name);
        return number && xmp.text(google_depth, "Units") == "mm" ? *number / 1000 : number;
    };
    const auto nearest = in_metres("Near"), farthest = in_metres("Far");
    const std::string reason = "the photo says so";
    KnownEncoding known;
    if (to_lower(xmp.text(google_depth, "Format")) == "rangelinear") {
        known = distance_levels(nearest, farthest, bits, reason);
    } else {
        // RangeInverse is MPEG's law from the other end: 0 is near.
        known = nearest > 0.0 && farthest > nearest ? disparity_levels(1 / *farthest, 1 / *nearest, reason)
                                                    : disparity_levels({}, {}, reason);
        known.packing = Packing{-1, std::ldexp(1.0, bits) - 1};
    }
    if (xmp.text(google_depth, "MeasureType") == "OpticRay") known.along_ray = true;
    return known;
}

Camera portrait_camera(const Xmp& xmp, const Exif& exif, cv::Size size) {
    Camera camera = Camera::assume(size);
    const std::optional<Camera> calibrated =
        calibrated_camera(xmp, exif.orientation >= 5 ? cv::Size(size.height, size.width) : size);
    const Camera upright = turned(calibrated.value_or(Camera()), exif.orientation);
    if (calibrated && upright.fx > 1 && upright.fy > 1 &&
        std::abs(upright.size.aspectRatio() / size.aspectRatio() - 1) < 0.01) {
        camera = upright.resized(size);
    } else if (exif.focal_length_35mm) {
        camera.fx = camera.fy = *exif.focal_length_35mm * std::hypot(size.width, size.height) / std::hypot(36, 24);
        camera.assumed = false;
    }
    const std::string units = to_lower(xmp.text(google_depth, "Units"));
    camera.in_metres =
        xmp.text(apple_depth, "Accuracy") == "absolute" || units == "m" || units == "mm" || units == "meters";
    return camera;
}

}  // namespace depthlens
