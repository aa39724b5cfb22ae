#pragma once

#include <span>

#include "core/methods/detection/evidence.h"
#include "core/methods/detection/forest.h"

namespace depthlens {

/// Weighs a second opinion on each pixel's depth. A model of version 1 has no trees for it.
struct OpinionForests {
    Forest doubt;  ///< is the pixel wrong?

    Forest repair;  ///< does the other depth mend it (1), spoil it (0), or neither (a half)?
};

struct VerifiedModel {
    Forest first_pass;   ///< is the pixel wrong?
    Forest second_pass;  ///< the same, knowing which neighbours the first pass doubts
    Forest repair;       ///< does a proposed depth mend the pixel (1), spoil it (0), or neither (a half)?
    OpinionForests second_view, neighbouring_frames;
    Forest overview;  ///< what share of a reduced copy's pixel is wrong? Version 1 has none
    FeatureVersion version = FeatureVersion::Second;
};

/// The one in resources/models, compiled into the library.
const VerifiedModel& built_in_verified_model();

/// The format is in docs/methods/training.md.
std::vector<unsigned char> encode_verified_model(const VerifiedModel& model);

/// Throws InputError unless the bytes are a whole model of this or an earlier version.
VerifiedModel decode_verified_model(std::span<const unsigned char> bytes);

}  // namespace depthlens
