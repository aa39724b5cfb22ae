#include "core/io/sources/multiview_source.h"

#include <fmt/format.h>

#include <mutex>

#include "core/base/error.h"
#include "core/data/raster.h"
#include "core/io/sources/source_kind.h"
#include "core/methods/coding/multiview/group_decoder.h"

namespace depthlens {
namespace {

TexturePtr with_luma_added(const Texture& picture, const cv::Mat1f& luma) {
    cv::Mat colours;
    cv::merge(std::vector<cv::Mat>(3, luma), colours);
    const auto sum = std::make_shared<Texture>();
    cv::add(picture, colours, *sum, cv::noArray(), CV_8U);
    return sum;
}

class DecodedSource : public FrameSource {
public:
    explicit DecodedSource(const Path& path) : file_(path), header_(file_.header()) {}

    std::string name() const override { return file_.path().filename().string(); }
    int frame_count() const override { return header_.frames; }
    double frames_per_second() const override { return header_.frames_per_second; }
    FrameInfo info(int index) const override { return {.number = index, .files = {file_.path()}}; }

    FramePtr frame(int index, const Context& context) const override {
        const auto group = decoder_of(index / header_.period, context);
        const int place = index % header_.period;
        CodingRecord record{.whole_file = file_.sizes()};
        std::vector<View> views;
        const DecodedFrame decoded = group->at(place, {context.stop});
        for (const auto& [picture, disparity] : decoded.views) {
            const auto i = static_cast<int>(views.size());
            const CodedCamera& camera = header_.rig.views[i];
            const CodingRecord::OfView& made = record.views.emplace_back(
                CodingRecord::OfView{std::make_shared<Texture>(picture),
                                     group->noise(place, i, disparity, dlmv_1::noise_seed(index, i)),
                                     decoded.sent[i],
                                     {group->streams(i).texture_bytes(place), group->streams(i).depth_bytes(place)}});
            views.push_back({.texture = made.noise.empty() ? made.without_noise : with_luma_added(picture, made.noise),
                             .depth = std::make_shared<DepthMap>(
                                 depth_from_inverse_depth((disparity - camera.offset) / camera.gain, camera.encoding)),
                             .camera = camera.camera,
                             .position = camera.position,
                             .is_calibrated = i == 1 && header_.rig.focal_baseline > 0,
                             .time = index / header_.frames_per_second});
        }
        return std::make_shared<Frame>(
            Frame{views,
                  {fmt::format("{} views with depth, decoded from {} bytes.", views.size(), file_.sizes().total)},
                  record});
    }

private:
    /// Two groups are kept, as the frame that is shown and the one that is read ahead may lie in different ones.
    std::shared_ptr<const GroupDecoder> decoder_of(int group, const Context& context) const {
        const std::lock_guard lock(mutex_);
        if (kept_[0].first != group) std::swap(kept_[0], kept_[1]);
        try {
            if (kept_[0].first != group)
                kept_[0] = {group, std::make_shared<GroupDecoder>(header_, file_.group(group), context)};
        } catch (const FormatError& error) {
            throw InputError(file_.path(), damaged_multiview(error));
        }
        return kept_[0].second;
    }

    MultiviewFile file_;
    const MultiviewHeader& header_;
    mutable std::mutex mutex_;
    mutable std::array<std::pair<int, std::shared_ptr<const GroupDecoder>>, 2> kept_{{{-1, nullptr}, {-1, nullptr}}};
};

}  // namespace

FrameSourcePtr open_multiview(const Path& path) {
    return std::make_shared<DecodedSource>(path);
}

SourceKind multiview_files() {
    const auto recognise = [](const Path& path, InputSpec input) {
        input.recording = path;
        return Recognition{
            extension_of(path) == multiview_extension && !is_folder(path) ? Sureness::Certain : Sureness::No, input};
    };
    const auto open = [](const InputSpec& spec) -> FrameSourcePtr {
        if (spec.recording.empty()) return nullptr;
        for (const Path& path : spec.paths()) {
            if (path != spec.recording)
                throw InputError(path, "a multiview file is opened alone; leave out this or --coded");
        }
        return open_multiview(spec.recording);
    };
    return {recognise, open};
}

}  // namespace depthlens
