#pragma once

#include "core/io/sources/input.h"
#include "core/methods/dss/model.h"

namespace depthlens {

/// Learns the table's scores and writes the model. Throws InputError, also if one of the files cannot be read.
void train_dss_from_table(const Path& table, const InputSpec& flags, DssInputs kind, const Path& model,
                          const Context& context);

}  // namespace depthlens
