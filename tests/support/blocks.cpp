#include "tests/support/blocks.h"

#include <opencv2/imgproc.hpp>

namespace depthlens::test {
namespace {

using BlockPainter = std::function<void(const std::vector<cv::Point>& outline, double disparity, cv::Scalar colour)>;

/// The farthest first.
void each_block(const BlocksSight& sight, const BlockPainter& paint) {
    cv::RNG random(sight.seed);
    const cv::Point2d middle(239.5, 179.5);
    const double c = sight.scale * std::cos(sight.turn * CV_PI / 180),
                 s = sight.scale * std::sin(sight.turn * CV_PI / 180);
    for (int i = 0; i < 20; ++i) {
        const auto between = [&](double low, double high) { return random.uniform(low, high); };
        const double disparity = 26 + 2 * (7 * i % 20), heading = between(0, 2 * CV_PI);
        const int column = i % 5, row = i / 5;
        const cv::Point2d centre{56 + 92 * column + between(-20, 20), 54 + 84 * row + between(-20, 20)};
        const cv::Size2d size{between(28, 56), between(28, 56)};
        std::array<cv::Point2f, 4> corners;
        cv::RotatedRect(centre + 3 * sight.time * cv::Point2d(std::cos(heading), std::sin(heading)), size,
                        static_cast<float>(between(0, 90)))
            .points(corners.data());
        std::vector<cv::Point> outline;
        for (const cv::Point2d corner : corners) {
            const cv::Point2d from = corner - middle, turned(c * from.x - s * from.y, s * from.x + c * from.y);
            outline.emplace_back(16 * (middle + turned + sight.shift + cv::Point2d(sight.parallax * disparity, 0)));
        }
        paint(outline, disparity, {between(110, 250), between(110, 250), between(110, 250)});
    }
}

}  // namespace

Texture blocks_texture(const BlocksSight& sight) {
    Texture texture(blocks_frame, cv::Vec3b(60, 50, 40));
    each_block(sight, [&](const auto& outline, double, const cv::Scalar& colour) {
        cv::fillConvexPoly(texture, outline, colour, cv::LINE_8, 4);
    });
    return texture + noise(blocks_frame, CV_8UC3, 0, 4);
}

cv::Mat1f blocks_disparity(const BlocksSight& sight) {
    cv::Mat1f wall(blocks_frame);
    for (int y = 0; y < wall.rows; ++y) wall.row(y) = 4 + (179.5 + (y - 179.5 - sight.shift.y) / sight.scale) / 30;
    each_block(sight, [&](const auto& outline, double disparity, const cv::Scalar&) {
        cv::fillConvexPoly(wall, outline, disparity, cv::LINE_8, 4);
    });
    return wall;
}

DepthMap disparity_map(const cv::Mat1f& disparity) {
    return DepthMap::from_stored(disparity, make_encoding(DepthKind::Disparity));
}

double share_wrong(const DepthMap& depth, const cv::Mat1f& truth) {
    return cv::mean(cv::abs(depth.values() - truth) > 1, depth.valid)[0] / 255;
}

std::filesystem::path blocks_clip(const Scratch& scratch, int frames, cv::Point2d shift, double lag) {
    for (int i = 0; i < frames; ++i) {
        const std::string name = std::to_string(100 + i) + ".png";
        scratch.image("clip/color/" + name, blocks_texture({.time = i - frames / 2.0}));
        // Millimetres, from a baseline of 0.1 m and a focal length of 400 px.
        const cv::Mat1f millimetres = 40'000 / blocks_disparity({.shift = shift, .time = i - frames / 2.0 - lag});
        scratch.image("clip/depth/" + name, cv::Mat1w(millimetres));
    }
    return scratch / "clip";
}

}  // namespace depthlens::test
