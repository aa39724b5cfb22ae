#include "core/methods/alignment/edge_evidence.h"

#include <opencv2/imgproc.hpp>

#include <algorithm>
#include <array>
#include <cmath>

#include "core/base/parallel.h"
#include "core/methods/alignment/shrinking.h"

namespace depthlens {
namespace {

/// As two box filters would, and faster.
void blur_twice(const cv::Mat1f& values, cv::Mat1f& result, int side) {
    cv::Mat1f triangle(2 * side - 1, 1);
    for (int i = 0; i < triangle.rows; ++i)
        triangle(i) = static_cast<float>(side - std::abs(i + 1 - side)) / static_cast<float>(side * side);
    cv::sepFilter2D(values, result, CV_32F, triangle, triangle);
}

/// The structure tensor. Each channel counts against its own busyness nearby, so that a plain orange bottle stands out
/// from a chequered cloth.
struct Tensor {
    explicit Tensor(const Texture& texture) : xx(cv::Mat1f::zeros(texture.size())), xy(xx.clone()), yy(xx.clone()) {
        cv::Mat colours, channel;
        cv::cvtColor(texture, colours, cv::COLOR_BGR2YCrCb);
        cv::Mat1f work, dx, dy;
        for (int index = 0; index < 3; ++index) {
            const float noise = index == 0 ? 1.5F : 0.8F;  // grey levels per pixel
            cv::extractChannel(colours, channel, index);
            channel.convertTo(dx, CV_32F);
            cv::GaussianBlur(dx, work, {}, 0.7);
            cv::Sobel(work, dx, CV_32F, 1, 0, 3, 1.0 / 8);
            cv::Sobel(work, dy, CV_32F, 0, 1, 3, 1.0 / 8);
            std::transform(dx[0], dx[0] + dx.total(), dy[0], work[0], [](float x, float y) { return x * x + y * y; });
            if (index == 0) edge_share = cv::countNonZero(work > 4 * noise * noise) / static_cast<double>(work.total());
            blur_twice(work, work, 13);
            add(dx[0], dy[0], work[0], noise * noise);
        }
    }

    void add(const float* __restrict dx, const float* __restrict dy, const float* __restrict busyness, float least) {
        float* __restrict to_xx = xx[0], * __restrict to_xy = xy[0], * __restrict to_yy = yy[0];
        for (size_t i = 0, count = xx.total(); i < count; ++i) {
            const float weight = 1 / (busyness[i] + least);
            to_xx[i] += weight * dx[i] * dx[i];
            to_xy[i] += weight * dx[i] * dy[i];
            to_yy[i] += weight * dy[i] * dy[i];
        }
    }

    /// The gradient's strength along a direction, less its mean nearby.
    cv::Mat1f excess_along(double angle, cv::Mat1f& work) const {
        const auto c = static_cast<float>(std::cos(angle)), s = static_cast<float>(std::sin(angle));
        cv::Mat1f strength(xx.size());
        const float *of_xx = xx[0], *of_xy = xy[0], *of_yy = yy[0];
        float* __restrict root = strength[0];
        for (size_t i = 0, count = xx.total(); i < count; ++i)
            root[i] = std::sqrt(std::max(c * c * of_xx[i] + 2 * c * s * of_xy[i] + s * s * of_yy[i], 0.F));
        blur_twice(strength, work, 7);
        return strength -= work;
    }

    cv::Mat1f xx, xy, yy;
    double edge_share = 0;
};

}  // namespace

EdgeEvidence::EdgeEvidence(const Texture& texture, cv::Size size) : values_(directions * size.height, size.width) {
    const Tensor tensor(shrunk(texture, size));
    edge_share_ = tensor.edge_share;
    parallel_blocks(directions / 2, 1, {}, [&](int direction, int) {
        cv::Mat1f work;
        const std::array pair{direction, direction + directions / 2};
        const std::array excess{tensor.excess_along(CV_PI * pair[0] / directions, work),
                                tensor.excess_along(CV_PI * pair[1] / directions, work)};
        // An edge across the wanted one speaks against it.
        for (const size_t i : {0, 1}) {
            cv::addWeighted(excess[i], 1 / evidence_unit, excess[1 - i], -0.4 / evidence_unit, 0, work);
            work.convertTo(plane(pair[i]), CV_16S);
        }
    });
}

float EdgeEvidence::at(cv::Point2f place, int direction) const {
    const cv::Point pixel(cvFloor(place.x), cvFloor(place.y));
    if (!cv::Rect({}, size() - cv::Size(1, 1)).contains(pixel)) return 0;
    const cv::Point2f within = place - cv::Point2f(pixel);
    const auto row = [&](int y) {
        const short* pair = &values_(direction * size().height + y, pixel.x);
        return std::lerp(static_cast<float>(pair[0]), static_cast<float>(pair[1]), within.x);
    };
    return evidence_unit * std::lerp(row(pixel.y), row(pixel.y + 1), within.y);
}

int EdgeEvidence::direction_of(cv::Point2f normal) {
    return (cvRound(std::atan2(normal.y, normal.x) * directions / CV_PI) + 2 * directions) % directions;
}

}  // namespace depthlens
