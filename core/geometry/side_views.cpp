#include "core/geometry/side_views.h"

#include <fmt/format.h>
#include <opencv2/imgproc.hpp>

#include <algorithm>

#include "core/base/parallel.h"
#include "core/base/value_range.h"
#include "core/data/distance.h"

namespace depthlens {
namespace {

/// Catmull and Rom's cubic, which unlike OpenCV's keeps a ramp straight and so does not bias sub-pixel matches.
cv::Vec3f along_row(const cv::Vec3b* row, int width, float x) {
    const int left = cvFloor(x);
    const float t = x - static_cast<float>(left), u = 1 - t;
    const auto at = [&](int i) { return cv::Vec3f(row[std::clamp(left + i, 0, width - 1)]); };
    return at(-1) * (-0.5F * t * u * u) + at(0) * (1 + t * t * (1.5F * t - 2.5F)) +
           at(1) * (1 + u * u * (1.5F * u - 2.5F)) + at(2) * (-0.5F * u * t * t);
}

bool is_inside(cv::Point2f place, cv::Size size) {
    return place.x >= 0 && place.y >= 0 && place.x <= static_cast<float>(size.width - 1) &&
           place.y <= static_cast<float>(size.height - 1);
}

cv::Vec3f colour_at(const Texture& picture, cv::Point2f place) {
    if (std::isnan(place.x) || std::isnan(place.y)) return {};
    const float x = std::clamp(place.x, 0.F, static_cast<float>(picture.cols - 1));
    const float y = std::clamp(place.y, 0.F, static_cast<float>(picture.rows - 1));
    const int top = cvFloor(y);
    const float below = y - static_cast<float>(top);
    const cv::Vec3f upper = along_row(picture[top], picture.cols, x);
    return below == 0 ? upper : upper * (1 - below) + along_row(picture[top + 1], picture.cols, x) * below;
}

/// Finds the disparities of the map's farthest and nearest surfaces under which the views agree best.
class LawFit {
public:
    LawFit(const Texture& texture, const DepthMap& depth, const SideView& side) : texture_(texture), side_(side) {
        constexpr double wanted_samples = 3000;
        const cv::Mat1f inverse_depth = depth.inverse_depth();
        range_ = robust_range(inverse_depth, depth.valid);
        if (range_.span() <= 0) range_.high = range_.low + 1;
        const int stride = cvCeil(std::sqrt(depth.size().area() / wanted_samples));
        for (int y = 0; y < inverse_depth.rows; y += stride) {
            for (int x = 0; x < inverse_depth.cols; x += stride) {
                if (depth.valid(y, x)) samples_.push_back({{x, y}, (inverse_depth(y, x) - range_.low) / range_.span()});
            }
        }
    }

    void fit(SideViews& sides, const Context& context) {
        constexpr int coarse_steps = 64;
        const double widest = texture_.cols / (4 * std::max(std::abs(side_.position), 1.0));
        double step = widest / coarse_steps;
        for (int far = -coarse_steps / 8; far < coarse_steps; ++far) {
            context.throw_if_stopped();
            for (int near = far + 1; near <= coarse_steps; ++near) attempt({far * step, near * step});
        }
        while (step > 0.01) {
            step /= 2;
            const ValueRange centre = best_;
            for (int far = -3; far <= 3; ++far) {
                for (int near = -3; near <= 3; ++near) attempt({centre.low + far * step, centre.high + near * step});
            }
        }
        sides.gain = best_.span() / range_.span();
        sides.offset = best_.low - sides.gain * range_.low;
        sides.remarks.push_back(
            fmt::format("No camera gives the disparities, so they are fitted to the views: {:.1f} to {:.1f} px.",
                        best_.low, best_.high));
    }

private:
    struct Sample {
        cv::Point pixel;
        double share;  ///< of the way from far to near
    };

    void attempt(ValueRange disparities) {
        constexpr double mismatch = 60;  // the most that one pixel counts
        if (disparities.span() <= 0) return;
        double cost = 0;
        for (const auto& [pixel, share] : samples_) {
            const cv::Point2f place =
                side_.place_of(pixel, static_cast<float>(disparities.low + share * disparities.span()));
            const double difference =
                cv::norm(colour_at(side_.picture, place) - cv::Vec3f(texture_(pixel)), cv::NORM_L1);
            cost += std::min(difference, mismatch);
            if (cost >= least_) return;
        }
        least_ = cost;
        best_ = disparities;
    }

