#pragma once

#include "core/io/sources/input.h"
#include "core/io/sources/survey.h"

namespace depthlens {

/// Gives the roles that `spec` leaves open to the likeliest candidates, and says why in its `reasons`.
/// Throws OpenQuestion where two are equally likely.
void assign_roles(std::vector<Candidate> candidates, InputSpec& spec);

}  // namespace depthlens
