#include "core/io/formats/netpbm.h"

#include <fmt/format.h>
#include <opencv2/imgproc.hpp>

#include <bit>
#include <cmath>
#include <cstring>

#include "core/base/text.h"

namespace depthlens {
namespace {

constexpr bool little_endian_host = std::endian::native == std::endian::little;

bool is_space(uchar c) {
    return c == ' ' || (c >= '\t' && c <= '\r');
}

/// Reads the numbers of a header, between white space and # comments.
class Scanner {
public:
    explicit Scanner(Bytes bytes) : bytes_(bytes) {}

    double number(size_t max_length = 40) {
        for (bool comment = false; at_ < bytes_.size(); ++at_) {
            comment = bytes_[at_] == '#' || (comment && bytes_[at_] != '\n' && bytes_[at_] != '\r');
            if (!comment && !is_space(bytes_[at_])) break;
        }
        const size_t start = at_;
        while (at_ < bytes_.size() && at_ - start < max_length && !is_space(bytes_[at_]) && bytes_[at_] != '#') ++at_;
        if (at_ == start) throw FormatError("the file is truncated; copy or export it again");
        const auto value = parse_number({reinterpret_cast<const char*>(&bytes_[start]), at_ - start});
        if (!value || !(std::abs(*value) < 1e15))
            throw FormatError(fmt::format("the file is damaged: no number at byte {}", start));
        return *value;
    }

    cv::Size size() {
        const auto width = static_cast<int64_t>(number());
        return checked_size(width, static_cast<int64_t>(number()));
    }

    /// The binary data after the header.
    Bytes data(uint64_t length) const {
        size_t start = std::min(at_ + 1, bytes_.size());
        // One white-space byte ends the header, but some Windows programs write two.
        if (bytes_.size() - start > length && bytes_[at_] == '\r' && bytes_[start] == '\n') ++start;
        require_bytes(length, bytes_.size() - start);
        return bytes_.subspan(start, length);
    }

private:
    Bytes bytes_;
    size_t at_ = 2;
};

/// Colours come as blue, green, red.
cv::Mat binary_samples(const Scanner& scanner, cv::Size size, int type, bool little_endian) {
    const Bytes data = scanner.data(static_cast<uint64_t>(size.area()) * CV_ELEM_SIZE(type));
    cv::Mat samples(size, type);
    if (type == CV_8UC3)  // in one pass, as whole videos come in such files
        cv::cvtColor(cv::Mat(size, type, const_cast<uchar*>(data.data())), samples, cv::COLOR_RGB2BGR);
    else
        std::memcpy(samples.data, data.data(), data.size());
    if (samples.elemSize1() > 1 && little_endian != little_endian_host) swap_bytes(samples);
    if (samples.channels() == 3 && type != CV_8UC3) cv::cvtColor(samples, samples, cv::COLOR_RGB2BGR);
    return samples;
}

cv::Mat1b packed_bits(const Scanner& scanner, cv::Size size) {
    const size_t row_bytes = (size.width + 7) / 8;
    const Bytes data = scanner.data(row_bytes * size.height);
    cv::Mat1b bits(size);
    for (int y = 0; y < size.height; ++y) {
        for (int x = 0; x < size.width; ++x) bits(y, x) = data[y * row_bytes + x / 8] >> (7 - x % 8) & 1;
    }
    return bits;
}

/// `samples` is a copy of the picture's, and gets its bytes swapped if need be.
std::vector<uchar> encode(const std::string& header, cv::Mat samples, bool little_endian) {
    if (little_endian != little_endian_host) swap_bytes(samples);
    const size_t length = samples.total() * samples.elemSize();
    std::vector<uchar> bytes(header.size() + length);
    std::memcpy(bytes.data(), header.data(), header.size());
    std::memcpy(bytes.data() + header.size(), samples.data, length);
    return bytes;
}

}  // namespace

bool is_pnm(Bytes bytes) {
    return bytes.size() >= 3 && bytes[0] == 'P' && bytes[1] >= '1' && bytes[1] <= '6' &&
           (is_space(bytes[2]) || bytes[2] == '#');
}

Raster decode_pnm(Bytes bytes) {
    const int variant = bytes[1] - '1';
    const bool is_bitmap = variant % 3 == 0;
    const int channels = variant % 3 == 2 ? 3 : 1;
    Scanner scanner(bytes);
    const cv::Size size = scanner.size();
    const double white = is_bitmap ? 1 : scanner.number();
    if (white < 1 || white > 65535)
        throw FormatError(fmt::format("the header's largest value, {}, is not from 1 to 65535", white));

    Raster raster{.bits = static_cast<int>(std::bit_width(static_cast<unsigned>(white))), .white = white};
    const int depth = white > 255 ? CV_16U : CV_8U;
    if (variant < 3) {
        require_bytes(static_cast<uint64_t>(size.area()) * channels, bytes.size());
        cv::Mat1w numbers(size.height, size.width * channels);
        for (ushort& number : numbers)
            number = static_cast<ushort>(std::clamp(scanner.number(is_bitmap ? 1 : 40), 0.0, 65535.0));
        numbers.reshape(channels).convertTo(raster.samples, depth);
        if (channels == 3) cv::cvtColor(raster.samples, raster.samples, cv::COLOR_RGB2BGR);
    } else {
        raster.samples =
            is_bitmap ? packed_bits(scanner, size) : binary_samples(scanner, size, CV_MAKETYPE(depth, channels), false);
    }
    if (is_bitmap) raster.samples = 1 - raster.samples;  // a set bit is black

    return raster;
}

std::vector<uchar> encode_pgm(const cv::Mat& samples, int bits) {
    return encode(fmt::format("P5\n{} {}\n{}\n", samples.cols, samples.rows, (1 << bits) - 1), samples.clone(), false);
}

bool is_pfm(Bytes bytes) {
    return bytes.size() >= 3 && bytes[0] == 'P' && (bytes[1] == 'f' || bytes[1] == 'F') && is_space(bytes[2]);
}

Raster decode_pfm(Bytes bytes) {
    Scanner scanner(bytes);
    const cv::Size size = scanner.size();
    // Only the scale's sign has a meaning. Middlebury's files hold true disparities under a scale of 1/255.
    const bool little_endian = scanner.number() < 0;
    cv::Mat samples = binary_samples(scanner, size, bytes[1] == 'F' ? CV_32FC3 : CV_32FC1, little_endian);
    cv::flip(samples, samples, 0);

    return {.samples = samples, .bits = 0};
}

std::vector<uchar> encode_pfm(const cv::Mat1f& values) {
    cv::Mat rows;
    cv::flip(values, rows, 0);
    return encode(fmt::format("Pf\n{} {}\n-1\n", values.cols, values.rows), rows, true);
}

}  // namespace depthlens
