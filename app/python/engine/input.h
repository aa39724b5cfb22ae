#pragma once

#include <pybind11/pybind11.h>

#include "core/io/sources/input.h"

namespace depthlens::python {

namespace py = pybind11;

/// What the input flags open. It is opened once, and then serves any number of calls, on any thread.
struct Input {
    explicit Input(const std::vector<std::string>& words);

    /// The fields of a Python Frame. Throws InputError.
    py::dict frame(int index) const;

    /// What else the depth's numbers may well mean.
    py::list doubts() const;

    InputSpec spec;
    FrameSourcePtr source;
};

}  // namespace depthlens::python
