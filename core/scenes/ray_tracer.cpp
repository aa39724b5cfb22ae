#include "core/scenes/ray_tracer.h"

#include <cmath>

#include "core/base/error.h"
#include "core/base/parallel.h"
#include "core/scenes/lighting.h"
#include "core/scenes/patterns.h"

namespace depthlens {
namespace {

constexpr int rows_per_block = 8;

std::vector<PlacedSolid> place(const Scene& scene, double seconds) {
    std::vector<PlacedSolid> placed;
    for (const Solid& solid : scene.solids) placed.emplace_back(solid, seconds);
    return placed;
}

SolidGrid grid_in_picture(std::span<const PlacedSolid> solids, const Camera& camera) {
    SolidGrid grid(cv::Rect(cv::Point(), camera.size));
    for (const PlacedSolid& solid : solids) {
        std::vector<cv::Point2f> outline;
        for (const cv::Vec3f& corner : solid.corners(0)) {
            const cv::Vec3d in_camera = transform(camera.camera_from_world, corner);
            if (in_camera[2] > 0.01) outline.emplace_back(camera.project(in_camera));
        }
        if (solid.shape != Shape::Plane && outline.size() == 8) {
            grid.add(solid, outline);
        } else {
            grid.add_everywhere(solid);
        }
    }
    return grid;
}

/// Rolls the highlights off, then applies the gamma of 2.
cv::Vec3b shown(const Colour& light) {
    constexpr float knee = 0.7F;
    cv::Vec3b pixel;
    for (int channel = 0; channel < 3; ++channel) {
        const float over = std::max(light[channel] - knee, 0.F);
        const float level = std::min(light[channel], knee) + over * (1 - knee) / (over + 1 - knee);
        pixel[channel] = cv::saturate_cast<uchar>(255 * std::sqrt(level));
    }
    return pixel;
}

struct Hit {
    SurfacePoint point;  ///< without a solid if the ray meets nothing
    cv::Vec3f sight;
    float depth = 0;
    Colour print;
    float grain = 1;
};

/// What is kept of a pixel's centre ray, to find edges and to light the further rays there.
struct Sample {
    const PlacedSolid* solid = nullptr;
    cv::Vec3f normal;
    Exposure exposure;
    float tone = 0;  ///< brightness without the grain
};

class Tracer {
public:
    Tracer(const Scene& scene, const Camera& camera, double seconds)
        : camera_(camera),
          solids_(place(scene, seconds)),
          in_picture_(grid_in_picture(solids_, camera)),
          lighting_(scene.light, solids_),
          samples_(static_cast<size_t>(camera.size.area())),
          texture_(camera.size),
          depth_(camera.size) {
        const cv::Matx34d pose = camera.world_from_camera();
        eye_ = transform(pose, {});
        sight_from_pixel_ = pose.get_minor<3, 3>(0, 0) * cv::Matx33d(1 / camera.fx, 0, -camera.cx / camera.fx, 0,
                                                                     1 / camera.fy, -camera.cy / camera.fy, 0, 0, 1);
        camera_.distortion.clear();
    }

    /// Exposure is the dear part, so every other pixel takes it from its neighbours where they agree.
    void trace_centres(int y) {
        const int width = depth_.cols;
        std::vector<Hit> hits;
        hits.reserve(static_cast<size_t>(width));
        for (int x = 0; x < width; ++x) hits.push_back(cast(cv::Point(x, y)));
        Sample* row = &sample({0, y});
        for (int x = 0; x < width; x += 2) row[x].exposure = exposure_of(hits[x]);
        for (int x = 1; x < width; x += 2) {
            if (x + 1 < width && on_one_face(hits[x - 1], hits[x]) && on_one_face(hits[x], hits[x + 1])) {
                const Exposure left = row[x - 1].exposure, right = row[x + 1].exposure;
                row[x].exposure = {(left.sun + right.sun) / 2, (left.sky + right.sky) / 2};
            } else {
                row[x].exposure = exposure_of(hits[x]);
            }
        }
        for (int x = 0; x < width; ++x) {
            const Colour light = shade(hits[x], row[x].exposure);
            row[x].solid = hits[x].point.solid;
            row[x].normal = hits[x].point.normal;
            row[x].tone = std::sqrt((light[0] + light[1] + light[2]) / 3);
            texture_(y, x) = shown(light * hits[x].grain);
            depth_(y, x) = hits[x].depth;
        }
    }

