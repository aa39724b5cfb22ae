#include "app/python/engine/arrays.h"

#include <opencv2/imgproc.hpp>

#include "core/io/formats/held_array.h"
#include "core/io/meaning/packing.h"
#include "core/io/writers/depth_file.h"

namespace depthlens::python {

Samples samples_of(const LayerContent& content) {
    if (content.depth) return {plain_values(*content.depth), "depth", name_of(content.depth->encoding.kind)};
    if (content.map) {
        return {has_integer_samples(*content.map) ? integer_samples(*content.map) : cv::Mat(content.map->values),
                content.map->style == MapStyle::Mask ? "mask" : "map"};
    }
    cv::Mat rgb;
    if (content.picture) cv::cvtColor(*content.picture, rgb, cv::COLOR_BGR2RGB);
    return {rgb, "picture"};
}

py::object array_of(const cv::Mat& values) {
    if (values.empty()) return py::none();
    std::vector<py::ssize_t> shape{values.rows, values.cols};
    if (values.channels() > 1) shape.push_back(values.channels());
    py::array array(values.depth() == CV_8U ? py::dtype::of<uint8_t>() : py::dtype::of<float>(), shape);
    values.copyTo(cv::Mat(values.size(), values.type(), array.mutable_data()));
    return array;
}

py::str text_of(const std::string& bytes) {
    return py::bytes(HeldArray::with_plain_names(bytes)).attr("decode")("utf-8", "replace");
}

}  // namespace depthlens::python
