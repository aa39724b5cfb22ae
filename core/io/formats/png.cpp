#include "core/io/formats/png.h"

#include <png.h>

#include <bit>
#include <csetjmp>
#include <cstring>
#include <string>

#include "core/io/formats/exif.h"
#include "core/io/formats/file_stream.h"

namespace depthlens {
namespace {

constexpr uint64_t best_deflate_ratio = 1032;

/// libpng reports errors by a long jump, which must not pass over a destructor: `guarded` calls hold none.
struct Codec {
    png_structp png = nullptr;
    png_infop info = nullptr;
    std::string error;

    [[noreturn]] static void on_error(png_structp png, png_const_charp message) {
        static_cast<Codec*>(png_get_error_ptr(png))->error = message;
        png_longjmp(png, 1);
    }
    static void on_warning(png_structp, png_const_charp) {}

    template <class Calls>
    void guarded(Calls calls) {
        if (!png || !info) throw std::bad_alloc();
        if (setjmp(png_jmpbuf(png)))
            throw FormatError("the PNG data is damaged (" + error + "); copy or export it again");
        calls();
    }
};

struct PngReader : Codec {
    explicit PngReader(Bytes bytes) : left(bytes) {
        png = png_create_read_struct(PNG_LIBPNG_VER_STRING, static_cast<Codec*>(this), on_error, on_warning);
        info = png_create_info_struct(png);
        png_set_read_fn(png, this, [](png_structp source, png_bytep out, size_t count) {
            Bytes& rest = static_cast<PngReader*>(png_get_io_ptr(source))->left;
            if (count > rest.size()) png_error(source, "the file is truncated");
            std::memcpy(out, rest.data(), count);
            rest = rest.subspan(count);
        });
    }
    ~PngReader() { png_destroy_read_struct(&png, &info, nullptr); }

    Bytes left;
};

struct Writer : Codec {
    Writer() {
        png = png_create_write_struct(PNG_LIBPNG_VER_STRING, static_cast<Codec*>(this), on_error, on_warning);
        info = png_create_info_struct(png);
        const auto append = [](png_structp target, png_bytep data, size_t count) {
            std::vector<uchar>& out = static_cast<Writer*>(png_get_io_ptr(target))->bytes;
            out.insert(out.end(), data, data + count);
        };
        png_set_write_fn(png, this, append, [](png_structp) {});
    }
    ~Writer() { png_destroy_write_struct(&png, &info); }

    std::vector<uchar> bytes;
};

std::vector<png_bytep> row_pointers(const cv::Mat& samples) {
    std::vector<png_bytep> rows(samples.rows);
    for (int y = 0; y < samples.rows; ++y) rows[y] = const_cast<png_bytep>(samples.ptr(y));
    return rows;
}

/// The eXIf chunk may follow the pixels, beyond where libpng is asked to read.
int png_orientation(Bytes bytes) {
    constexpr size_t signature_bytes = 8, framing_bytes = 12;
    for (size_t at = signature_bytes; at + framing_bytes <= bytes.size();) {
        const size_t length = png_get_uint_32(&bytes[at]);
        const std::string_view type = as_text(bytes.subspan(at + 4, 4));
        if (length > bytes.size() - at - framing_bytes || type == "IEND") break;
        if (type == "eXIf") return read_exif(bytes.subspan(at + 8, length)).orientation;
        at += framing_bytes + length;
    }
    return 1;
}

}  // namespace

bool is_png(Bytes bytes) {
    return bytes.size() >= 8 && png_sig_cmp(bytes.data(), 0, 8) == 0;
}

Raster decode_png(Bytes bytes) {
    PngReader reader(bytes);
    png_structp png = reader.png;
    png_infop info = reader.info;
    reader.guarded([&] {
        png_set_user_limits(png, PNG_UINT_31_MAX, PNG_UINT_31_MAX);
        png_read_info(png, info);
    });
    const cv::Size size = checked_size(png_get_image_width(png, info), png_get_image_height(png, info));
    require_bytes(png_get_rowbytes(png, info) * size.height / best_deflate_ratio, bytes.size());

    const bool has_palette = png_get_color_type(png, info) == PNG_COLOR_TYPE_PALETTE;
    Raster raster{.bits = has_palette ? 8 : png_get_bit_depth(png, info), .orientation = png_orientation(bytes)};
    reader.guarded([&] {
        if (has_palette) png_set_palette_to_rgb(png);
        png_set_packing(png);
        png_set_strip_alpha(png);
        png_set_bgr(png);
        if (std::endian::native == std::endian::little) png_set_swap(png);
        png_set_interlace_handling(png);
        png_read_update_info(png, info);
    });
    raster.samples.create(size, CV_MAKETYPE(raster.bits == 16 ? CV_16U : CV_8U, png_get_channels(png, info)));
    std::vector<png_bytep> rows = row_pointers(raster.samples);
    reader.guarded([&] { png_read_image(png, rows.data()); });
    return raster;
}

std::vector<uchar> encode_png(const cv::Mat& samples) {
    CV_Assert((samples.depth() == CV_8U || samples.depth() == CV_16U) &&
              (samples.channels() == 1 || samples.channels() == 3));
    Writer writer;
    std::vector<png_bytep> rows = row_pointers(samples);
    writer.guarded([&] {
        png_set_IHDR(writer.png, writer.info, samples.cols, samples.rows, samples.depth() == CV_16U ? 16 : 8,
                     samples.channels() == 3 ? PNG_COLOR_TYPE_RGB : PNG_COLOR_TYPE_GRAY, PNG_INTERLACE_NONE,
                     PNG_COMPRESSION_TYPE_DEFAULT, PNG_FILTER_TYPE_DEFAULT);
        png_set_compression_level(writer.png, 2);
        png_set_rows(writer.png, writer.info, rows.data());
        const int order = std::endian::native == std::endian::little ? PNG_TRANSFORM_SWAP_ENDIAN : 0;
        png_write_png(writer.png, writer.info, PNG_TRANSFORM_BGR | order, nullptr);
    });
    return std::move(writer.bytes);
}

}  // namespace depthlens
