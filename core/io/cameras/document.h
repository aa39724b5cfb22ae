#pragma once

#include "core/io/cameras/fields.h"

namespace depthlens::cameras {

/// A JSON, YAML or OpenCV XML document as flat fields. Nested names are joined, as in "camera_matrix.data" and
/// "cameras.0.Name", and the items of a list are one text.
struct Document {
    Fields fields;
    std::string fault;  ///< why parsing stopped; empty if it did not
};

Document parse_document(const Path& path, std::string_view text);

}  // namespace depthlens::cameras
