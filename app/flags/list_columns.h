#pragma once

#include "core/io/sources/pair_list.h"

namespace depthlens {

/// The input flags, as columns of a batch's list. A cell goes through the flag's own parsing.
ColumnFlags input_flags_as_columns();

}  // namespace depthlens
