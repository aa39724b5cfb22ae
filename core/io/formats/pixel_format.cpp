#include "core/io/formats/pixel_format.h"

#include <fmt/format.h>
#include <opencv2/imgproc.hpp>

#include <array>
#include <bit>

#include "core/base/text.h"

namespace depthlens {
namespace {

using Planes = std::array<cv::Mat, 3>;

/// Y, U and V, from bytes in the machine's order.
Planes split_planes(uchar* data, cv::Size size, PixelFormat format) {
    const cv::Size chroma = format.chroma_size(size);
    uchar* const after_luma = data + format.luma_bytes(size);
    const int type = format.bits > 8 ? CV_16U : CV_8U;
    Planes planes{cv::Mat(size, type, data)};
    if (format.sampling == Sampling::Nv12) {
        cv::split(cv::Mat(chroma, CV_8UC2, after_luma), &planes[1]);
    } else if (format.sampling == Sampling::Yuyv || format.sampling == Sampling::Uyvy) {
        const int luma = format.sampling == Sampling::Yuyv ? 0 : 1;
        const cv::Mat pairs(chroma, CV_8UC4, data);
        planes[0].release();
        cv::extractChannel(pairs.reshape(2).colRange(0, size.width), planes[0], luma);
        cv::extractChannel(pairs, planes[1], 1 - luma);
        cv::extractChannel(pairs, planes[2], 3 - luma);
    } else {
        planes[1] = cv::Mat(chroma, type, after_luma);
        planes[2] = cv::Mat(chroma, type, after_luma + format.luma_bytes(chroma));
    }
    return planes;
}

cv::Mat to_colour(Planes planes, int bits, bool full_range) {
    const cv::Size size = planes[0].size();
    for (cv::Mat& plane : planes) {
        if (plane.size() == size) continue;
        const cv::Size doubled(plane.cols * 2, plane.rows == size.height ? plane.rows : plane.rows * 2);
        cv::resize(plane, plane, doubled, 0, 0, cv::INTER_LINEAR);
        plane = plane(cv::Rect({}, size));
    }
    const auto [kr, kb] = is_high_definition(size) ? std::pair(0.2126, 0.0722) : std::pair(0.299, 0.114);
    const double unit = 1 << (bits - 8);
    const double y = (full_range ? 1 : 255.0 / 219) / unit;
    const double c = (full_range ? 1 : 255.0 / 224) / unit;
    const double blue = 2 * (1 - kb) * c, red = 2 * (1 - kr) * c, kg = 1 - kr - kb;
    cv::Matx34d matrix(y, blue, 0, 0, y, -blue * kb / kg, -red * kr / kg, 0, y, 0, red, 0);
    for (int i = 0; i < 3; ++i)
        matrix(i, 3) = -unit * (y * (full_range ? 0 : 16) + 128 * (matrix(i, 1) + matrix(i, 2)));
    cv::Mat yuv, colour;
    cv::merge(planes.data(), planes.size(), yuv);
    cv::transform(yuv, colour, matrix);
    colour.convertTo(colour, CV_8U);
    return colour;
}

}  // namespace

cv::Size PixelFormat::chroma_size(cv::Size size) const {
    if (sampling == Sampling::Grey) return {};
    if (sampling == Sampling::Yuv444) return size;
    const bool half_height = sampling == Sampling::Yuv420 || sampling == Sampling::Nv12;
    return {(size.width + 1) / 2, half_height ? (size.height + 1) / 2 : size.height};
}

uint64_t PixelFormat::frame_bytes(cv::Size size) const {
    if (sampling >= Sampling::Rgb) return luma_bytes(size) * (sampling >= Sampling::Rgba ? 4 : 3);
    if (sampling >= Sampling::Yuyv) return 4 * luma_bytes(chroma_size(size));
    return luma_bytes(size) + 2 * luma_bytes(chroma_size(size));
}

std::string PixelFormat::name() const {
    constexpr const char* stems[] = {"gray",    "yuv420p", "yuv422p", "yuv444p", "nv12", "yuyv422",
                                     "uyvy422", "rgb24",   "bgr24",   "rgba",    "bgra"};
    const char* stem = stems[static_cast<int>(sampling)];
    return bits == 8 ? stem : fmt::format("{}{}{}{}", stem, bits == 32 ? "f" : "", bits, big_endian ? "be" : "le");
}

const std::vector<PixelFormat>& pixel_formats() {
    static const std::vector<PixelFormat> formats = [] {
        using enum Sampling;
        std::vector<PixelFormat> all;
        for (const Sampling sampling : {Grey, Yuv420, Yuv422, Yuv444}) {
            for (const int bits : {8, 10, 12, 14, 16}) all.push_back({sampling, bits});
            all.push_back({sampling, 16, true});
        }
        all.push_back({Grey, 32});
        for (const Sampling sampling : {Nv12, Yuyv, Uyvy, Rgb, Bgr, Rgba, Bgra}) all.push_back({sampling});
        return all;
    }();
    return formats;
}

std::optional<PixelFormat> parse_pixel_format(std::string_view name) {
    constexpr std::pair<std::string_view, std::string_view> synonymous_starts[] = {
        {"grey", "gray"},    {"mono", "gray"},       {"yuv400p", "gray"}, {"yuv400", "gray"},
        {"z16", "gray16"},   {"y16", "gray16"},      {"y8", "gray"},      {"uint16", "gray16"},
        {"uint8", "gray"},   {"float32", "grayf32"}, {"f32", "grayf32"},  {"i420", "yuv420p"},
        {"iyuv", "yuv420p"}, {"yuy2", "yuyv"},       {"rgb8", "rgb24"},   {"bgr8", "bgr24"}};
    std::string text = to_lower(name);
    if (text.starts_with('4')) text = "yuv" + text;
    for (const auto& [synonym, start] : synonymous_starts) {
        if (text.starts_with(synonym)) text.replace(0, synonym.size(), start);
    }
    for (const PixelFormat& format : pixel_formats()) {
        const std::string own = format.name();
        if (text == own || text + "le" == own || text + "p" == own || text + "422" == own) return format;
        if (format.bits == 8 && text == own + "8") return format;
    }
    return std::nullopt;
}

Raster read_raw_frame(const InputFile& file, uint64_t offset, cv::Size size, PixelFormat format, Purpose purpose,
                      bool full_range) {
    const uint64_t length = format.frame_bytes(size);
    const uint64_t present = file.size() - std::min(offset, file.size());
    if (present < length)
        throw FormatError(fmt::format("the file is truncated: this frame has {} of its {} bytes", present, length));
    const auto fill = [&](std::span<uchar> out) {
        if (file.read(offset, out) < out.size()) throw FormatError("the file could not be read to its end");
        if (format.bits == 8 || format.big_endian == (std::endian::native == std::endian::big)) return;
        for (size_t i = 0; i < out.size(); i += format.sample_bytes())
            std::reverse(&out[i], &out[i] + format.sample_bytes());
    };

    Raster raster{.samples = {}, .bits = format.bits == 32 ? 0 : format.bits};
    if (format.sampling == Sampling::Grey || (purpose == Purpose::Depth && format.sampling <= Sampling::Nv12)) {
        raster.samples.create(size, format.bits == 8 ? CV_8U : (format.bits == 32 ? CV_32F : CV_16U));
        fill({raster.samples.data, format.luma_bytes(size)});
        return raster;
    }
    std::vector<uchar> bytes(length);
    fill(bytes);
    if (format.sampling >= Sampling::Rgb) {
        const cv::Mat packed(size, format.sampling >= Sampling::Rgba ? CV_8UC4 : CV_8UC3, bytes.data());
        const int blue = format.sampling == Sampling::Rgb || format.sampling == Sampling::Rgba ? 2 : 0;
        raster.samples.create(size, CV_8UC3);
        cv::mixChannels(packed, raster.samples, std::vector{blue, 0, 1, 1, 2 - blue, 2});
        return raster;
    }
    const Planes planes = split_planes(bytes.data(), size, format);
    return {.samples = purpose == Purpose::Depth ? planes[0] : to_colour(planes, format.bits, full_range)};
}

}  // namespace depthlens
