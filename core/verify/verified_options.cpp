#include "core/verify/verified_options.h"

namespace depthlens {

const OptionTable<VerifiedOptions>& verified_option_table() {
    static const OptionTable<VerifiedOptions> table{
        {&VerifiedOptions::sensitivity,
         {.key = "sensitivity",
          .label = "Sensitivity",
          .help = "Higher makes the verified detector find more wrong pixels, and raise more false alarms.",
          .step = 0.01}},
    };
    return table;
}

const OptionTable<AutoOptions>& auto_option_table() {
    static const OptionTable<AutoOptions> table{
        {&AutoOptions::strength,
         {.key = "strength",
          .label = "Strength",
          .help = "Higher changes pixels on weaker evidence. At 0 no measured pixel changes.",
          .step = 0.01}},
        {&AutoOptions::fill_holes,
         {.key = "fill-holes",
          .label = "Fill holes",
          .help = "Whether missing pixels get the depth of the surface that they resemble in colour.",
          .choices = {"no", "yes"}}},
    };
    return table;
}

}  // namespace depthlens
