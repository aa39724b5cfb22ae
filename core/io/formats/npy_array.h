#pragma once

#include <functional>
#include <optional>

#include "core/io/formats/raster_stream.h"

namespace depthlens {

/// Fills a buffer from an offset in the bytes of a .npy file, or throws FormatError.
using ReadAt = std::function<void(uint64_t offset, std::span<uchar> out)>;

bool is_npy(Bytes start);

/// A NumPy array's header, and its meaning as frames.
class NpyArray {
public:
    /// `length` is that of the .npy file. Throws FormatError, also if the array is no picture.
    NpyArray(const ReadAt& read, uint64_t length, Purpose purpose);

    uint64_t frame_count() const { return frames_; }
    cv::Size size() const { return size_; }
    bool is_colour() const { return channels_ > 1; }

    /// How the axes were taken, if there was a choice.
    std::optional<std::string> note() const;

    /// Reads forwards only.
    Raster frame(const ReadAt& read, int index) const;

private:
    void parse_type(std::string_view type);
    void assign_axes(Purpose purpose);
    size_t frame_bytes() const { return item_bytes_ * size_.area() * channels_; }
    std::vector<uchar> gather(const ReadAt& read, int index) const;
    cv::Mat to_samples(std::vector<uchar>& bytes) const;

    uint64_t start_ = 0;
    std::vector<int64_t> shape_;
    char kind_ = 'f';  ///< NumPy's letter: b, u, i or f
    size_t item_bytes_ = 4;
    bool swapped_ = false;
    bool fortran_order_ = false;
    uint64_t frames_ = 1;
    cv::Size size_;
    int channels_ = 1;
    bool channels_first_ = false;
};

}  // namespace depthlens
