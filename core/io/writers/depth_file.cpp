#include "core/io/writers/depth_file.h"

#include <algorithm>
#include <cmath>

#include "core/base/error.h"
#include "core/io/formats/image_file.h"
#include "core/io/formats/netpbm.h"
#include "core/io/formats/png.h"
#include "core/io/formats/tiff.h"

namespace depthlens {
namespace {

bool fits_16_bits(const DepthEncoding& encoding) {
    return encoding.is_integer() && encoding.bits <= 16;
}

cv::Mat1f with_missing_as(const cv::Mat1f& numbers, const cv::Mat1b& valid, double mark) {
    cv::Mat1f marked = numbers.clone();
    marked.setTo(mark, valid == 0);
    return marked;
}

}  // namespace

void check_depth_output(const Path& path, const DepthEncoding& encoding) {
    const std::string extension = extension_of(path);
    if (extension == ".pfm" || extension == ".tif" || extension == ".tiff") return;
    if (extension != ".png" && extension != ".pgm")
        throw InputError(path, "depth is written as .png, .pgm, .tif or .pfm; use one of these endings");
    if (!fits_16_bits(encoding))
        throw InputError(path, "this depth is not 8-bit or 16-bit, and would lose precision; write .pfm or .tif");
}

cv::Mat integer_samples(const DepthMap& depth) {
    const DepthEncoding& encoding = depth.encoding;
    const bool is_distance = encoding.kind == DepthKind::Depth;
    const auto mark = static_cast<float>(encoding.invalid.value_or(-1));
    const auto highest = static_cast<float>(encoding.full_scale() - (is_distance && encoding.bits == 16 ? 1 : 0));
    cv::Mat1f numbers(depth.size());
    for (int y = 0; y < numbers.rows; ++y) {
        for (int x = 0; x < numbers.cols; ++x) {
            const float rounded = std::clamp(std::rint(depth.stored(y, x)), is_distance ? 1.F : 0.F, highest);
            numbers(y, x) = !depth.valid(y, x) ? std::max(mark, 0.F)
                                               : (rounded != mark ? rounded : mark + (mark < highest ? 1.F : -1.F));
        }
    }
    cv::Mat samples;
    numbers.convertTo(samples, encoding.bits > 8 ? CV_16U : CV_8U);
    return samples;
}

bool has_integer_samples(const ScalarMap& map) {
    return map.style == MapStyle::Mask || map.style == MapStyle::Origin;
}

cv::Mat integer_samples(const ScalarMap& map) {
    return map.style == MapStyle::Mask ? cv::Mat1b(map.values > 0) : cv::Mat1b(map.values);
}

void write_depth(const Path& path, const DepthMap& depth) {
    check_depth_output(path, depth.encoding);
    const std::string extension = extension_of(path);
    if (extension == ".pfm") {
        write_file(path, encode_pfm(with_missing_as(depth.values(), depth.valid, INFINITY)));
    } else if (extension == ".png") {
        write_file(path, encode_png(integer_samples(depth)));
    } else if (extension == ".pgm") {
        write_file(path, encode_pgm(integer_samples(depth), depth.encoding.bits));
    } else {
        write_file(path,
                   encode_tiff(fits_16_bits(depth.encoding)
                                   ? integer_samples(depth)
                                   : with_missing_as(depth.stored, depth.valid, depth.encoding.invalid.value_or(NAN))));
    }
}

void write_layer(const Path& path, const LayerContent& content) {
    if (content.depth) {
        write_depth(path, *content.depth);
    } else if (content.picture) {
        write_png(path, *content.picture);
    } else if (extension_of(path) == ".pfm") {
        write_file(path, encode_pfm(content.map->values));
    } else if (has_integer_samples(*content.map)) {
        write_png(path, integer_samples(*content.map));
    } else {
        throw InputError(path, "this map's numbers are written as PFM; end its name in .pfm");
    }
}

}  // namespace depthlens
