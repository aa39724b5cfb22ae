#include "core/scenes/damage/recoding.h"

#include <openjpeg.h>

#include <algorithm>
#include <bit>
#include <csetjmp>
#include <cstdio>
#include <cstring>
#include <memory>

// jpeglib.h needs <cstdio> first.
#include <jpeglib.h>

#include "core/base/parallel.h"
#include "core/io/formats/jpeg.h"

namespace depthlens {
namespace {

/// libjpeg reports errors by a long jump, which must not pass over a destructor: `write` holds none.
struct JpegWriter {
    jpeg_compress_struct jpeg{};
    jpeg_error_mgr errors{};
    std::jmp_buf escape{};
    unsigned char* bytes = nullptr;
    unsigned long size = 0;

    ~JpegWriter() {
        jpeg_destroy_compress(&jpeg);
        std::free(bytes);
    }

    void write(const cv::Mat1b& picture, int quality) {
        jpeg.err = jpeg_std_error(&errors);
        jpeg.client_data = this;
        errors.error_exit = [](j_common_ptr common) {
            std::longjmp(static_cast<JpegWriter*>(common->client_data)->escape, 1);
        };
        if (setjmp(escape)) {
            bytes = nullptr;  // libjpeg may have moved them
            throw std::runtime_error("the JPEG encoder failed");
        }
        jpeg_create_compress(&jpeg);
        jpeg_mem_dest(&jpeg, &bytes, &size);
        jpeg.image_width = picture.cols;
        jpeg.image_height = picture.rows;
        jpeg.input_components = 1;
        jpeg.in_color_space = JCS_GRAYSCALE;
        jpeg_set_defaults(&jpeg);
        jpeg_set_quality(&jpeg, quality, TRUE);
        jpeg_start_compress(&jpeg, TRUE);
        while (jpeg.next_scanline < jpeg.image_height) {
            auto* row = const_cast<uchar*>(picture[static_cast<int>(jpeg.next_scanline)]);
            jpeg_write_scanlines(&jpeg, &row, 1);
        }
        jpeg_finish_compress(&jpeg);
    }
};

using Codec = std::unique_ptr<opj_codec_t, decltype(&opj_destroy_codec)>;
using Image = std::unique_ptr<opj_image_t, decltype(&opj_image_destroy)>;
using Stream = std::unique_ptr<opj_stream_t, decltype(&opj_stream_destroy)>;

void require(bool done) {
    if (!done) throw std::runtime_error("the JPEG 2000 codec failed");
}

std::vector<uchar> encode_jpeg2000(const cv::Mat1b& picture, double ratio) {
    opj_image_cmptparm_t component{};
    component.dx = component.dy = 1;
    component.w = picture.cols;
    component.h = picture.rows;
    component.prec = 8;
    const Image image(opj_image_create(1, &component, OPJ_CLRSPC_GRAY), opj_image_destroy);
    require(image != nullptr);
    image->x1 = component.w;
    image->y1 = component.h;
    std::copy(picture.begin(), picture.end(), image->comps[0].data);

    constexpr double least_bytes = 200;  // the headers take most of these
    opj_cparameters_t options;
    opj_set_default_encoder_parameters(&options);
    options.tcp_numlayers = options.cp_disto_alloc = options.irreversible = 1;
    options.tcp_rates[0] = static_cast<float>(std::min(ratio, static_cast<double>(picture.total()) / least_bytes));
    options.numresolution = std::min<int>(6, std::bit_width(std::min(component.w, component.h)));

    std::vector<uchar> bytes;
    const Codec codec(opj_create_compress(OPJ_CODEC_J2K), opj_destroy_codec);
    const Stream stream(opj_stream_default_create(OPJ_FALSE), opj_stream_destroy);
    require(codec && stream);
    opj_stream_set_user_data(stream.get(), &bytes, nullptr);
    opj_stream_set_write_function(stream.get(), [](void* data, size_t count, void* user) {
        auto& out = *static_cast<std::vector<uchar>*>(user);
        out.insert(out.end(), static_cast<uchar*>(data), static_cast<uchar*>(data) + count);
        return count;
    });
    require(opj_setup_encoder(codec.get(), &options, image.get()) &&
            opj_start_compress(codec.get(), image.get(), stream.get()) && opj_encode(codec.get(), stream.get()) &&
            opj_end_compress(codec.get(), stream.get()));
    return bytes;
}

void decode_jpeg2000(Bytes bytes, cv::Mat1b out) {
    const Codec codec(opj_create_decompress(OPJ_CODEC_J2K), opj_destroy_codec);
    const Stream stream(opj_stream_default_create(OPJ_TRUE), opj_stream_destroy);
    require(codec && stream);
    opj_stream_set_user_data(stream.get(), &bytes, nullptr);
    opj_stream_set_user_data_length(stream.get(), bytes.size());
    opj_stream_set_read_function(stream.get(), [](void* data, size_t count, void* user) {
        Bytes& rest = *static_cast<Bytes*>(user);
        if (rest.empty()) return SIZE_MAX;
        count = std::min(count, rest.size());
        std::memcpy(data, rest.data(), count);
        rest = rest.subspan(count);
        return count;
    });
    opj_dparameters_t options;
    opj_set_default_decoder_parameters(&options);
    opj_image_t* header = nullptr;
    require(opj_setup_decoder(codec.get(), &options) && opj_read_header(stream.get(), codec.get(), &header));
    const Image image(header, opj_image_destroy);
    require(opj_decode(codec.get(), stream.get(), image.get()) && image->comps[0].data);
    cv::Mat1i(out.rows, out.cols, image->comps[0].data).convertTo(out, CV_8U);
}

}  // namespace

cv::Mat1b through_jpeg(const cv::Mat1b& picture, int quality) {
    JpegWriter writer;
    writer.write(picture, quality);
    return decode_jpeg({writer.bytes, writer.size}).samples;
}

cv::Mat1b through_jpeg2000(const cv::Mat1b& picture, double ratio, const Context& context) {
    // The codec cannot be interrupted, so very large pictures go through it in bands.
    constexpr int band_pixels = 1 << 22;
    cv::Mat1b result(picture.size());
    parallel_blocks(picture.rows, std::max(64, band_pixels / picture.cols), context, [&](int begin, int end) {
        decode_jpeg2000(encode_jpeg2000(picture.rowRange(begin, end), ratio), result.rowRange(begin, end));
    });
    return result;
}

}  // namespace depthlens
