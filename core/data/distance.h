#pragma once

#include "core/data/frame.h"

namespace depthlens {

/// How a map's numbers become distances along the optical axis: inverse depth = gain / Z + offset.
struct DistanceLaw {
    double gain = 1;
    double offset = 0;
    std::string_view unit;  ///< of Z: "m", or nothing where no metres were given
    bool assumed = false;   ///< the law is a plausible one, not a known one

    /// Where levels give the world's Z, `distance` does too, and it is origin + Z * tilt . (x, y, 1) at pixel (x, y).
    cv::Vec3d tilt{0, 0, 1};
    double origin = 0;

    double tilt_at(cv::Point pixel) const { return tilt[0] * pixel.x + tilt[1] * pixel.y + tilt[2]; }
    double distance(double inverse_depth) const { return gain / (inverse_depth - offset); }
    double inverse_depth(double distance) const { return gain / distance + offset; }
    bool operator==(const DistanceLaw&) const = default;
};

/// The law that the encoding and the camera give, if they give one.
std::optional<DistanceLaw> known_law(const DepthEncoding& encoding, const Camera& camera);

/// The known law, or else an assumed one. Under either, a plane in the scene comes out as a plane.
DistanceLaw law_for(const DepthMap& depth, const Camera& camera);

/// The law for a map of this frame. Maps of the input's kind share the input's, so that they can be compared.
DistanceLaw law_for(const DepthMap& depth, const Frame& frame);

/// Z for each pixel; NaN where it is missing or not in front of the camera.
cv::Mat1f distances(const DepthMap& depth, const DistanceLaw& law);

/// One pixel of `distances`; NaN outside the map too.
double distance_at(const DepthMap& depth, const DistanceLaw& law, cv::Point pixel);

/// Whether the values of two maps can be compared as they are.
bool same_quantity(const DepthEncoding& a, const DepthEncoding& b);

/// `depth` as floating-point numbers of the kind and unit of `like`. A map without a known law is fitted to `like`
/// by least squares if one of the two is relative or affine; otherwise there is no result.
std::optional<DepthMap> expressed_like(const DepthMap& depth, const DepthMap& like, const Camera& camera);

}  // namespace depthlens
