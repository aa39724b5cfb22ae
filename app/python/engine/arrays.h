#pragma once

#include <pybind11/numpy.h>

#include "core/data/layer.h"

namespace depthlens::python {

namespace py = pybind11;

/// A layer's numbers as Python gets them. Making them needs no GIL.
struct Samples {
    cv::Mat values;         ///< red, green and blue for a picture, bytes for a mask or origins, and else floats
    std::string_view type;  ///< "picture", "depth", "map" or "mask"
    std::string_view kind;  ///< of a depth map
};

Samples samples_of(const LayerContent& content);

/// A copy; None for no samples.
py::object array_of(const cv::Mat& values);

/// A file's name need not be valid UTF-8, and so neither need a message or a note.
py::str text_of(const std::string& bytes);

}  // namespace depthlens::python
