#include "core/io/input.h"

#include <fmt/format.h>
#include <opencv2/imgproc.hpp>

#include <algorithm>

#include "core/io/image_file.h"
#include "core/io/raster_conversion.h"
#include "core/model/error.h"
#include "core/model/text.h"

namespace depthlens {
namespace {

std::string text_of(cv::Size size) {
    return fmt::format("{}x{}", size.width, size.height);
}

/// Within the rounding of the smaller picture's sides.
bool same_shape(cv::Size a, cv::Size b) {
    if (a.area() > b.area()) std::swap(a, b);
    const double difference = std::abs(a.aspectRatio() / b.aspectRatio() - 1);
    return difference <= std::min(0.02, 1.0 / a.width + 1.0 / a.height);
}

DepthMap read_depth(const Path& path, const EncodingOverrides& overrides, std::vector<std::string>& notes) {
    const Raster raster = read_raster(path);
    std::optional<cv::Mat> samples = grey_samples(raster);
    if (!samples) {
        throw InputError(path,
                         "this is a colour picture, not depth. If it shows depth through a colour map, "
                         "export the numbers instead, as a 16-bit PNG or a PFM");
    }
    const std::string name = path.filename().string();
    if (samples->depth() == CV_16U && (overrides.swap_bytes ? *overrides.swap_bytes : looks_byte_swapped(*samples))) {
        swap_bytes(*samples);
        notes.push_back(name + ": bytes swapped" +
                        (overrides.swap_bytes ? "." : ", because it is noise as it stands."));
    }
    cv::Mat1f stored;
    samples->convertTo(stored, CV_32F);
    if (overrides.flip) cv::flip(stored, stored, 0);
    const EncodingGuess guess = guess_encoding(path, stored, raster.bits, overrides);
    notes.push_back(fmt::format("{}: {} ({}).", name, describe(guess.encoding), guess.reason));

    DepthMap depth = DepthMap::from_stored(stored, guess.encoding);
    if (cv::countNonZero(depth.valid) == 0) {
        throw InputError(
            path,
            fmt::format("no pixel is valid when it is read as {}; if that is wrong, set --depth-kind or --invalid",
                        describe(guess.encoding)));
    }
    return depth;
}

/// Brings maps and masks to the size of the frame.
struct Fitter {
    cv::Size size;
    Path size_giver;
    bool stretch;
    std::vector<std::string>& notes;

    cv::Mat resampled(const cv::Mat& picture) const {
        cv::Mat result;
        cv::resize(picture, result, size, 0, 0, cv::INTER_NEAREST_EXACT);
        return result;
    }

    bool needs_resampling(const Path& path, cv::Size own) const {
        if (own == size) return false;
        if (!stretch && !same_shape(own, size)) {
            throw InputError(
                path, fmt::format("its size, {}, does not fit the {} of {}; if both show the same view, add --stretch",
                                  text_of(own), text_of(size), size_giver.string()));
        }
        notes.push_back(fmt::format("{}: resampled from {} to {} by nearest neighbour.", path.filename().string(),
                                    text_of(own), text_of(size)));
        return true;
    }

    DepthPtr fit(const Path& path, DepthMap depth) const {
        if (needs_resampling(path, depth.size())) {
            // A disparity is a distance in pixels, and grows with the picture.
            if (depth.encoding.kind == DepthKind::Disparity)
                depth.encoding.scale *= static_cast<double>(depth.size().width) / size.width;
            depth = {resampled(depth.stored), resampled(depth.valid), depth.encoding};
        }
        return std::make_shared<DepthMap>(std::move(depth));
    }
};

class StillSource : public FrameSource {
public:
    explicit StillSource(const InputSpec& spec) {
        Frame frame;
        std::optional<DepthMap> depth;
        if (!spec.depth.empty()) depth = read_depth(spec.depth, spec.overrides, frame.notes);
        if (!spec.texture.empty()) {
            const Raster raster = read_raster(spec.texture);
            // The depth's pixels are never turned, so the photo follows its tag only if they already do.
            const bool matches_as_stored = depth && same_shape(raster.samples.size(), depth->size());
            frame.view.texture =
                std::make_shared<Texture>(upright(to_texture(raster), matches_as_stored ? 1 : raster.orientation));
        }
        const Fitter fitter{frame.view.texture ? frame.view.texture->size() : depth->size(),
                            frame.view.texture ? spec.texture : spec.depth, spec.stretch, frame.notes};
        if (depth) frame.view.depth = fitter.fit(spec.depth, *depth);
        if (!spec.truth.empty()) {
            EncodingOverrides overrides = spec.overrides;
            if (spec.truth_kind) overrides.kind = spec.truth_kind;
            if (spec.truth_kind || spec.truth_scale) overrides.scale = spec.truth_scale;
            frame.truth = fitter.fit(spec.truth, read_depth(spec.truth, overrides, frame.notes));
            for (const auto& [file, name] : {std::pair("mask_all.png", "Middlebury: all"),
                                             {"mask_nonocc.png", "Middlebury: non-occluded"},
                                             {"mask_disc.png", "Middlebury: discontinuities"},
                                             {"mask0nocc.png", "Middlebury: non-occluded"}}) {
                const Path path = spec.truth.parent_path() / file;
                if (std::filesystem::exists(path))
                    frame.masks.push_back({name, fitter.resampled(to_mask(read_raster(path)))});
            }
        }
        if (!spec.region.empty()) {
            const cv::Mat1b mask = to_mask(read_raster(spec.region));
            frame.boundary_region =
                fitter.needs_resampling(spec.region, mask.size()) ? cv::Mat1b(fitter.resampled(mask)) : mask;
        }
        frame.view.camera = Camera::assume(fitter.size);
        frame_ = std::make_shared<Frame>(std::move(frame));
        name_ = (depth ? spec.depth : spec.texture).filename().string();
    }

    std::string name() const override { return name_; }
    int frame_count() const override { return 1; }
    FramePtr frame(int, const Context&) const override { return frame_; }

private:
    std::string name_;
    FramePtr frame_;
};

/// Positive for depth, negative for texture.
int depth_likeness(const Path& path) {
    const Raster raster = read_raster(path);
    if (!grey_samples(raster)) return -100;
    int likeness = raster.bits == 8 ? 1 : 3;
    for (const std::string& word : words_of(path.stem().string())) {
        for (const char* hint : {"depth", "disp", "disparity", "truth", "gt"}) likeness += word == hint ? 10 : 0;
        for (const char* hint : {"color", "colour", "rgb", "texture", "left", "im", "image", "ir"})
            likeness -= word == hint ? 4 : 0;
    }
    return likeness;
}

}  // namespace

FrameSourcePtr open_files(const InputSpec& spec) {
    if (spec.texture.empty() && spec.depth.empty())
        throw InputError("nothing to open; give --depth, --texture or both");
    return std::make_shared<StillSource>(spec);
}

InputSpec assign_roles(const std::vector<Path>& files, InputSpec spec) {
    if (files.size() > 2) throw InputError(files[2], "give one or two files: a colour image and its depth");
    if (files.size() == 1) (depth_likeness(files[0]) > 0 ? spec.depth : spec.texture) = files[0];
    if (files.size() == 2) {
        const int first = depth_likeness(files[0]);
        const bool depth_first = first > depth_likeness(files[1]);
        spec.depth = files[depth_first ? 0 : 1];
        spec.texture = files[depth_first ? 1 : 0];
    }
    return spec;
}

}  // namespace depthlens
