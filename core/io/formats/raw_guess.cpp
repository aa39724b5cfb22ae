#include "core/io/formats/raw_guess.h"

#include <algorithm>
#include <charconv>
#include <cmath>

#include "core/base/text.h"

namespace depthlens {
namespace {

constexpr std::pair<std::string_view, Sampling> samplings[] = {
    {"400", Sampling::Grey}, {"420", Sampling::Yuv420}, {"422", Sampling::Yuv422}, {"444", Sampling::Yuv444}};

std::optional<cv::Size> size_in(std::string_view word) {
    if (word == "cif") return cv::Size(352, 288);
    if (word == "qcif") return cv::Size(176, 144);
    constexpr std::string_view digits = "0123456789";
    for (size_t x = word.find('x', 1); x != std::string_view::npos; x = word.find('x', x + 1)) {
        int width = 0, height = 0;
        std::from_chars(word.data() + (word.find_last_not_of(digits, x - 1) + 1), word.data() + x, width);
        std::from_chars(word.data() + x + 1, word.data() + word.size(), height);
        if (width > 0 && height > 0) return cv::Size(width, height);
    }
    return std::nullopt;
}

void read_word(const std::string& word, bool is_yuv, NameHints& hints) {
    if (const auto size = size_in(word)) hints.size = size;
    for (const int bits : {8, 10, 12, 14, 16}) {
        for (const char* unit : {"b", "bit", "bits", "bps"}) {
            if (word == std::to_string(bits) + unit) hints.bits = bits;
        }
    }
    for (const auto& [digits, sampling] : samplings) {
        // Elsewhere than in a .yuv file, a bare 420 is a frame's number.
        if (word == digits && !is_yuv) return;
        for (const std::string prefix : {"", "cf", "p", "yuv"}) {
            if (word != prefix + std::string(digits)) continue;
            hints.sampling = sampling;
            return;
        }
    }
    if (word == "gray" || word == "grey" || word == "mono") {
        hints.sampling = Sampling::Grey;
    } else if (const auto format = parse_pixel_format(word)) {
        hints.format = format;
    }
}

/// Up to 64 short runs, spread evenly over a part of the file, each from an even offset within it.
std::vector<uchar> sample(const InputFile& file, uint64_t offset, uint64_t length) {
    constexpr uint64_t runs = 64, run = 512;
    std::vector<uchar> bytes(std::min(length, runs * run));
    if (length == bytes.size()) {
        file.read(offset, bytes);
        return bytes;
    }
    for (uint64_t i = 0; i < runs; ++i)
        file.read(offset + (length - run) * i / (runs - 1) / 2 * 2, {&bytes[i * run], run});
    return bytes;
}

double mean_difference(Bytes a, Bytes b) {
    const size_t count = std::min(a.size(), b.size());
    double sum = 0;
    for (size_t i = 0; i < count; ++i) sum += std::abs(a[i] - b[i]);
    return count > 0 ? sum / static_cast<double>(count) : 0;
}

/// In a picture, neighbouring bytes are more alike than bytes two apart, unless they are halves of one sample.
std::optional<int> bytes_per_sample(Bytes luma) {
    if (luma.size() < 16) return std::nullopt;
    const double adjacent = mean_difference(luma, luma.subspan(1));
    const double alternate = mean_difference(luma, luma.subspan(2));
    if (adjacent > 1.2 * alternate) return 2;
    if (adjacent < alternate) return 1;
    return std::nullopt;
}

std::vector<uchar> chroma_of(const InputFile& file, cv::Size size, PixelFormat format) {
    return sample(file, format.luma_bytes(size), format.frame_bytes(size) - format.luma_bytes(size));
}

bool has_flat_chroma(const InputFile& file, cv::Size size, PixelFormat format) {
    const std::vector<uchar> chroma = chroma_of(file, size, format);
    return chroma.size() > 2 && mean_difference(chroma, Bytes(chroma).subspan(format.sample_bytes())) == 0;
}

/// Chroma lies about the middle of its range, which tells 10 and 12 bits from 16.
int bits_by_chroma(const InputFile& file, cv::Size size, PixelFormat format) {
    const std::vector<uchar> chroma = chroma_of(file, size, format);
    double mean = 0;
    for (size_t i = 0; i + 1 < chroma.size(); i += 2)
        mean += 2.0 * (chroma[i] + 256 * chroma[i + 1]) / static_cast<double>(chroma.size());
    for (const int bits : {10, 12, 14}) {
        if (std::abs(mean / (1 << bits) - 0.5) < 0.25) return bits;
    }
    return 16;
}

/// `candidates` run from the smallest frame to the largest.
std::optional<FormatGuess> decide(const InputFile& file, cv::Size size, std::vector<PixelFormat> candidates) {
    const auto fits = [&](PixelFormat format) { return file.size() % format.frame_bytes(size) == 0; };
    if (candidates.size() == 1) return FormatGuess{candidates[0], "its name, length and samples allow no other"};
    const std::vector<uchar> start = sample(file, 0, size.area());
    const bool blank = start.size() < 3 || mean_difference(start, Bytes(start).subspan(2)) == 0;
    const bool any_fits = std::ranges::any_of(candidates, fits);

    for (auto format = candidates.rbegin(); !blank && format != candidates.rend(); ++format) {
        if (has_flat_chroma(file, size, *format))
            return FormatGuess{*format, "the first picture is followed by flat chroma planes of that size"};
    }

    // The true frame length is the shortest step after which the picture comes again.
    std::vector<std::pair<PixelFormat, double>> changes;
    double least = HUGE_VAL;
    for (const PixelFormat& format : candidates) {
        const uint64_t luma = format.luma_bytes(size);
        if (blank || file.size() < format.frame_bytes(size) + luma) continue;
        const std::vector<uchar> first = sample(file, 0, luma);
        const double unrelated = mean_difference(first, Bytes(first).subspan(first.size() / 4 * 2));
        const double change = mean_difference(first, sample(file, format.frame_bytes(size), luma));
        if (change >= 0.6 * unrelated) continue;
        changes.emplace_back(format, change);
        least = std::min(least, change);
    }
    for (const auto& [format, change] : changes) {
        if (change <= 1.5 * least && (fits(format) || !any_fits || change < 0.1))
            return FormatGuess{format, "read so, its second frame is like its first"};
    }
    if (!changes.empty() && std::ranges::none_of(changes, [&](const auto& entry) { return fits(entry.first); }))
        return FormatGuess{changes[0].first, "read so, its second frame is like its first"};

    std::erase_if(candidates, std::not_fn(fits));
    if (candidates.size() == 1) return FormatGuess{candidates[0], "no other makes a whole number of frames"};
    return std::nullopt;
}

}  // namespace

NameHints hints_in_name(const Path& path) {
    NameHints hints;
    const std::string extension = extension_of(path);
    if (extension == ".gray") hints.sampling = Sampling::Grey;
    std::string word;
    for (const char letter : to_lower(path.stem().string()) + "_") {
        if ((letter >= 'a' && letter <= 'z') || (letter >= '0' && letter <= '9')) {
            word += letter;
        } else {
            read_word(std::exchange(word, {}), extension == ".yuv", hints);
        }
    }
    if (hints.format && hints.bits && hints.format->bits == 8 && hints.format->sampling <= Sampling::Yuv444)
        hints.format->bits = *hints.bits;
    if (!hints.format && hints.sampling && hints.bits) hints.format = {*hints.sampling, *hints.bits};
    return hints;
}

std::optional<FormatGuess> guess_pixel_format(const InputFile& file, cv::Size size, const NameHints& hints) {
    const std::optional<int> width =
        hints.bits ? (*hints.bits + 7) / 8 : bytes_per_sample(sample(file, 0, size.area()));
    std::vector<PixelFormat> candidates;
    for (const int bytes : {1, 2}) {
        for (const auto& [digits, sampling] : samplings) {
            const PixelFormat format{sampling, hints.bits.value_or(8 * bytes)};
            if (bytes == width.value_or(bytes) && sampling == hints.sampling.value_or(sampling) &&
                format.frame_bytes(size) <= file.size())
                candidates.push_back(format);
        }
    }
    // A cut frame of another format must not pass for the only one that is short enough.
    if (candidates.size() == 1 && !hints.sampling && file.size() % candidates[0].frame_bytes(size) != 0) return {};
    std::optional<FormatGuess> guess = decide(file, size, candidates);
    if (guess && !hints.bits && guess->format.bits == 16)
        guess->format.bits = bits_by_chroma(file, size, guess->format);
    return guess;
}

}  // namespace depthlens
