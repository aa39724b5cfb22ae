#pragma once

#include <opencv2/core/types.hpp>

#include <optional>
#include <string>
#include <vector>

namespace depthlens {

struct Curve {
    enum class Style { Line, Steps, Dots, LineWithDots };

    std::string name;
    std::vector<cv::Point2d> points;  ///< a NaN breaks the line
    Style style = Style::Line;
};

/// Curves on one pair of axes.
struct Chart {
    std::string x_title, y_title;
    std::vector<Curve> curves;
    std::string title;
    bool curves_overlap = false;  ///< they are expected to lie on each other for long stretches
};

}  // namespace depthlens
