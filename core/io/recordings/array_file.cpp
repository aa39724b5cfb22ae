#include "core/io/recordings/array_file.h"

#include <fmt/format.h>

#include <algorithm>

#include "core/io/meaning/name_roles.h"
#include "core/io/recordings/inflation.h"
#include "core/io/recordings/stream_choice.h"

namespace depthlens {

void ArrayFile::take_arrays(const std::vector<Array>& arrays) {
    std::string complaint = "it holds no array of numbers that is a picture";
    for (const Array& array : arrays) {
        try {
            take_picture(array);
        } catch (const FormatError& error) {
            complaint = fmt::format("{:.80}: {}", array.name, error.what());
            notes.push_back(fmt::format("Not used: {}.", complaint));
        }
    }
    if (streams.empty()) throw FormatError(complaint);
    for (const Array& array : arrays) take_camera(array);
}

void ArrayFile::take_picture(const Array& array) {
    std::vector<size_t> axes;
    for (size_t axis = 0; axis < array.shape.size(); ++axis) {
        if (array.shape[axis] != 1) axes.push_back(axis);
    }
    const auto length = [&](ptrdiff_t from_end) { return array.shape[axes.end()[-from_end]]; };
    const auto is_channels = [&](ptrdiff_t from_end) {
        return axes.size() > 2 && (length(from_end) == 3 || length(from_end) == 4);
    };
    const std::optional<StreamContent> named = content_in_name(array.name);
    Axes layout{array};
    // Three planes under a depth's name are three frames.
    layout.is_planar = !is_channels(1) && is_channels(3) &&
                       (axes.size() > 3 || named.value_or(StreamContent::Colour) == StreamContent::Colour);
    if (is_channels(1) || layout.is_planar) {
        layout.channels = static_cast<int>(length(layout.is_planar ? 3 : 1));
        axes.erase(axes.end() - (layout.is_planar ? 3 : 1));
    }
    // Camera matrices and poses are arrays too.
    if (axes.size() < 2 || axes.size() > 3 || std::min(length(1), length(2)) <= 4 || length(std::ssize(axes)) == 0)
        return;
    const auto side = [&](ptrdiff_t from_end) {
        return static_cast<int64_t>(std::min<uint64_t>(length(from_end), INT32_MAX));
    };
    const cv::Size size = array.is_by_columns ? checked_size(side(2), side(1)) : checked_size(side(1), side(2));
    check_chunk_size(sizeof(float) * size.area() * layout.channels);
    if (axes.size() == 3) layout.frame_axis = axes[0];

    StreamContent content = named.value_or(layout.channels > 1 ? StreamContent::Colour : StreamContent::Depth);
    if (content == StreamContent::Colour && layout.channels == 1) content = StreamContent::Grey;
    streams.push_back({array.name, content, size, axes.size() == 3 ? length(3) : 1});
    axes_.push_back(layout);
}

void ArrayFile::take_camera(const Array& array) {
    if (array.shape != std::vector<uint64_t>{3, 3} || !has_word(array.name, {"k", "intrinsic", "intrinsics", "camera"}))
        return;
    cv::Mat1f k = read_block(array, {0, 0}, {3, 3}).reshape(1, 3);
    if (k(0, 2) == 0) k = k.t();
    if (!cv::checkRange(k) || k(0, 0) < 1.5 || k(1, 1) < 1.5 || k(2, 2) != 1) return;
    const std::optional<StreamContent> named = content_in_name(array.name);
    for (RecordedStream& stream : streams) {
        if (named ? named == stream.content : !stream.camera)
            stream.camera = {.fx = k(0, 0), .fy = k(1, 1), .cx = k(0, 2), .cy = k(1, 2)};
    }
}

Raster ArrayFile::read(size_t stream, int index) const {
    const auto& [array, frame_axis, channels, is_planar] = axes_[stream];
    std::vector<uint64_t> start(array.shape.size()), count = array.shape;
    if (frame_axis) {
        start[*frame_axis] = index;
        count[*frame_axis] = 1;
    }
    const cv::Mat items = read_block(array, start, count);
    const int rows = array.is_by_columns ? streams[stream].size.width : streams[stream].size.height;
    std::vector<cv::Mat> planes;
    for (int channel = channels > 1 ? 2 : 0; channel >= 0; --channel) {
        cv::Mat plane;
        if (is_planar)
            plane = items.reshape(1, channels).row(channel).reshape(1, rows);
        else
            cv::extractChannel(items.reshape(channels, rows), plane, channel);
        planes.push_back(array.is_by_columns ? cv::Mat(plane.t()) : plane);
    }
    Raster raster{.bits = std::min(array.bits, 32)};
    cv::merge(planes, raster.samples);
    if (array.bits > 0 && array.bits <= 16 && !array.is_signed)
        raster.samples.convertTo(raster.samples, array.bits > 8 ? CV_16U : CV_8U);
    return raster;
}

}  // namespace depthlens
