#include <pybind11/stl.h>
#include <opencv2/imgproc.hpp>

#include "app/python/engine/arrays.h"
#include "app/python/engine/calls.h"
#include "core/base/file_stamp.h"
#include "core/base/version.h"
#include "core/io/formats/held_array.h"
#include "core/io/formats/png.h"
#include "core/methods/diagnosis/verdict.h"
#include "core/studies/figure/data_address.h"

// The private half of the package. depthlens/_engine.pyi has its types.

namespace depthlens::python {
namespace {

/// Keeps the array alive for as long as it is held.
struct ArrayWithPath {
    ArrayWithPath(const std::string& name, std::string header, const py::array& samples)
        : array(samples),
          held(name, std::move(header),
               {static_cast<const uchar*>(array.data()), static_cast<size_t>(array.nbytes())}) {}

    py::array array;
    HeldArray held;
};

std::string png_address(const py::array_t<uint8_t, py::array::c_style>& rgb) {
    if (rgb.ndim() != 3 || rgb.shape(2) != 3) throw InputError("a picture has the shape (height, width, 3)");
    const cv::Mat view(static_cast<int>(rgb.shape(0)), static_cast<int>(rgb.shape(1)), CV_8UC3,
                       const_cast<uint8_t*>(rgb.data()));
    cv::Mat bgr;
    cv::cvtColor(view, bgr, cv::COLOR_RGB2BGR);
    return data_address("png", encode_png(bgr));
}

void translate_errors(py::module_& module) {
    static const py::handle refused = py::exception<InputError>(module, "InputError").release();
    static const py::handle changed = py::exception<InputChanged>(module, "InputChanged", refused).release();
    py::register_local_exception_translator([](std::exception_ptr thrown) {
        try {
            std::rethrow_exception(std::move(thrown));
        } catch (const InputChanged& error) {
            PyErr_SetObject(changed.ptr(), text_of(error.what()).ptr());
        } catch (const InputError& error) {
            PyErr_SetObject(refused.ptr(), text_of(error.what()).ptr());
        } catch (const cv::Exception& error) {
            PyErr_SetObject(error.code == cv::Error::StsNoMem ? PyExc_MemoryError : PyExc_RuntimeError,
                            text_of(describe(error)).ptr());
        }
    });
}

void define(py::module_& module) {
    translate_errors(module);
    module.attr("version") = version();
    module.attr("finding_kinds") = finding_names;
    module.attr("sound_verdict_caveat") = sound_verdict_caveat;

    py::class_<ArrayWithPath>(module, "HeldArray")
        .def(py::init<const std::string&, std::string, const py::array&>())
        .def_property_readonly("path", [](const ArrayWithPath& self) { return self.held.path().string(); });
    py::class_<std::stop_source>(module, "Stop").def(py::init()).def("request", &std::stop_source::request_stop);
    py::class_<Input>(module, "Input")
        .def(py::init([](const std::vector<std::string>& words) {
            const py::gil_scoped_release released;
            return std::make_unique<Input>(words);
        }))
        .def_property_readonly("name", [](const Input& self) { return text_of(self.source->name()); })
        .def_property_readonly("frame_count", [](const Input& self) { return self.source->frame_count(); })
        .def("frame", &Input::frame)
        .def("doubts", &Input::doubts);

    module.def("describe_commands", describe_commands);
    module.def("describe_input_flags", describe_input_flags);
    module.def("png_address", png_address);
    module.def("run", [](const std::string& command, const std::vector<std::string>& words, const Input& input,
                         std::array<int, 3> frames, const std::set<std::string>& wanted, const std::stop_source& stop) {
        return run({command, words, {frames[0], frames[1], frames[2]}, wanted, stop.get_token()}, input);
    });
}

}  // namespace
}  // namespace depthlens::python

PYBIND11_MODULE(_engine, module) {
    depthlens::python::define(module);
}