    const Texture& texture_;
    const SideView& side_;
    ValueRange range_, best_{0, 1};
    std::vector<Sample> samples_;
    double least_ = INFINITY;
};

}  // namespace

cv::Point2f SideView::place_of(cv::Point pixel, float disparity) const {
    if (!reprojection) return {static_cast<float>(pixel.x - position * disparity), static_cast<float>(pixel.y)};
    const cv::Point3f there = (*reprojection)(pixel, disparity);
    return there.z > 0 ? cv::Point2f(there.x, there.y) : cv::Point2f(NAN, NAN);
}

cv::Mat3f SideView::colours_at(const cv::Mat1f& disparity) const {
    cv::Mat3f colours(disparity.size());
    parallel_blocks(colours.rows, 32, {}, [&](int begin, int end) {
        for (int y = begin; y < end; ++y) {
            for (int x = 0; x < colours.cols; ++x)
                colours(y, x) = colour_at(picture, place_of({x, y}, disparity(y, x)));
        }
    });
    return colours;
}

cv::Mat1b SideView::sees(const cv::Mat1f& disparity) const {
    const auto for_each_landing = [&](const auto& visit) {
        for (int y = 0; y < disparity.rows; ++y) {
            for (int x = 0; x < disparity.cols; ++x) {
                const cv::Point2f place = place_of({x, y}, disparity(y, x));
                if (is_inside(place, picture.size())) visit(cv::Point(x, y), cv::Point(place));
            }
        }
    };
    cv::Mat1f nearest(picture.size(), std::numeric_limits<float>::lowest());
    for_each_landing([&](cv::Point from, cv::Point to) { nearest(to) = std::max(nearest(to), disparity(from)); });
    // Where a slope's terraces overlap, the one behind is not hidden.
    const double same_surface = std::max(1.5, 1.5 / std::abs(position));
    cv::Mat1b seen = cv::Mat1b::zeros(disparity.size());
    for_each_landing(
        [&](cv::Point from, cv::Point to) { seen(from) = nearest(to) - disparity(from) < same_surface ? 255 : 0; });
    return seen;
}

cv::Mat1f SideViews::disparity_of(const DepthMap& depth) const {
    cv::Mat1f disparity;
    depth.inverse_depth().convertTo(disparity, CV_32F, gain, offset);
    disparity.setTo(NAN, depth.valid == 0);
    return disparity;
}

SideViews side_views(const Frame& frame, const DepthMap& depth, const Context& context) {
    const Camera& camera = frame.first().camera;
    const bool is_disparity = depth.encoding.kind == DepthKind::Disparity;
    std::optional<DistanceLaw> law = known_law(depth.encoding, camera);
    if (law && law->tilt != DistanceLaw().tilt) law.reset();

    double focal_baseline = std::abs(camera.fx * camera.baseline.value_or(0)),
           disparity_offset = camera.disparity_offset;

    SideViews sides;
    for (const View& side : frame.sides()) {
        const double apart =
            cv::norm(transform(camera.world_from_camera(), {}) - transform(side.camera.world_from_camera(), {}));
        const bool uses_cameras = side.is_calibrated && law && !is_disparity && apart > 0;
        if (uses_cameras) {
            focal_baseline = std::abs(camera.fx) * apart;
            disparity_offset = 0;
        }
        if (!side.texture) continue;
        if (side.texture->size() != depth.size() || side.position == 0) {
            sides.remarks.emplace_back("A side view of another size, or at position 0, is not used.");
            continue;
        }
        sides.views.push_back({*side.texture, side.position});
        if (uses_cameras)
            sides.views.back().reprojection.emplace(camera, side.camera, focal_baseline);
        else if (side.is_calibrated)
            sides.remarks.emplace_back("The second view is taken to be rectified.");
    }

    if (is_disparity || sides.views.empty()) return sides;
    if (law && focal_baseline > 0) {
        sides.gain = focal_baseline / law->gain;
        sides.offset = -sides.gain * law->offset - disparity_offset;
    } else {
        LawFit(*frame.first().texture, depth, sides.views.front()).fit(sides, context);
    }
    return sides;
}

}  // namespace depthlens
