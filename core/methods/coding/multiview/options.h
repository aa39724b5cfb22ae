#pragma once

#include "core/base/options.h"

namespace depthlens {

enum class SideCoding {
    Whole,        ///< simulcast
    Disoccluded,  ///< only what the base view does not see
    Repaired,     ///< ours: also what it sees, but renders badly, and the difference in shade
    Automatic,    ///< ours: repaired or whole, whichever serves the virtual views better
};

enum class NonlinearUse { Off, On, Automatic };

struct MultiviewOptions {
    int qp = 30;
    int depth_qp_offset = 0;
    SideCoding sides = SideCoding::Automatic;
    bool sharpens_depth = true;
    bool unifies_depth = false;
    NonlinearUse nonlinear = NonlinearUse::Off;
    bool models_noise = false;
    int period = 16;  ///< frames
    int block = 32;   ///< pixels
    double alpha = 1.8;
    bool power_law = false;         ///< as in section 6.3.3; else the exponential law
    bool plain_mid_levels = false;  ///< as in section 6.3.2; else they are smoothed
};

const OptionTable<MultiviewOptions>& multiview_option_table();

}  // namespace depthlens
