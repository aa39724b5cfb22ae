#include "core/io/writers/depth_file.h"

#include <algorithm>
#include <cmath>

#include "core/base/error.h"
#include "core/io/formats/image_file.h"
#include "core/io/formats/netpbm.h"
#include "core/io/formats/numpy.h"
#include "core/io/formats/png.h"
#include "core/io/formats/png_text.h"
#include "core/io/formats/tiff.h"
#include "core/io/meaning/packing.h"

namespace depthlens {
namespace {

cv::Mat1f with_missing_as(const cv::Mat1f& numbers, const cv::Mat1b& valid, double mark) {
    cv::Mat1f marked = numbers.clone();
    marked.setTo(mark, valid == 0);
    return marked;
}

/// Whole numbers in the file's range, and never the missing mark unless missing. `depth` is as in the file.
cv::Mat1f whole_numbers(const DepthMap& depth) {
    const DepthEncoding& encoding = depth.encoding;
    const bool is_distance = encoding.kind == DepthKind::Depth && encoding.invalid;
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
    return numbers;
}

bool is_written_as_integers(const Path& path, const DepthEncoding& encoding) {
    const std::string ending = extension_of(path);
    return ending != ".pfm" && ending != ".npy" && has_integer_samples(encoding) &&
           (encoding.bits <= 16 || ending == ".png");
}

/// The numbers that a file of this name holds.
cv::Mat1f numbers_for(const Path& path, const DepthMap& depth) {
    if (extension_of(path) == ".pfm") {
        const double shift =
            depth.encoding.kind == DepthKind::Affine ? depth.encoding.packing.offset / depth.encoding.scale : 0;
        return with_missing_as(cv::Mat1f(depth.values() - shift), depth.valid, INFINITY);
    }
    const DepthMap packed = as_in_file(depth);
    return is_written_as_integers(path, depth.encoding)
               ? whole_numbers(packed)
               : with_missing_as(packed.stored, packed.valid, packed.encoding.invalid.value_or(NAN));
}

}  // namespace

void check_depth_output(const Path& path, const DepthEncoding& encoding) {
    const std::string extension = extension_of(path);
    if (extension == ".pfm" || extension == ".tif" || extension == ".tiff" || extension == ".npy") return;
    if (extension != ".png" && extension != ".pgm")
        throw InputError(path, "depth is written as .png, .pgm, .tif, .pfm or .npy; use one of these endings");
    if (!has_integer_samples(encoding) || (extension == ".pgm" && encoding.bits > 16))
        throw InputError(path, "this depth is not 8-bit or 16-bit, and would lose precision; write .pfm or .tif");
}

cv::Mat1f values_as_written(const Path& path, const DepthMap& depth) {
    if (!is_written_as_integers(path, depth.encoding)) return depth.values();
    DepthMap written{cv::Mat1f(), depth.valid, depth.encoding};
    whole_numbers(as_in_file(depth))
        .convertTo(written.stored, CV_32F, depth.encoding.packing.gain, depth.encoding.packing.offset);
    return written.values();
}

bool has_integer_samples(const DepthEncoding& encoding) {
    return encoding.bits_in_file() > 0 &&
           (encoding.bits_in_file() <= 16 || encoding.packing.order == BitOrder::RedGreenBlue);
}

cv::Mat integer_samples(const DepthMap& depth) {
    const DepthMap packed = as_in_file(depth);
    return in_bit_order(whole_numbers(packed), packed.encoding.bits, packed.encoding.packing.order);
}

DepthDescription description_for(const Path& path, const DepthMap& depth, const Camera& camera) {
    DepthDescription description{encoding_in_file(path, depth.encoding)};
    if (camera.level_axis) description.encoding.range.reset();  // it is not one of the camera's Z
    if (camera.fx > 0 && !camera.assumed && camera.projection == Projection::Perspective && !camera.level_axis)
        description.camera = camera.resized(depth.size());
    return description;
}

DepthEncoding encoding_in_file(const Path& path, DepthEncoding encoding) {
    Packing& packing = encoding.packing;
    if (extension_of(path) == ".pfm") {
        // Floating-point levels run to 255.
        return {.kind = encoding.kind,
                .scale = encoding.kind == DepthKind::Level ? encoding.full_scale() / encoding.scale / 255 : 1,
                .range = encoding.range,
                .packing = {.offset = encoding.kind == DepthKind::Affine ? packing.offset / encoding.scale : 0}};
    }
    if (encoding.invalid) encoding.invalid = (*encoding.invalid - packing.offset) / packing.gain + 0.0;
    if (is_written_as_integers(path, encoding)) {
        if (encoding.invalid) encoding.invalid = std::max(0.0, *encoding.invalid);
        encoding.bits = encoding.bits_in_file();
    } else {
        if (encoding.kind == DepthKind::Level) encoding.scale = encoding.full_scale() / 255;
        encoding.bits = 0;
        packing.order = BitOrder::Plain;
    }
    packing.bits = 0;
    return encoding;
}

bool has_integer_samples(const ScalarMap& map) {
    return map.style == MapStyle::Mask || map.style == MapStyle::Origin;
}

cv::Mat integer_samples(const ScalarMap& map) {
    return map.style == MapStyle::Mask ? cv::Mat1b(map.values > 0) : cv::Mat1b(map.values);
}

void write_depth(const Path& path, const DepthMap& depth, const Camera& camera) {
    check_depth_output(path, depth.encoding);
    const std::string extension = extension_of(path);
    if (extension == ".pfm") {
        write_file(path, encode_pfm(numbers_for(path, depth)));
    } else if (extension == ".npy") {
        write_file(path, encode_npy(numbers_for(path, depth)));
    } else if (extension == ".png") {
        std::vector<uchar> png = encode_png(integer_samples(depth));
        add_png_text(png, description_keyword, text_of(description_for(path, depth, camera)));
        write_file(path, png);
    } else if (extension == ".pgm") {
        write_file(path, encode_pgm(integer_samples(depth), depth.encoding.bits_in_file()));
    } else {
        write_file(path, encode_tiff(is_written_as_integers(path, depth.encoding) ? integer_samples(depth)
                                                                                  : cv::Mat(numbers_for(path, depth))));
    }
}

void write_layer(const Path& path, const LayerContent& content, const Camera& camera) {
    if (content.depth) {
        write_depth(path, *content.depth, camera);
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
