#pragma once

#include <opencv2/core.hpp>
#include <string>
#include <vector>

namespace depthlens {

/// Lines and words over a picture, in its canvas's pixels. The window paints them, and a figure keeps them as vectors.
struct Sketch {
    struct Segment {
        cv::Point2d from, to;
        cv::Vec3b colour{255, 255, 255};
        double width = 1.5;
        double opacity = 1;
    };

    struct Label {
        cv::Point2d middle;
        std::string text;
        cv::Vec3b colour{255, 255, 255};
        bool has_plate = false;  ///< a dark one behind it
    };

    std::vector<Segment> segments;
    std::vector<Label> labels;
};

}  // namespace depthlens
