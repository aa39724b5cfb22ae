#include "core/io/formats/jpeg.h"

#include <csetjmp>
#include <cstdio>
#include <cstring>
#include <string>

// jpeglib.h needs <cstdio> first, and jerror.h needs jpeglib.h.
#include <jpeglib.h>

#include <jerror.h>

#include "core/io/formats/exif.h"

namespace depthlens {
namespace {

/// libjpeg reports errors by a long jump, which must not pass over a destructor: `guarded` calls hold none.
struct JpegReader {
    jpeg_decompress_struct jpeg{};
    jpeg_error_mgr errors{};
    std::jmp_buf escape{};

    JpegReader() {
        jpeg.err = jpeg_std_error(&errors);
        jpeg.client_data = this;
        errors.error_exit = [](j_common_ptr common) {
            std::longjmp(static_cast<JpegReader*>(common->client_data)->escape, 1);
        };
        // libjpeg only warns of missing data, and paints the rest grey.
        errors.emit_message = [](j_common_ptr common, int level) {
            const int code = common->err->msg_code;
            const bool loses_pixels = code == JWRN_JPEG_EOF || code == JWRN_HIT_MARKER || code == JWRN_HUFF_BAD_CODE ||
                                      code == JWRN_MUST_RESYNC;
            if (level < 0 && loses_pixels) common->err->error_exit(common);
        };
    }
    ~JpegReader() { jpeg_destroy_decompress(&jpeg); }

    template <class Calls>
    void guarded(Calls calls) {
        if (setjmp(escape)) {
            char message[JMSG_LENGTH_MAX];
            errors.format_message(reinterpret_cast<j_common_ptr>(&jpeg), message);
            const char* cause = errors.msg_code == JWRN_JPEG_EOF ? "the file is truncated" : message;
            throw FormatError(std::string("the JPEG data is damaged (") + cause + "); copy or export it again");
        }
        calls();
    }
};

int exif_orientation(const jpeg_marker_struct* marker) {
    while (marker && (marker->data_length < 14 || std::memcmp(marker->data, "Exif\0", 6) != 0)) marker = marker->next;
    return marker ? read_exif({marker->data + 6, marker->data_length - 6}).orientation : 1;
}

/// Adobe's programs, which write nearly all CMYK files, store the inks inverted.
cv::Mat3b from_inverted_cmyk(const cv::Mat4b& inks) {
    cv::Mat3b colour(inks.size());
    inks.forEach([&](const cv::Vec4b& ink, const int* at) {
        colour(at[0], at[1]) = cv::Vec3f(ink[2], ink[1], ink[0]) * (static_cast<float>(ink[3]) / 255);
    });
    return colour;
}

}  // namespace

bool is_jpeg(Bytes bytes) {
    return bytes.size() >= 3 && bytes[0] == 0xFF && bytes[1] == 0xD8 && bytes[2] == 0xFF;
}

Raster decode_jpeg(Bytes bytes) {
    JpegReader reader;
    jpeg_decompress_struct& jpeg = reader.jpeg;
    reader.guarded([&] {
        jpeg_create_decompress(&jpeg);
        jpeg_mem_src(&jpeg, bytes.data(), bytes.size());
        jpeg_save_markers(&jpeg, JPEG_APP0 + 1, 0xFFFF);
        jpeg_read_header(&jpeg, TRUE);
    });
    const cv::Size size = checked_size(jpeg.image_width, jpeg.image_height);
    // Huffman coding spends at least one bit on each 8x8 block.
    if (!jpeg.arith_code) require_bytes(size.area() / 512, bytes.size());

    const int channels = jpeg.num_components == 1 || jpeg.num_components == 4 ? jpeg.num_components : 3;
    jpeg.out_color_space = channels == 1 ? JCS_GRAYSCALE : (channels == 3 ? JCS_EXT_BGR : JCS_CMYK);
    Raster raster{
        .samples = cv::Mat(size, CV_8UC(channels)), .orientation = exif_orientation(jpeg.marker_list), .lossy = true};
    reader.guarded([&] {
        jpeg_start_decompress(&jpeg);
        while (jpeg.output_scanline < jpeg.output_height) {
            JSAMPROW row = raster.samples.ptr(static_cast<int>(jpeg.output_scanline));
            jpeg_read_scanlines(&jpeg, &row, 1);
        }
    });
    if (channels == 4) raster.samples = from_inverted_cmyk(raster.samples);
    return raster;
}

}  // namespace depthlens
