#pragma once

#include "core/base/options.h"

namespace depthlens {

/// What is used besides the colour image, where the input has it.
struct EvidenceOptions {
    bool second_view = true;
    int neighbours = 4;  ///< frames each way
    bool sensor_confidence = true;
};

inline const auto second_view_option =
    option(&EvidenceOptions::second_view, "use-second-view", "Second view",
           "Whether the depth is checked against the second view, where the input has one.",
           {.choices = {"no", "yes"}, .is_slow = true});
inline const auto neighbours_option = option(
    &EvidenceOptions::neighbours, "neighbours", "Frames each way",
    "How many earlier and later frames of a sequence the depth is checked against. At 0 each frame stands alone.",
    {.max = 8, .is_slow = true});
inline const auto sensor_confidence_option =
    option(&EvidenceOptions::sensor_confidence, "use-sensor-confidence", "Sensor's confidence",
           "Whether the sensor's own confidence map counts, where the input has one.", {.choices = {"no", "yes"}});

struct VerifiedOptions : EvidenceOptions {
    double sensitivity = 0.5;  ///< 0..1; higher flags more
};

const OptionTable<VerifiedOptions>& verified_option_table();

}  // namespace depthlens
