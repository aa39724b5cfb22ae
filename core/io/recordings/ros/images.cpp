#include "core/io/recordings/ros/images.h"

#include <fmt/format.h>
#include <opencv2/imgproc.hpp>

#include "core/base/text.h"
#include "core/io/formats/byte_reader.h"
#include "core/io/formats/image_file.h"
#include "core/io/formats/png.h"

namespace depthlens::ros {
namespace {

constexpr int as_it_is = -1;

struct ImageEncoding {
    std::string_view name;
    int type;
    int conversion = as_it_is;  ///< to blue, green, red
};

// OpenCV names a Bayer pattern by its second row and column.
constexpr ImageEncoding encodings[] = {{"mono8", CV_8U},
                                       {"8uc1", CV_8U},
                                       {"mono16", CV_16U},
                                       {"16uc1", CV_16U},
                                       {"16sc1", CV_16S},
                                       {"32sc1", CV_32S},
                                       {"32fc1", CV_32F},
                                       {"64fc1", CV_64F},
                                       {"bgr8", CV_8UC3},
                                       {"8uc3", CV_8UC3},
                                       {"bgr16", CV_16UC3},
                                       {"rgb8", CV_8UC3, cv::COLOR_RGB2BGR},
                                       {"rgb16", CV_16UC3, cv::COLOR_RGB2BGR},
                                       {"bgra8", CV_8UC4, cv::COLOR_BGRA2BGR},
                                       {"8uc4", CV_8UC4, cv::COLOR_BGRA2BGR},
                                       {"rgba8", CV_8UC4, cv::COLOR_RGBA2BGR},
                                       {"bgra16", CV_16UC4, cv::COLOR_BGRA2BGR},
                                       {"rgba16", CV_16UC4, cv::COLOR_RGBA2BGR},
                                       {"yuv422", CV_8UC2, cv::COLOR_YUV2BGR_UYVY},
                                       {"uyvy", CV_8UC2, cv::COLOR_YUV2BGR_UYVY},
                                       {"yuv422_yuy2", CV_8UC2, cv::COLOR_YUV2BGR_YUYV},
                                       {"yuyv", CV_8UC2, cv::COLOR_YUV2BGR_YUYV},
                                       {"bayer_rggb8", CV_8U, cv::COLOR_BayerBG2BGR},
                                       {"bayer_bggr8", CV_8U, cv::COLOR_BayerRG2BGR},
                                       {"bayer_gbrg8", CV_8U, cv::COLOR_BayerGR2BGR},
                                       {"bayer_grbg8", CV_8U, cv::COLOR_BayerGB2BGR},
                                       {"bayer_rggb16", CV_16U, cv::COLOR_BayerBG2BGR},
                                       {"bayer_bggr16", CV_16U, cv::COLOR_BayerRG2BGR},
                                       {"bayer_gbrg16", CV_16U, cv::COLOR_BayerGR2BGR},
                                       {"bayer_grbg16", CV_16U, cv::COLOR_BayerGB2BGR}};

const ImageEncoding* encoding_named(std::string_view name) {
    const auto* found = std::ranges::find(encodings, to_lower(name), &ImageEncoding::name);
    return found == std::end(encodings) ? nullptr : found;
}

Raster decode_plain(const ImageMessage& image) {
    const ImageEncoding* encoding = encoding_named(image.encoding);
    if (!encoding) throw FormatError(fmt::format("its pictures' encoding, '{:.40}', is not supported", image.encoding));
    const cv::Size size = checked_size(image.width, image.height);
    const size_t row = size_t{image.width} * CV_ELEM_SIZE(encoding->type), step = std::max<size_t>(image.step, row);
    require_bytes(step * (size.height - 1) + row, image.data.size());
    if (encoding->type == CV_8UC2 && size.width % 2 != 0) throw FormatError("a YUV 4:2:2 picture has an odd width");
    cv::Mat samples(size, encoding->type);
    for (int y = 0; y < size.height; ++y) std::memcpy(samples.ptr(y), &image.data[y * step], row);
    if (image.is_big_endian != (std::endian::native == std::endian::big)) swap_bytes(samples);
    if (encoding->conversion != as_it_is) cv::cvtColor(samples, samples, encoding->conversion);
    const bool is_float = samples.depth() == CV_32F || samples.depth() == CV_64F;
    const int bits = is_float ? 0 : static_cast<int>(8 * samples.elemSize1());
    if (samples.depth() > CV_16U) samples.convertTo(samples, CV_32F);
    return {samples, bits};
}

/// Wilson, "Fast lossless depth image compression" (2017): runs of zeros and of differences, three bits to a nibble.
cv::Mat1w decode_rvl(ByteReader& reader) {
    const auto width = reader.number<uint32_t>();
    const cv::Size size = checked_size(width, reader.number<uint32_t>());
    uint32_t word = 0, nibbles = 0;
    const auto next = [&] {
        uint32_t value = 0;
        for (int shift = 0; shift < 32; shift += 3, word <<= 4) {
            if (nibbles++ % 8 == 0) word = reader.number<uint32_t>();
            value |= (word >> 28 & 7) << shift;
            if (word >> 31 == 0) break;
        }
        word <<= 4;
        return value;
    };
    // A few bytes can claim any number of zeros.
    if (size.area() > 1 << 24) require_bytes(size.area() / 256, reader.left());
    cv::Mat1w samples = cv::Mat1w::zeros(size);
    uint16_t previous = 0;
    for (uint64_t at = 0; at < samples.total();) {
        at += next();
        const uint64_t end = at + next();
        if (end > samples.total()) throw FormatError("the RVL data are damaged; copy the bag again");
        for (; at < end; ++at) {
            const uint32_t folded = next();
            samples(static_cast<int>(at)) = previous += (folded & 1) != 0 ? ~(folded >> 1) : folded >> 1;
        }
    }
    return samples;
}

/// After a header of 12 bytes comes PNG or RVL. Floats are stored as inverse depth, quantised by the header's numbers.
Raster decode_compressed_depth(const ImageMessage& image) {
    ByteReader reader(image.data);
    reader.take(4);
    const auto gain = reader.number<float>(), offset = reader.number<float>();
    const Bytes rest = image.data.subspan(reader.position());
    Raster raster = is_png(rest) ? decode_png(rest) : Raster{decode_rvl(reader), 16};
    if (!to_lower(image.encoding).starts_with("32f") || raster.samples.channels() != 1) return raster;
    cv::Mat1f metres;
    raster.samples.convertTo(metres, CV_32F);
    for (float& value : metres) value = value > 0 ? gain / (value - offset) : NAN;
    return {metres, 0};
}

}  // namespace

Raster decode_image(const ImageMessage& image) {
    if (!image.is_compressed)
        return to_lower(image.encoding).ends_with("jpeg") ? decode_raster(image.data) : decode_plain(image);
    if (image.encoding.find("compressedDepth") != std::string::npos && !is_png(image.data))
        return decode_compressed_depth(image);
    Raster raster = decode_raster(image.data);
    raster.orientation = 1;
    // The format reads "rgb8; jpeg compressed bgr8": what was published, and what the codec took for blue, green, red.
    const ImageEncoding* published = encoding_named(image.encoding.substr(0, image.encoding.find(';')));
    const bool is_mosaic =
        published && published->name.starts_with("bayer") && raster.samples.type() == published->type;
    if (is_mosaic) cv::cvtColor(raster.samples, raster.samples, published->conversion);
    if (raster.samples.channels() == 3 && image.encoding.find("compressed rgb") != std::string::npos)
        cv::cvtColor(raster.samples, raster.samples, cv::COLOR_RGB2BGR);
    return raster;
}

}  // namespace depthlens::ros
