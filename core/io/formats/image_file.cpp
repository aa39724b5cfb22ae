#include "core/io/formats/image_file.h"

#include <algorithm>
#include <array>

#include "core/base/error.h"
#include "core/io/formats/bmp.h"
#include "core/io/formats/colmap_map.h"
#include "core/io/formats/exr.h"
#include "core/io/formats/jpeg.h"
#include "core/io/formats/netpbm.h"
#include "core/io/formats/png.h"
#include "core/io/formats/sintel.h"
#include "core/io/formats/tiff.h"

namespace depthlens {
namespace {

struct Format {
    std::string_view name;
    bool (*recognises)(Bytes);
    Raster (*decode)(Bytes, Purpose);
};

template <Raster (*Decode)(Bytes)>
Raster for_any_purpose(Bytes bytes, Purpose) {
    return Decode(bytes);
}

constexpr std::array formats{
    Format{"PNG", is_png, for_any_purpose<decode_png>},
    Format{"JPEG", is_jpeg, for_any_purpose<decode_jpeg>},
    Format{"PGM/PPM", is_pnm, for_any_purpose<decode_pnm>},
    Format{"TIFF", is_tiff, decode_tiff},
    Format{"PFM", is_pfm, for_any_purpose<decode_pfm>},
    Format{"BMP", is_bmp, for_any_purpose<decode_bmp>},
    Format{"EXR", is_exr, decode_exr},
    Format{"Sintel DPT", is_dpt, for_any_purpose<decode_dpt>},
    Format{"COLMAP", is_colmap_map, for_any_purpose<decode_colmap_map>},
};

const Format& format_of(Bytes start) {
    if (start.empty()) throw FormatError("the file is empty");
    std::string names;
    for (const Format& format : formats) {
        if (format.recognises(start)) return format;
        names += (names.empty() ? "" : ", ") + std::string(format.name);
    }
    throw FormatError("this is not an image in a known format (" + names + ")");
}

}  // namespace

bool is_picture(Bytes start) {
    return std::ranges::any_of(formats, [&](const Format& format) { return format.recognises(start); });
}

Raster decode_raster(Bytes bytes, Purpose purpose) {
    return format_of(bytes).decode(bytes, purpose);
}

Raster read_raster(const Path& path, Purpose purpose) {
    try {
        // The format is settled first, so that a huge file of another kind is never read in.
        const Format& format = format_of(read_file(path, 0, 64));
        const std::vector<uchar> bytes = read_file(path);
        if (!format.recognises(bytes)) throw FormatError("the file changed while it was being read");
        return format.decode(bytes, purpose);
    } catch (const FormatError& error) {
        throw InputError(path, error.what());
    }
}

void write_png(const Path& path, const cv::Mat& samples) {
    if (extension_of(path) != ".png") throw InputError(path, "this picture is written as PNG; end its name in .png");
    write_file(path, encode_png(samples));
}

}  // namespace depthlens
