#pragma once

#include <opencv2/core.hpp>

#include <string>
#include <string_view>
#include <vector>

#include "core/data/camera.h"

// The world of a scene is in metres, with x to the right, y up and z towards the viewer.
// A room's floor is y = 0 and its back wall z = 0.

namespace depthlens {

using Colour = cv::Vec3f;  ///< linear light: blue, green, red

/// From 0xRRGGBB as a screen shows it, with a gamma of 2.
Colour colour(unsigned rgb);

enum class Pattern { Plain, Stripes, Bands, Checks, Dots, Planks, Wallpaper, Rug, Sunset, Arches };

struct Material {
    Colour base{0.5F, 0.5F, 0.5F};
    Pattern pattern = Pattern::Plain;
    Colour accent;
    Colour trim;          ///< the third colour of wallpaper, rugs and pictures
    float period = 0.1F;  ///< metres from one repeat of the pattern to the next
    float gloss = 0;      ///< 0..1
    float grain = 0.1F;   ///< the largest change of brightness by the fine noise, as a share
};

enum class Shape {
    Plane,  ///< the solid's own z = 0, without bounds, facing +z
    Ellipsoid,
    Box,
    Cone,  ///< round the solid's own y axis, with flat ends; the base's radius is half_size[0]
};

/// A swing to and fro. At time 0 it is half-way; the amounts are those reached after a quarter period.
struct Swing {
    cv::Vec3f shift;
    cv::Vec3f turn;    ///< axis times radians
    cv::Vec3f pivot;   ///< of the turn, from the centre of what swings
    float period = 2;  ///< seconds

    float amount_at(double seconds) const;
};

struct Solid {
    std::string name;  ///< only for those that are looked up
    Shape shape = Shape::Ellipsoid;
    cv::Vec3f centre;
    cv::Vec3f half_size{1, 1, 1};
    float taper = 1;                            ///< a cone's top radius over its base's, 0..1; 1 is a cylinder
    cv::Matx33f rotation = cv::Matx33f::eye();  ///< from the solid's own axes to the world's
    Material material;
    Swing swing;
    bool casts_shadow = true;

    cv::Vec3f centre_at(double seconds) const;
    cv::Matx33f rotation_at(double seconds) const;
};

/// Daylight from the sky, and sun through a window with panes.
struct Daylight {
    cv::Vec3f towards_sun{-0.5F, 0.6F, 0.62F};
    cv::Vec3f patch_centre{0.3F, 0.62F, 0.7F};  ///< a point that the middle of the window shines on
    float pane = 0.9F;                          ///< metres
};

struct CameraRig {
    cv::Vec3f eye{0, 1, 3};
    cv::Vec3f target{0, 1, 0};  ///< must not be straight above or below the eye
    Swing swing;                ///< its shift moves the eye, which keeps looking at the target
    double focal = 1;           ///< in picture widths
    double baseline = 0.12;     ///< metres
};

struct Scene {
    std::string name;
    std::vector<Solid> solids;
    Daylight light;
    CameraRig rig;

    /// The scene's own camera, `position` baselines to the right: it sees a point at x - position * disparity.
    Camera camera(cv::Size size, double seconds = 0, double position = 0) const;

    /// Throws std::out_of_range if there is none.
    const Solid& solid(std::string_view solid_name) const;
};

/// The rotation about `turn` by its length in radians.
cv::Matx33f rotation_by(const cv::Vec3f& turn);

/// The living room, whose camera and background are still, and the gallery, whose camera moves.
/// Each has a "floor", a "wall" and a "ball", and repeats after two seconds.
const std::vector<Scene>& scenes();

/// A room with a "floor", a "wall" and solids of all shapes, colours, patterns and distances.
Scene random_scene(unsigned seed);

/// A "floor" that runs to a distant "wall", with trees, grass, fences, wires and sheds.
Scene random_garden(unsigned seed);

}  // namespace depthlens
