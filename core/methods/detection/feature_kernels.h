#pragma once

#include <span>

#include "core/methods/detection/forest.h"
#include "core/methods/detection/neighbours.h"

namespace depthlens {

// Each writes its features from `next` on, and returns the place after them.

/// Five of the first depth step along a ray: how far and how high it is, and how colour changes before, at and across
/// it.
Lanes<uint8_t>* describe_first_step(Neighbours around, std::span<const Tap> ray, Lanes<uint8_t>* next);

/// Eight of how a ring's trusted pixels vote, by colour and without it: for a farther surface, this one, or a nearer
/// one.
Lanes<uint8_t>* describe_votes(Neighbours around, std::span<const Tap> ring, Lanes<uint8_t>* next);

/// Five of how far a ring's measured pixels lie above and below the middle one, and how far from a plane through it.
/// Its taps come in opposite pairs.
Lanes<uint8_t>* describe_ring_shape(Neighbours around, std::span<const Tap> ring, float wrong_height,
                                    Lanes<uint8_t>* next);

/// One: 255 times the root of each value's share of 255.
Lanes<uint8_t>* describe_by_root(const Lanes<uint8_t>& values, Lanes<uint8_t>* next);

}  // namespace depthlens
