#pragma once

#include "app/train/example.h"
#include "core/base/files.h"

namespace depthlens::train {

struct Curriculum {
    int seed = 1;
    int rooms = 40;   ///< generated scenes; half of them are gardens
    int copies = 24;  ///< damaged ones of each scene
};

/// The scenes' stored maps and damaged copies of their truths, varied in size, light and unit, and the same of the
/// generated scenes, with a short sequence of each. They depend only on the arguments.
std::vector<Example> training_examples(const std::vector<Path>& folders, const Curriculum& curriculum);

/// The scenes' stored maps as they are, and one copy of each truth for each kind of damage that is generated.
std::vector<Example> scoring_examples(const std::vector<Path>& folders, unsigned seed);

}  // namespace depthlens::train
