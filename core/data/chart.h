#pragma once

#include <opencv2/core/types.hpp>

#include <array>
#include <optional>
#include <string>
#include <vector>

namespace depthlens {

/// Okabe and Ito's colours as 0xRRGGBB, which people with any colour vision can tell apart, and three more.
inline constexpr std::array<unsigned, 9> series_colours{0x0072b2, 0xd55e00, 0x009e73, 0xcc79a7, 0xe69f00,
                                                        0x56b4e9, 0x777777, 0x882255, 0x999933};

struct Curve {
    enum class Style { Line, Steps, Dots, LineWithDots };

    std::string name;
    std::vector<cv::Point2d> points;  ///< a NaN breaks the line
    Style style = Style::Line;
    bool on_right = false;  ///< it is read on a second axis, from 0 to 100 %
};

struct Bar {
    std::string name;
    double value = 0;
};

/// Curves on one pair of axes, or else bars.
struct Chart {
    std::string x_title, y_title;
    std::vector<Curve> curves;
    std::string title;
    bool curves_overlap = false;     ///< they are expected to lie on each other for long stretches
    std::vector<Bar> bars;           ///< parts of a whole, in the unit of `x_title`
    std::vector<cv::Point2d> marks;  ///< to be ringed, such as the present setting
    std::optional<double> x_mark;    ///< the same, as an upright line
    bool from_zero = false;          ///< the y axis includes 0, so that small changes look small
};

}  // namespace depthlens
