#pragma once

#include "core/base/options.h"

namespace depthlens {

/// The defaults are those of the thesis's table 11, where it has them.
struct SbnrOptions {
    double cutoff = 0.1;  ///< of the frame rate
    double sigma = 0;     ///< grey levels; 0 to measure it
    int window = 9;
    int compared_frames = 3;
    double change_threshold = 8;
    double peak_threshold = 15;
    int count_threshold = 20;
    bool removes_artifacts = true;
};

/// How the refinement normalises the differences.
enum class McnrrWeight {
    Excess,  ///< ours: what lies above their mean, in three sigmas
    Thesis,  ///< in sigmas
};

struct McnrrOptions {
    int reach = 3;     ///< frames each way
    double sigma = 0;  ///< grey levels; 0 to measure it
    int block = 8;
    double tolerance = 2;
    bool refines = true;
    McnrrWeight weight = McnrrWeight::Excess;
    double first_gate = 1;
    double second_gate = 1;
    int least_area = 16;
};

const OptionTable<SbnrOptions>& sbnr_option_table();
const OptionTable<McnrrOptions>& mcnrr_option_table();

}  // namespace depthlens
