#include "core/drawing/cloud_scene.h"

#include <fmt/format.h>

#include <algorithm>

#include "core/base/value_range.h"
#include "core/drawing/cloud_guides.h"
#include "core/geometry/frame_cloud.h"

namespace depthlens {
namespace {

constexpr double agreement = 0.01;  // of the distance
const cv::Vec3b before_colour{30, 140, 255}, after_colour{255, 190, 70}, agreed_colour{215, 215, 215};

/// The points that a first view must show: the camera, and a sample of the cloud without its strays and its horizon.
std::vector<cv::Vec3d> outline_of(const cv::Mat1f& z, const Camera& camera, double pivot_distance) {
    constexpr int samples = 48;
    const double farthest = std::min(robust_range(z, {}, 0.02).high, 4 * pivot_distance);
    std::vector<cv::Vec3d> points{{}};
    if (camera.projection == Projection::Perspective)
        std::ranges::copy(frustum_corners(camera, pivot_distance), std::back_inserter(points));
    for (int row = 0; row <= samples; ++row) {
        for (int column = 0; column <= samples; ++column) {
            const cv::Point pixel(column * (z.cols - 1) / samples, row * (z.rows - 1) / samples);
            if (z(pixel) <= farthest) points.push_back(camera.back_project(pixel, z(pixel)));
        }
    }
    return points;
}

}  // namespace

CloudSubject before_and_after(const FramePtr& frame, const DepthMap& before, const DepthPtr& after,
                              const DistanceLaw& law) {
    const cv::Mat1f z = distances(*after, law);
    const cv::Mat1b agree = cv::Mat1f(cv::abs(distances(before, law) - z)) <= cv::Mat1f(z * agreement);
    const auto colours = std::make_shared<Texture>(z.size(), after_colour);
    colours->setTo(agreed_colour, agree);
    return {frame, after,
            law,   colours,
            true,  std::make_shared<DepthMap>(DepthMap{before.stored, before.valid & ~agree, before.encoding})};
}

std::vector<LegendEntry> legend_of_before_and_after(const std::string& before, const std::string& after) {
    return {{before, before_colour, false},
            {after, after_colour, false},
            {fmt::format("both, within {:g} %", 100 * agreement), agreed_colour, false}};
}

CloudScene::CloudScene(CloudSubject subject, const CloudOptions& options)
    : subject_(std::move(subject)), options_(options), z_(distances(*subject_.depth, subject_.law)) {
    const Frame& frame = *subject_.frame;
    const DepthPtr& input = frame.first().depth;
    const bool input_serves =
        input && input != subject_.depth && same_quantity(input->encoding, subject_.depth->encoding);
    const cv::Mat1f reference = input_serves ? distances(*input, law_for(*input, frame)) : z_;
    const ValueRange middle = robust_range(reference, {}, 0.15);
    // The harmonic mean keeps near things in view when the background is very far.
    const double distance = 2 / (1 / middle.low + 1 / middle.high);
    pivot_distance_ = std::isfinite(distance) && distance > 0 ? distance : 1;
    outline_ = outline_of(reference, frame.first().camera, pivot_distance_);
}

bool CloudScene::is_for(const CloudSubject& subject, const CloudOptions& options) const {
    return subject == subject_ && options.views == options_.views && options.style == options_.style &&
           options.edge_cut == options_.edge_cut;
}

CloudPtr CloudScene::cloud(int stride) {
    for (const auto& [made_with, cloud] : by_stride_) {
        if (made_with == stride) return cloud;
    }
    const Frame& frame = *subject_.frame;
    const Camera& camera = frame.first().camera;
    const bool is_side = is_of_side_view(frame, *subject_.depth);
    const auto made = std::make_shared<PointCloud>(
        is_side ? PointCloud() : make_cloud(z_, camera, *subject_.colours, options_, stride));
    if (subject_.before) {
        made->append(make_cloud(distances(*subject_.before, subject_.law), camera, Texture(z_.size(), before_colour),
                                options_, stride));
    } else if (is_side || (options_.views == CloudViews::Both && frame.view(1).depth)) {
        const TexturePtr& colours = is_side ? subject_.colours : frame.view(1).texture;
        PointCloud other = side_cloud(frame, is_side ? *subject_.depth : *frame.view(1).depth,
                                      colours ? *colours : Texture(), options_, stride);
        other.pixels.assign(other.pixels.size(), {-1, -1});  // the probe knows only the first view's pixels
        made->append(other);
    }
    return by_stride_.emplace_back(stride, made).second;
}

DrawnCloud CloudScene::draw(const CloudRequest& request, const std::function<CloudRaster(const CloudShot&)>& render) {
    const Camera& camera = subject_.frame->first().camera;
    const int stride = std::max(1, cvCeil(std::sqrt(static_cast<double>(z_.total()) / request.most_points)));
    const Orbit orbit =
        request.orbit.fit ? framing(outline_, request.orbit, camera, pivot_distance_, request.canvas) : request.orbit;
    DrawnCloud drawn{.picture = cloud_background(request.canvas),
                     .caveat = subject_.law.assumed ? "Distances assumed" : (camera.assumed ? "Camera assumed" : ""),
                     .orbit = orbit,
                     .viewer = viewer_camera(orbit, camera, pivot_distance_, request.canvas),
                     .cloud = cloud(stride),
                     .is_thinned = stride > 1};
    if (request.aids.guides) {
        const CloudGuides guides{camera,
                                 drawn.viewer,
                                 outline_,
                                 pivot_distance_,
                                 orbit.range * pivot_distance_,
                                 subject_.law.assumed ? std::nullopt : std::optional(subject_.law.unit),
                                 request.line_scale};
        guides.draw_grid(drawn.picture);
        drawn.guides = guides.sketch();
    }

    // Thinned points grow, to cover what the full cloud would.
    const double spacing = stride > 1 ? std::min(stride * drawn.viewer.fx / camera.fx / orbit.range + 0.6, 8.0) : 0;
    const double point_size = std::max(request.point_size * request.line_scale, spacing);
    lay_cloud_on(drawn.picture, render({drawn.cloud, drawn.viewer, point_size, pivot_distance_, subject_.lit}),
                 drawn.viewer.fx,
                 request.aids.shading ? cvCeil(std::max(1.5 * request.line_scale, 0.75 * point_size)) : 0);
    return drawn;
}

}  // namespace depthlens
