#include "core/methods/detection/verified_options.h"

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

}  // namespace depthlens
