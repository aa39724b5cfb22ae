#pragma once

#include <opencv2/core.hpp>

#include <vector>

namespace depthlens {

/// Where a picture lies on a canvas. Picture coordinates have pixel centres at whole numbers;
/// canvas coordinates have pixel corners there, as windows do.
struct Viewport {
    cv::Size canvas;
    double zoom = 1;     ///< canvas pixels per picture pixel
    cv::Point2d origin;  ///< the canvas position of the picture's top left corner

    cv::Point2d to_canvas(cv::Point2d picture) const { return origin + (picture + cv::Point2d(0.5, 0.5)) * zoom; }
    cv::Point2d to_picture(cv::Point2d on_canvas) const { return (on_canvas - origin) / zoom - cv::Point2d(0.5, 0.5); }

    /// The picture's pixels that are on the canvas.
    cv::Rect visible(cv::Size picture) const;

    bool operator==(const Viewport&) const = default;
};

/// Draws stripes over the canvas's `holes`, which are the picture's. They keep their pitch at any zoom, so that
/// nothing in a picture looks like them.
void stripe_holes(cv::Mat3b& canvas, const Viewport& viewport, const cv::Mat1b& holes, double line_scale = 1);

/// A picture and its halvings, so that drawing it small costs no more than the canvas has pixels.
class Pyramid {
public:
    explicit Pyramid(const cv::Mat3b& picture);

    const cv::Mat3b& picture() const { return levels_.front(); }
    cv::Size size() const { return levels_.front().size(); }

    /// Smooth where the picture is reduced or slightly enlarged, and as square pixels beyond that.
    cv::Mat3b draw(const Viewport& viewport, cv::Vec3b background) const;

private:
    std::vector<cv::Mat3b> levels_;
};

}  // namespace depthlens
