#pragma once

#include "core/data/method.h"

namespace depthlens {

/// The frames, of `count`, over which a sequence's figures are averaged.
std::vector<int> frames_to_average(const Method& method, int count);

/// Numbers that differ whenever the settings of two runs of one method do.
std::vector<double> settings_of(const Method& method, const OptionValues& options, const OptionValues& detection);

/// Checks the input and the options, and runs the method unless the cache has its result. Throws InputError.
MethodResultPtr run_method(const Method& method, const MethodInput& input, const OptionValues& options,
                           const Context& context = {});

}  // namespace depthlens
