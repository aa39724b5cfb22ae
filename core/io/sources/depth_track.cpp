#include "core/io/sources/depth_track.h"

#include <fmt/format.h>

#include "core/io/formats/raster_conversion.h"
#include "core/io/sources/input.h"

namespace depthlens {

DepthTrack::DepthTrack(const Path& path, const RawLayout& layout) : track_(path, Purpose::Depth, layout) {
    // Sensors often begin with a few blank frames, which say nothing of the encoding.
    static constexpr int most_blank_frames = 30;
    sample_ = first_that_works(track_.size(), [this](int index) {
        Raster raster = read_grey(sample_index_ = index);
        const bool more_follow = index + 1 < std::min(track_.size(), most_blank_frames);
        if (more_follow && cv::countNonZero(raster.samples) == 0)
            throw InputError(track_.entries()[index].path, "it is blank");
        return raster;
    });
}

Raster DepthTrack::read_grey(int index) const {
    Raster raster = track_.read(index);
    const std::optional<cv::Mat> grey = grey_samples(raster);
    if (!grey) {
        throw InputError(
            track_.entries()[index].path,
            "this is a colour picture, not depth. If it shows depth through a colour map, export the numbers instead, "
            "as a 16-bit PNG, a PFM or a raw file");
    }
    raster.samples = *grey;
    return raster;
}

cv::Mat1f DepthTrack::stored_of(const Raster& raster) const {
    cv::Mat samples = swapped_ || flipped_ ? raster.samples.clone() : raster.samples;
    if (swapped_) swap_bytes(samples);
    if (flipped_) cv::flip(samples, samples, 0);
    return kinect_codes_ ? millimetres_from_kinect_codes(samples) : cv::Mat1f(samples);
}

void DepthTrack::decide_encoding(const EncodingOverrides& overrides, const KnownEncoding& known,
                                 std::vector<std::string>& notes) {
    const Path& file = track_.entries()[sample_index_].path;
    const Path& path = track_.path();
    const bool is_named_by_folder = !path.has_filename() || path.filename().native().starts_with('%');
    const std::string name = (is_named_by_folder ? path.parent_path() : path).filename().string();
    swapped_ = sample_.samples.depth() == CV_16U &&
               (overrides.swap_bytes ? *overrides.swap_bytes : looks_byte_swapped(sample_.samples));
    flipped_ = overrides.flip;
    if (swapped_)
        notes.push_back(name + ": bytes swapped" +
                        (overrides.swap_bytes ? "." : ", because it is noise as it stands."));
    kinect_codes_ = sample_.bits == 16 && !overrides.kind && !overrides.scale && !known.scale &&
                    looks_like_kinect_codes(stored_of(sample_));
    if (kinect_codes_)
        notes.push_back(name +
                        ": a Kinect's raw disparity codes, with 2047 for missing, converted to millimetres. Set the "
                        "kind to read them as they are.");
    const cv::Mat1f stored = stored_of(sample_);
    const EncodingGuess guess = guess_encoding(file, stored, sample_.bits, overrides, known);
    encoding_ = guess.encoding;
    notes.push_back(fmt::format("{}: {} ({}).", name, describe(encoding_), guess.reason));
    if (track_.size() == 1 && cv::countNonZero(DepthMap::from_stored(stored, encoding_).valid) == 0) {
        throw InputError(
            file,
            fmt::format("no pixel is valid when it is read as {}; if that is wrong, set --depth-kind or --invalid",
                        describe(encoding_)));
    }
}

DepthMap DepthTrack::read(int index) const {
    const Raster raster = index == sample_index_ ? sample_ : read_grey(index);
    if (raster.samples.size() != size() || raster.samples.depth() != sample_.samples.depth()) {
        throw InputError(track_.entries()[index].path,
                         fmt::format("it is {}x{} with {} bits, but the sequence is {}x{} with {}", raster.samples.cols,
                                     raster.samples.rows, 8 * raster.samples.elemSize(), size().width, size().height,
                                     8 * sample_.samples.elemSize()));
    }
    return DepthMap::from_stored(stored_of(raster), encoding_);
}

}  // namespace depthlens
