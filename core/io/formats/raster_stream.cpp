#include "core/io/formats/raster_stream.h"

#include <algorithm>

#include "core/base/error.h"
#include "core/io/formats/file_stream.h"
#include "core/io/formats/held_array.h"
#include "core/io/formats/image_file.h"
#include "core/io/formats/npy_array.h"
#include "core/io/formats/numpy.h"
#include "core/io/formats/pixel_format.h"
#include "core/io/formats/raw.h"
#include "core/io/formats/tiff.h"
#include "core/io/formats/video.h"
#include "core/io/formats/y4m.h"

namespace depthlens {
namespace {

constexpr std::string_view raw_extensions[] = {".yuv", ".raw", ".gray"};
constexpr std::string_view picture_extensions[] = {".png",  ".jpg",  ".jpeg", ".pgm", ".ppm",  ".pnm", ".tif",
                                                   ".tiff", ".pfm",  ".bmp",  ".exr", ".dpt",  ".npy", ".npz",
                                                   ".y4m",  ".heic", ".heif", ".h5",  ".hdf5", ".mat"};
constexpr std::string_view video_extensions[] = {".mp4", ".m4v", ".mov",  ".mkv", ".webm", ".avi", ".mpg",  ".mpeg",
                                                 ".ts",  ".mts", ".m2ts", ".wmv", ".flv",  ".ogv", ".mxf",  ".nut",
                                                 ".ivf", ".3gp", ".gif",  ".264", ".h264", ".265", ".h265", ".hevc"};

bool ends_in(const Path& path, std::span<const std::string_view> extensions) {
    return std::ranges::count(extensions, extension_of(path)) > 0;
}

class PictureStream : public FileStream {
public:
    PictureStream(const Path& path, Purpose purpose) : FileStream(path), purpose_(purpose) {}

private:
    Raster decode(int) const override { return read_raster(path(), purpose_); }

    Purpose purpose_;
};

RasterStreamPtr open_by_content(const Path& path, Purpose purpose, const RawLayout& layout, const std::string& array) {
    if (RasterStreamPtr held = HeldArray::open(path, purpose)) return held;
    const std::vector<uchar> start = read_file(path, 0, 64);
    if (start.empty()) throw FormatError("the file is empty");
    if (is_zip(start) && extension_of(path) == ".r3d")
        throw FormatError("Record3D's own archive is not read; export it from the app as EXR + JPG sequence");
    if (!array.empty() && !is_zip(start)) throw FormatError("it has no named streams, so none can be '" + array + "'");
    if (is_y4m(start)) return open_y4m(path, purpose);
    // Raw samples can spell any of the shorter signatures.
    if (has_raw_extension(path)) return open_raw(path, purpose, layout);
    if (is_tiff(start)) return open_tiff(path, purpose);
    if (is_picture(start)) return std::make_shared<PictureStream>(path, purpose);
    if (is_npy(start)) return open_npy(path, purpose);
    if (is_zip(start)) return open_npz(path, purpose, array);
    if (is_video_container(start) || ends_in(path, video_extensions)) return open_video(path, purpose);
    if (layout != RawLayout() && !ends_in(path, picture_extensions)) return open_raw(path, purpose, layout);
    throw FormatError(
        "this is not an image in a known format (PNG, JPEG, PGM/PPM, TIFF, PFM, BMP, EXR, Sintel DPT, "
        "NumPy, HEIC, HDF5, MATLAB, Y4M, video, ROS bag)" +
        std::string(has_raster_extension(path) ? "" : "; if it has no header, add --raw-size WxH"));
}

}  // namespace

RasterStreamPtr open_raster_stream(const Path& path, Purpose purpose, const RawLayout& layout,
                                   const std::string& array) {
    try {
        return open_by_content(path, purpose, layout, array);
    } catch (const FormatError& error) {
        throw InputError(path, error.what());
    }
}

bool has_raster_extension(const Path& path) {
    return ends_in(path, picture_extensions) || ends_in(path, video_extensions) || has_raw_extension(path) ||
           path.native().ends_with("metric.bin");  // COLMAP's geometric and photometric maps
}

bool has_raw_extension(const Path& path) {
    return ends_in(path, raw_extensions);
}

const std::vector<std::string>& raw_pixel_formats() {
    static const std::vector<std::string> names = [] {
        std::vector<std::string> all;
        for (const PixelFormat& format : pixel_formats()) all.push_back(format.name());
        return all;
    }();
    return names;
}

}  // namespace depthlens
