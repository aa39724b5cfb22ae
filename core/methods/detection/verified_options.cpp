#include "core/methods/detection/verified_options.h"

namespace depthlens {

DeclaredOption<bool EvidenceOptions::*> second_view_option() {
    return option(&EvidenceOptions::second_view, "use-second-view", "Second view",
                  "Whether the depth is checked against the second view, where the input has one.",
                  {.choices = {"no", "yes"}, .is_slow = true});
}

DeclaredOption<int EvidenceOptions::*> neighbours_option() {
    return option(
        &EvidenceOptions::neighbours, "neighbours", "Frames each way",
        "How many earlier and later frames of a sequence the depth is checked against. At 0 each frame stands alone.",
        {.max = 8, .is_slow = true});
}

DeclaredOption<bool EvidenceOptions::*> sensor_confidence_option() {
    return option(&EvidenceOptions::sensor_confidence, "use-sensor-confidence", "Sensor's confidence",
                  "Whether the sensor's own confidence map counts, where the input has one.",
                  {.choices = {"no", "yes"}});
}

const OptionTable<VerifiedOptions>& verified_option_table() {
    static const OptionTable<VerifiedOptions> table{
        option(&VerifiedOptions::sensitivity, "sensitivity", "Sensitivity",
               "Higher makes the verified detector find more wrong pixels, and raise more false alarms.",
               {.step = 0.01}),
        second_view_option(),
        neighbours_option(),
        sensor_confidence_option(),
    };
    return table;
}

}  // namespace depthlens
