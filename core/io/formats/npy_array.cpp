#include "core/io/formats/npy_array.h"

#include <fmt/format.h>

#include <algorithm>
#include <bit>
#include <charconv>
#include <cstring>

#include "core/io/formats/file_stream.h"

namespace depthlens {
namespace {

[[noreturn]] void damaged_header() {
    throw FormatError("the NumPy header is damaged; save the array again");
}

/// What follows a key of the header's Python dictionary.
std::string_view value_of(std::string_view header, std::string_view key) {
    const size_t start = header.find_first_not_of(": ", header.find(':', header.find(key)));
    if (start == std::string_view::npos) damaged_header();
    return header.substr(start);
}

std::vector<int64_t> parse_shape(std::string_view text) {
    if (!text.starts_with('(')) damaged_header();
    std::vector<int64_t> shape;
    while (true) {
        text.remove_prefix(std::min(text.find_first_not_of("(, L"), text.size()));
        if (text.starts_with(')')) return shape;
        int64_t length = 0;
        const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), length);
        if (error != std::errc() || length < 0 || shape.size() == 64) damaged_header();
        shape.push_back(length);
        text.remove_prefix(end - text.data());
    }
}

template <class T>
cv::Mat as_floats(Bytes bytes) {
    cv::Mat1f floats(1, static_cast<int>(bytes.size() / sizeof(T)));
    for (int i = 0; i < floats.cols; ++i) {
        T value;
        std::memcpy(static_cast<void*>(&value), &bytes[i * sizeof value], sizeof value);
        floats(0, i) = static_cast<float>(value);
    }
    return floats;
}

}  // namespace

bool is_npy(Bytes start) {
    return as_text(start).starts_with("\x93NUMPY");
}

NpyArray::NpyArray(const ReadAt& read, uint64_t length, Purpose purpose) {
    std::vector<uchar> bytes(12);
    require_bytes(bytes.size(), length);
    read(0, bytes);
    if (!is_npy(bytes)) damaged_header();
    const size_t length_bytes = bytes[6] == 1 ? 2 : 4;
    start_ = 8 + length_bytes + little_endian(bytes, 8, length_bytes);
    if (start_ > 1 << 20) damaged_header();
    require_bytes(start_, length);
    bytes.resize(start_);
    read(0, bytes);

    const std::string_view header = as_text(bytes);
    const std::string_view type = value_of(header, "descr").substr(1);
    parse_type(type.substr(0, type.find_first_of("'\"")));
    fortran_order_ = value_of(header, "fortran_order").starts_with("True");
    shape_ = parse_shape(value_of(header, "shape"));
    assign_axes(purpose);

    // A stack that is cut short keeps its whole frames, and one damaged frame after them.
    const uint64_t present = length - start_;
    require_bytes(frame_bytes() * (fortran_order_ ? frames_ : 1), present);
    frames_ = std::min(frames_, present / frame_bytes() + 1);
}

void NpyArray::parse_type(std::string_view type) {
    constexpr std::string_view known[] = {"b1", "u1", "u2", "u4", "u8", "i1", "i2",
                                          "i4", "i8", "f2", "f4", "f8", "f16"};
    if (type.empty() || std::ranges::count(known, type.substr(1)) == 0)
        throw FormatError("the array does not hold plain real numbers; save it with astype('float32')");
    kind_ = type[1];
    std::from_chars(type.data() + 2, type.data() + type.size(), item_bytes_);
    swapped_ = type[0] == (std::endian::native == std::endian::little ? '>' : '<');
}

void NpyArray::assign_axes(Purpose purpose) {
    const auto is_channels = [](int64_t length) { return length == 3 || length == 4; };
    const bool texture = purpose == Purpose::Texture;
    // Three grey frames are no colour picture if their own channel axis is there.
    const bool is_grey = shape_.size() == 4 && (shape_[1] == 1 || shape_[3] == 1);
    std::vector<int64_t> axes = shape_;
    while (axes.size() > 2 && !(texture && axes.size() == 3 && is_channels(axes[2]))) {
        const auto single = axes.back() == 1 ? axes.end() - 1 : std::ranges::find(axes, 1);
        if (single == axes.end()) break;
        axes.erase(single);
    }
    if (axes.size() > 2 && is_channels(axes.back())) {
        channels_ = static_cast<int>(axes.back());
        axes.pop_back();
    } else if (!is_grey && axes.size() > (texture ? 2 : 3) && is_channels(axes.end()[-3])) {
        channels_ = static_cast<int>(axes.end()[-3]);
        channels_first_ = true;
        axes.erase(axes.end() - 3);
    }
    if (axes.size() < 2 || axes.size() > 3 || std::ranges::count(axes, 0) > 0) {
        throw FormatError(
            fmt::format("an array of shape ({}) is no picture; save (height, width) or (frames, height, width)",
                        fmt::join(shape_, ", ")));
    }
    size_ = checked_size(axes.back(), axes.end()[-2]);
    frames_ = axes.size() == 3 ? axes[0] : 1;
    if (frames_ > max_frames) throw FormatError(fmt::format("it has {} frames; the limit is {}", frames_, max_frames));
}

