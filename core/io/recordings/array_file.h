#pragma once

#include "core/io/recordings/recording.h"

namespace depthlens {

/// A file of named arrays, of which those that are pictures, or stacks of them, become its streams.
class ArrayFile : public Recording {
public:
    Raster read(size_t stream, int index) const final;

protected:
    struct Array {
        std::string name;
        std::vector<uint64_t> shape;  ///< the slowest axis first
        int bits = 0;                 ///< of an integer; 0 for floating point
        bool is_signed = false;
        bool is_by_columns = false;  ///< as MATLAB's are: the fastest axis runs down the picture
    };

    /// Throws FormatError if none is a picture.
    void take_arrays(const std::vector<Array>& arrays);

private:
    /// A block of an array, with `start` and `count` for each axis. Throws FormatError.
    virtual cv::Mat1f read_block(const Array& array, const std::vector<uint64_t>& start,
                                 const std::vector<uint64_t>& count) const = 0;

    struct Axes {
        Array array;
        std::optional<size_t> frame_axis;
        int channels = 1;
        bool is_planar = false;
    };

    void take_picture(const Array& array);
    void take_camera(const Array& array);

    std::vector<Axes> axes_;  ///< of each stream
};

}  // namespace depthlens
