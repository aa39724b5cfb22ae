#pragma once

#include <string>
#include <vector>

#include "core/base/context.h"
#include "core/base/files.h"
#include "core/pipeline/pane_content.h"
#include "core/studies/figure/sheet.h"

namespace depthlens {

struct FigureOptions {
    int width = 0;
    int columns = 0;
    int text_size = 100;
    bool titles = true, colour_bar = true, legend = true, overlays = true;
    std::vector<double> crop, inset;  ///< x, y, width and height in the data's pixels; or nothing
};

const OptionTable<FigureOptions>& figure_option_table();

struct FigureRequest {
    SnapshotPtr snapshot;
    DepthPtr sequence_sample;
    Layout layout;                    ///< all but its panes
    std::vector<PaneState> panes;     ///< any number; a comparison takes the first two
    std::vector<std::string> titles;  ///< in place of the panels' own, where they are not empty
    std::shared_ptr<const Finding> finding;
    FigureOptions options;
};

/// The panes that a layout shows or compares.
std::vector<PaneState> panes_in_view(const Layout& layout);

/// The width of each of its pictures, in pixels.
int panel_width(const FigureRequest& request);

/// Throws InputError if a pane has nothing to show, or the figure would have more than 64 million pixels.
std::vector<Panel> make_panels(const FigureRequest& request, const Context& context = {});
Sheet sheet_of(const FigureRequest& request, const std::vector<Panel>& panels);
/// Both of those.
Sheet make_figure(const FigureRequest& request, const Context& context = {});

/// Throws InputError unless the name ends in .png, .svg or .pdf.
void check_figure_name(const Path& path);

}  // namespace depthlens
