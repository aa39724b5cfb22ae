#pragma once

#include "core/base/files.h"
#include "core/methods/dss/model.h"

// The recipe of the built-in DSS model. Its labels are computed, and are nobody's opinion.

namespace depthlens {

/// Damaged maps of Middlebury scenes and of generated rooms. A label is the PSNR of the view rendered from the map
/// against that from the clean map, with each scene's mean moved to 35 dB. Throws InputError.
std::vector<DssExample> stand_in_examples(const std::vector<Path>& collections, int rooms, const Context& context = {});

}  // namespace depthlens
