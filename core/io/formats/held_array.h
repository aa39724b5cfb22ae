#pragma once

#include "core/io/formats/raster_stream.h"

namespace depthlens {

/// Gives a NumPy array in memory a path, under which it opens as its .npy file would. So a program's own arrays take
/// the one way that files take, and give the same numbers. No folder lies round that path, so no camera is found by it.
class HeldArray {
public:
    /// `header` is that of the .npy file. `samples` are not copied, and must outlive whatever is opened on them.
    HeldArray(const std::string& name, std::string header, Bytes samples);
    HeldArray(const HeldArray&) = delete;
    HeldArray& operator=(const HeldArray&) = delete;
    ~HeldArray();

    const Path& path() const { return path_; }

    /// Null unless an array is held under this path. Throws FormatError.
    static RasterStreamPtr open(const Path& path, Purpose purpose);

    /// A message with each held array's name in place of its path.
    static std::string with_plain_names(const std::string& message);

private:
    Path path_;
    std::string header_;
    Bytes samples_;
};

}  // namespace depthlens
