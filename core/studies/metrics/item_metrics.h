#pragma once

#include "core/io/sources/input.h"
#include "core/io/text/table_file.h"
#include "core/methods/dss/model.h"

// The program's own metrics, taken of the files in a row of a table. All of these throw InputError.

namespace depthlens {

std::vector<std::string> built_in_metrics();

/// `flags` says how to read the files.
FrameSourcePtr open_item(const ScoredItem& item, const InputSpec& flags);

/// With default options; for a sequence, the mean over its frames.
double measure_item(const FrameSourcePtr& source, const std::string& metric, const Context& context);

DssExample dss_example(const FrameSource& source, const ScoredItem& item, const Context& context);

}  // namespace depthlens
