#pragma once

#include "app/train/example.h"

namespace depthlens::train {

/// Draws the kind of damage by how often such maps are met.
Damage random_damage(cv::RNG& random);

/// `settings` decides the severity and the unit, and `noise` what differs from frame to frame of a sequence.
Example damaged(const Example& exact, Damage damage, cv::RNG& settings, unsigned noise);

}  // namespace depthlens::train
