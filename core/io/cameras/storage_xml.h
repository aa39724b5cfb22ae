#pragma once

#include "core/io/cameras/fields.h"

namespace depthlens::cameras {

/// Adds the elements of OpenCV's XML that hold text, named as in a `Document`. Other XML adds nothing.
/// Throws std::runtime_error, naming the line, if it is damaged.
void read_storage_xml(std::string_view text, Fields& fields);

}  // namespace depthlens::cameras
