#pragma once

#include "core/base/options.h"

namespace depthlens {

enum class HoleFilling { None, Background, Hierarchical };
enum class ViewGeometry { Automatic, Shift, Cameras };
enum class SecondView { Automatic, Ignored, Used };

struct SynthesisOptions {
    double position = 1;  ///< baselines to the right, or towards a calibrated second camera
    HoleFilling filling = HoleFilling::Hierarchical;
    double convergence = 0;  ///< a distance; 0 for parallel cameras
    double baseline = 0;     ///< a distance; 0 for the camera's, or else an assumed one
    SecondView second_view = SecondView::Automatic;
    ViewGeometry geometry = ViewGeometry::Automatic;
    int grow = 1;  ///< pixels
    bool soften = true;
};

const OptionTable<SynthesisOptions>& synthesis_option_table();

/// The declaration of one of these options, for methods that synthesize a view on their way.
OptionInfo synthesis_option(std::string_view key, bool advanced);

}  // namespace depthlens
