#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "core/drawing/colour_map.h"
#include "core/drawing/overlays.h"
#include "core/drawing/sketch.h"

namespace depthlens {

/// One picture of a figure, with what stands round it.
struct Panel {
    std::string title;
    cv::Mat3b picture;
    Sketch sketch;
    std::optional<ColourScale> scale;
    std::vector<LegendEntry> legend;
};

struct Sheet {
    std::string svg;
    cv::Size size;
};

/// Panels of one size in a grid. Each picture keeps its pixels, and all else is vectors and text.
Sheet lay_out_sheet(const std::vector<Panel>& panels, int columns, double text_size);

/// The text in lines that are no wider than `width` at this size.
std::vector<std::string> wrapped(std::string_view text, double text_size, double width);

}  // namespace depthlens