    void smooth_edges(int y) {
        // A turned square, so that nearly level and nearly upright edges both get four steps.
        const std::array<cv::Point2f, 4> offsets{{{-0.4F, -0.2F}, {0.2F, -0.4F}, {0.4F, 0.2F}, {-0.2F, 0.4F}}};
        for (cv::Point pixel(0, y); pixel.x < depth_.cols; ++pixel.x) {
            if (!on_edge(pixel)) continue;
            cv::Vec3i sum = texture_(pixel);
            for (const cv::Point2f& offset : offsets) {
                const Hit hit = cast(cv::Point2f(pixel) + offset);
                sum += cv::Vec3i(shown(shade(hit, exposure_near(pixel, hit)) * hit.grain));
            }
            texture_(pixel) = sum / 5;
        }
    }

    View view() const {
        return {std::make_shared<Texture>(texture_),
                std::make_shared<DepthMap>(DepthMap::from_stored(depth_, make_encoding(DepthKind::Depth))), camera_};
    }

private:
    static constexpr std::array<std::array<int, 2>, 5> self_and_neighbours{{{0, 0}, {-1, 0}, {1, 0}, {0, -1}, {0, 1}}};

    static bool on_one_face(const Hit& a, const Hit& b) {
        return a.point.solid == b.point.solid && a.point.normal.dot(b.point.normal) > 0.9F;
    }

    Sample& sample(cv::Point pixel) {
        const size_t row = std::clamp(pixel.y, 0, depth_.rows - 1);
        return samples_[row * depth_.cols + std::clamp(pixel.x, 0, depth_.cols - 1)];
    }

    Hit cast(cv::Point2f pixel) const {
        // The direction is one metre long along the axis, so t is the depth.
        const Ray ray{eye_, sight_from_pixel_ * cv::Vec3f(pixel.x, pixel.y, 1)};
        const PlacedSolid* nearest = nullptr;
        float depth = horizon;
        for (const PlacedSolid* solid : in_picture_.at(pixel)) {
            if (const float t = solid->hit(solid->own_ray(ray)); t < depth) {
                depth = t;
                nearest = solid;
            }
        }
        if (!nearest) return {};
        const cv::Vec3f point = nearest->own_point(ray.at(depth));
        const cv::Vec3f normal = nearest->normal(point);
        return {.point = {nearest, ray.at(depth), nearest->own_from_world.t() * normal},
                .sight = ray.direction,
                .depth = depth,
                .print = printed_colour(*nearest->solid, point, normal),
                .grain = grain_at(nearest->solid->material, point)};
    }

    Exposure exposure_of(const Hit& hit) const { return hit.point.solid ? lighting_.exposure(hit.point) : Exposure{}; }

    Exposure exposure_near(cv::Point pixel, const Hit& hit) {
        for (const auto& [dx, dy] : self_and_neighbours) {
            const Sample& other = sample(pixel + cv::Point(dx, dy));
            if (other.solid == hit.point.solid && other.normal.dot(hit.point.normal) > 0.5F) return other.exposure;
        }
        return exposure_of(hit);
    }

    Colour shade(const Hit& hit, Exposure exposure) const {
        return hit.point.solid ? lighting_.shade(hit.point, hit.print, exposure, hit.sight) : Colour();
    }

    bool on_edge(cv::Point pixel) {
        const Sample& own = sample(pixel);
        for (const auto& [dx, dy] : self_and_neighbours) {
            const Sample& other = sample(pixel + cv::Point(dx, dy));
            if (other.solid != own.solid || std::abs(other.tone - own.tone) > 0.06F) return true;
        }
        return false;
    }

    static constexpr float horizon = 1e4F;  // metres; keeps the patterns' lattice within an int

    Camera camera_;
    std::vector<PlacedSolid> solids_;
    SolidGrid in_picture_;
    Lighting lighting_;
    cv::Vec3f eye_;
    cv::Matx33f sight_from_pixel_;
    std::vector<Sample> samples_;
    Texture texture_;
    cv::Mat1f depth_;
};

}  // namespace

View render(const Scene& scene, const Camera& camera, double seconds, const Context& context) {
    if (camera.size.empty() || !(camera.fx > 0 && camera.fy > 0)) {
        throw InputError("a scene needs a camera with a picture size and a focal length");
    }
    Tracer tracer(scene, camera, seconds);
    parallel_blocks(camera.size.height, rows_per_block, context.part(0, 0.7), [&](int begin, int end) {
        for (int y = begin; y < end; ++y) tracer.trace_centres(y);
    });
    parallel_blocks(camera.size.height, rows_per_block, context.part(0.7, 1), [&](int begin, int end) {
        for (int y = begin; y < end; ++y) tracer.smooth_edges(y);
    });
    return tracer.view();
}

}  // namespace depthlens
