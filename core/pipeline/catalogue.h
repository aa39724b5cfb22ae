#pragma once

#include "core/data/method.h"

namespace depthlens {

/// Every method, in the order in which they are offered.
const std::vector<Method>& methods();

std::vector<const Method*> methods_of(MethodGroup group);

/// One that can be a step. Throws InputError, listing the methods, if there is none of that id.
const Method& method_named(std::string_view id);

/// The methods that find bad pixels. The paper's is the first.
const std::vector<const Method*>& detectors();

/// Throws InputError.
const Method& detector_named(std::string_view id);

}  // namespace depthlens
