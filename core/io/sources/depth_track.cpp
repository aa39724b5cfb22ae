#include "core/io/sources/depth_track.h"

#include <fmt/format.h>

#include "core/geometry/flatness.h"
#include "core/io/formats/raster_conversion.h"
#include "core/io/meaning/encoding_guess.h"
#include "core/io/meaning/name_roles.h"
#include "core/io/meaning/packing.h"
#include "core/io/meaning/picture_evidence.h"
#include "core/io/meaning/raw_codes.h"
#include "core/io/sources/input.h"

namespace depthlens {
namespace {

KnownEncoding colour_bytes_encoding() {
    constexpr double farthest = (1 << 24) - 1;  // 1000 m
    return {.kind = DepthKind::Depth,
            .scale = farthest / 1000,
            .invalid = farthest,
            .reason = "its colours count like CARLA's",
            .packing = Packing{.order = BitOrder::RedGreenBlue}};
}

}  // namespace

DepthTrack::DepthTrack(const Path& path, const RawLayout& layout, StreamWish wish)
    : track_(path, Purpose::Depth, layout, std::move(wish)) {
    // Sensors often begin with a few blank frames, which say nothing of the encoding.
    static constexpr int most_blank_frames = 30;
    sample_ = first_that_works(track_.size(), [this](int index) {
        const Raster picture = track_.read(sample_index_ = index);
        const auto& described = track_.description();
        colour_bytes_ = described ? described->first.encoding.packing.order == BitOrder::RedGreenBlue
                                  : !grey_samples(picture) && looks_like_colour_bytes(picture);
        Raster raster = numbers_in(picture, index);
        const bool more_follow = index + 1 < std::min(track_.size(), most_blank_frames);
        if (more_follow && cv::countNonZero(raster.samples) == 0)
            throw InputError(track_.entries()[index].path, "it is blank");
        return raster;
    });
}

Raster DepthTrack::numbers_in(const Raster& raster, int index) const {
    if (colour_bytes_ && raster.samples.type() == CV_8UC3) return {numbers_from_colour_bytes(raster.samples), 24};
    const std::optional<cv::Mat> grey = grey_samples(raster);
    if (!grey) {
        throw InputError(
            track_.entries()[index].path,
            "this is a colour picture, not depth. If it shows depth through a colour map, export the numbers instead, "
            "as a 16-bit PNG, a PFM or a raw file");
    }
    return {upright(*grey, raster.orientation), raster.bits};
}

cv::Mat1f DepthTrack::upright_numbers(const Raster& raster) const {
    cv::Mat samples = swapped_ || flipped_ ? raster.samples.clone() : raster.samples;
    if (swapped_) swap_bytes(samples);
    if (flipped_) cv::flip(samples, samples, 0);
    return kinect_codes_ ? millimetres_from_kinect_codes(samples) : cv::Mat1f(samples);
}

cv::Mat1f DepthTrack::sample_numbers() const {
    return without_zeros(upright_numbers(sample_));
}

KnownEncoding DepthTrack::stated() const {
    // A program that changes a PNG's sample width may keep its text.
    if (const auto& described = track_.description(); described && (described->first.encoding.bits > 8) == (bits() > 8))
        return described->first.known();
    if (colour_bytes_) return colour_bytes_encoding();
    const OpenPictures opened = track_.first().stream ? track_.open(sample_index_) : OpenPictures();
    return opened.stream ? opened.stream->known : KnownEncoding();
}

std::string DepthTrack::name() const {
    const Path& path = track_.path();
    const bool is_named_by_folder = !path.has_filename() || path.filename().native().starts_with('%');
    return (is_named_by_folder ? path.parent_path() : path).filename().string();
}

/// Only PFM leaves its rows' order open in practice. Any other map that is upside down is a finding for the verdict.
void DepthTrack::decide_rows(const KnownEncoding& known, const Texture* texture, std::vector<std::string>& notes,
                             std::vector<Doubt>& doubts) {
    flipped_ = overrides_.flip.value_or(known.flip.value_or(false));
    if (overrides_.flip) return;
    std::string reason = known.reason;
    if (texture && !track_.description() && extension_of(track_.entries()[sample_index_].path) == ".pfm") {
        const cv::Mat1f numbers = sample_numbers();
        cv::Mat1f turned;
        cv::flip(numbers, turned, 0);
        if (agrees_clearly_better(edge_agreement(turned, *texture), edge_agreement(numbers, *texture))) {
            flipped_ = !flipped_;
            reason = "only so do its edges meet the colour's";
            EncodingOverrides other = overrides_;
            other.flip = !flipped_;
            doubts.push_back(
                {fmt::format("The PFM's rows are read from the {}, as {}.", flipped_ ? "top" : "bottom", reason),
                 "Turn it over", other});
            return;
        }
    }
    if (flipped_) notes.push_back(fmt::format("{}: its rows are read from the top ({}).", name(), reason));
}

void DepthTrack::decide_ray(const KnownEncoding& known, const DepthMap& sample, Camera& camera,
                            std::vector<std::string>& notes, std::vector<Doubt>& doubts) {
    const std::optional<bool> stated = overrides_.along_ray ? overrides_.along_ray : known.along_ray;
    if (encoding_.kind != DepthKind::Depth || camera.projection != Projection::Perspective || stated == false) return;
    const RecordedStream* stream = track_.first().stream;
    const bool is_named = names_ray_distance(track_.entries()[sample_index_].path.filename().string() + "/" +
                                             (stream ? stream->name : ""));
    // Sensors count along the axis, and renderers write floats.
    if (!stated && !is_named && encoding_.is_integer()) return;
    const RayEvidence evidence = ray_evidence(sample.values(), camera.resized(size()));
    const bool is_flat_already = evidence.bend_along_ray > 4 * evidence.bend_along_axis;
    if (!stated && (is_named ? is_flat_already : !evidence.favours_ray())) return;
    if (camera.assumed && evidence.bend_along_ray < 0.5 * evidence.bend_along_axis)
        camera = evidence.camera.resized(camera.size);
    ray_camera_ = camera;
    const std::string reason =
        overrides_.along_ray
            ? "as given"
            : (stated ? known.reason : (is_named ? "its name says so" : "only so are its flat things flat"));
    notes.push_back(fmt::format("{}: distances along the ray ({}), converted to the axis with f {:.5g}.", name(),
                                reason, camera.fx));
    if (stated || (is_named && evidence.favours_ray())) return;
    EncodingOverrides other = overrides_;
    other.along_ray = false;
    doubts.push_back(
        {fmt::format("The distances are taken to count along the ray: {}.", reason), "Read along the axis", other});
}

std::vector<Doubt> DepthTrack::decide_encoding(const EncodingOverrides& overrides, const KnownEncoding& known,
                                               Surroundings& surroundings, std::vector<std::string>& notes) {
    const Path& file = track_.entries()[sample_index_].path;
    overrides_ = overrides;
    flipped_ = kinect_codes_ = false;
    ray_camera_.reset();
    swapped_ = sample_.samples.depth() == CV_16U &&
               (overrides.swap_bytes ? *overrides.swap_bytes : !known.packing && looks_byte_swapped(sample_.samples));
    if (swapped_)
        notes.push_back(name() + ": bytes swapped" +
                        (overrides.swap_bytes ? "." : ", because it is noise as it stands."));
    kinect_codes_ = sample_.bits == 16 && !overrides.kind && !overrides.scale && !known.scale &&
                    looks_like_kinect_codes(upright_numbers(sample_));
    if (kinect_codes_)
        notes.push_back(name() +
                        ": a Kinect's raw disparity codes, with 2047 for missing, converted to millimetres. Set the "
                        "kind to read them as they are.");
    std::vector<Doubt> doubts;
    decide_rows(known, surroundings.texture.get(), notes, doubts);
    const cv::Mat1f numbers = upright_numbers(sample_);
    const RecordedStream* stream = track_.first().stream;
    const EncodingGuess guess =
        guess_encoding(file, numbers, sample_.bits, overrides, known, stream ? stream->name : "");
    encoding_ = guess.encoding;
    doubts.insert(doubts.begin(), guess.doubts.begin(), guess.doubts.end());
    notes.push_back(fmt::format("{}: {} ({}).", name(), describe(encoding_), guess.reason));
    const DepthMap sample = DepthMap::from_stored(unpacked(numbers, encoding_.packing), encoding_);
    if (track_.size() == 1 && cv::countNonZero(sample.valid) == 0) {
        throw InputError(
            file,
            fmt::format("no pixel is valid when it is read as {}; if that is wrong, set --depth-kind or --invalid",
                        describe(encoding_)));
    }
    decide_ray(known, sample, surroundings.camera, notes, doubts);
    for (const Doubt& doubt : doubts) notes.push_back(fmt::format("{}: {}", name(), doubt.sentence));
    return doubts;
}

RecordedDepth DepthTrack::read(int index, bool may_differ) const {
    const NumberedFile& entry = track_.entries()[index];
    const OpenPictures opened = index == sample_index_ ? OpenPictures() : track_.open(index);
    const Raster raster =
        opened.pictures ? numbers_in(opened.pictures->read(track_.is_one_file() ? index : 0), index) : sample_;
    const bool states_own = opened.stream && !track_.is_one_file() && opened.stream->known.says_anything();
    if ((raster.samples.size() != size() && !may_differ) ||
        (raster.bits != bits() && !states_own && raster.samples.depth() != sample_.samples.depth())) {
        throw InputError(entry.path,
                         fmt::format("it is {}x{} with {} bits, but the sequence is {}x{} with {}", raster.samples.cols,
                                     raster.samples.rows, 8 * raster.samples.elemSize(), size().width, size().height,
                                     8 * sample_.samples.elemSize()));
    }
    const cv::Mat1f numbers = upright_numbers(raster);
    const DepthEncoding encoding =
        states_own ? guess_encoding(entry.path, numbers, raster.bits, overrides_, opened.stream->known).encoding
                   : encoding_;
    DepthMap map = DepthMap::from_stored(unpacked(numbers, encoding.packing), encoding);
    if (ray_camera_) {
        cv::Mat1f converted = along_axis(map.stored, ray_camera_->resized(map.size()));
        map.stored.copyTo(converted, ~map.valid);
        map.stored = converted;
    }
    return {.map = std::make_shared<DepthMap>(map),
            .time = entry.seconds,
            .numbers = map.stored.data == numbers.data ? cv::Mat1f() : numbers};
}

}  // namespace depthlens
