#pragma once

#include "core/base/options.h"

namespace depthlens {

/// What is used besides the colour image, where the input has it.
struct EvidenceOptions {
    bool second_view = true;
    int neighbours = 4;  ///< frames each way
    bool sensor_confidence = true;
};

DeclaredOption<bool EvidenceOptions::*> second_view_option();
DeclaredOption<int EvidenceOptions::*> neighbours_option();
DeclaredOption<bool EvidenceOptions::*> sensor_confidence_option();

struct VerifiedOptions : EvidenceOptions {
    double sensitivity = 0.5;  ///< 0..1; higher flags more
};

const OptionTable<VerifiedOptions>& verified_option_table();

}  // namespace depthlens