std::optional<std::string> NpyArray::note() const {
    if (frames_ == 1 && !is_colour()) return std::nullopt;
    return fmt::format("The array's shape, ({}), was read as {} of {}x{}{}.", fmt::join(shape_, ", "),
                       frames_ == 1 ? "one picture" : fmt::format("{} frames", frames_), size_.width, size_.height,
                       is_colour() ? " in red, green and blue" : "");
}

std::vector<uchar> NpyArray::gather(const ReadAt& read, int index) const {
    std::vector<uchar> bytes(frame_bytes());
    if (!fortran_order_ || frames_ == 1) {
        read(start_ + index * bytes.size(), bytes);
        return bytes;
    }
    // The frame axis runs fastest, so one frame is spread over the whole file.
    const size_t stride = frames_ * item_bytes_;
    const size_t items = bytes.size() / item_bytes_;
    const size_t batch = std::max<size_t>(1, (1 << 20) / stride);
    std::vector<uchar> chunk;
    for (size_t first = 0; first < items; first += batch) {
        const size_t count = std::min(batch, items - first);
        chunk.resize((count - 1) * stride + item_bytes_);
        read(start_ + first * stride + index * item_bytes_, chunk);
        for (size_t i = 0; i < count; ++i)
            std::memcpy(&bytes[(first + i) * item_bytes_], &chunk[i * stride], item_bytes_);
    }
    return bytes;
}

cv::Mat NpyArray::to_samples(std::vector<uchar>& bytes) const {
    for (size_t i = 0; swapped_ && i < bytes.size(); i += item_bytes_) std::reverse(&bytes[i], &bytes[i] + item_bytes_);
    const auto in_place = [&](int type) {
        return cv::Mat(1, static_cast<int>(bytes.size() / item_bytes_), type, bytes.data());
    };
    const bool is_signed = kind_ == 'i';
    const bool is_float = kind_ == 'f';
    switch (item_bytes_) {
        case 1:
            return is_signed ? as_floats<int8_t>(bytes) : in_place(CV_8U);
        case 2:
            if (is_float) return as_floats<cv::float16_t>(bytes);
            return is_signed ? as_floats<int16_t>(bytes) : in_place(CV_16U);
        case 4:
            if (is_float) return in_place(CV_32F);
            return is_signed ? as_floats<int32_t>(bytes) : as_floats<uint32_t>(bytes);
        case 8:
            if (is_float) return as_floats<double>(bytes);
            return is_signed ? as_floats<int64_t>(bytes) : as_floats<uint64_t>(bytes);
        default:
            return as_floats<long double>(bytes);
    }
}

Raster NpyArray::frame(const ReadAt& read, int index) const {
    std::vector<uchar> bytes = gather(read, index);
    const cv::Mat items = to_samples(bytes);
    const int rows = fortran_order_ ? size_.width : size_.height;
    const bool planar = channels_first_ != fortran_order_;
    std::vector<cv::Mat> planes;
    for (int channel = is_colour() ? 2 : 0; channel >= 0; --channel) {
        cv::Mat plane;
        if (planar) {
            items.reshape(1, channels_).row(channel).reshape(1, rows).copyTo(plane);
        } else {
            cv::extractChannel(items.reshape(channels_, rows), plane, channel);
        }
        planes.push_back(fortran_order_ ? cv::Mat(plane.t()) : plane);
    }
    Raster raster{.samples = planes[0], .bits = std::min(32, static_cast<int>(8 * item_bytes_))};
    if (is_colour()) cv::merge(planes, raster.samples);
    if (kind_ == 'f') raster.bits = 0;
    if (kind_ == 'b') raster.bits = 1;
    return raster;
}

}  // namespace depthlens
