#pragma once

#include "core/drawing/colour_map.h"
#include "core/io/sources/input.h"
#include "core/pipeline/evaluation.h"

namespace depthlens {

struct ReportRequest {
    InputSpec input;
    EvaluationRequest at;  ///< the frame that is pictured, with its source
    OverlayStyle overlays;
    ColourMap depth_colours = ColourMap::Magma;
};

/// One HTML page with the pictures, scores, plots, options and version. Throws InputError.
std::string report_html(const ReportRequest& request, const Context& context = {});

/// Whether a report of this name is a PDF. Throws InputError if it is not HTML either.
bool is_pdf_report(const Path& path);

}  // namespace depthlens
