#include "core/pipeline/multiview_coding.h"

#include <fmt/format.h>

#include <mutex>

#include "core/coding/multiview/group_decoder.h"
#include "core/coding/multiview/group_encoder.h"
#include "core/io/raster.h"
#include "core/model/error.h"
#include "core/pipeline/open_input.h"

namespace depthlens {
namespace {

ViewReader reader_for(const FrameSource& source, const Context& context) {
    const FramePtr first = source.frame(0, {context.stop});
    return {*first, depth_sampler(source, *first, context)};
}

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
        const auto record = std::make_shared<CodingRecord>(CodingRecord{.whole_file = file_.sizes()});
        std::vector<View> views;
        const DecodedFrame decoded = group->at(place, {context.stop});
        for (const auto& [picture, disparity] : decoded.views) {
            const auto i = static_cast<int>(views.size());
            const CodedCamera& camera = header_.rig.views[i];
            const CodingRecord::OfView& made = record->views.emplace_back(
                CodingRecord::OfView{std::make_shared<Texture>(picture),
                                     group->noise(place, i, disparity, uint64_t{3} * index + i),
                                     decoded.sent[i],
                                     {group->streams(i).texture_bytes(place), group->streams(i).depth_bytes(place)}});
            views.push_back({made.noise.empty() ? made.without_noise : with_luma_added(picture, made.noise),
                             std::make_shared<DepthMap>(
                                 depth_from_nearness((disparity - camera.offset) / camera.gain, camera.encoding)),
                             camera.camera});
        }
        auto frame = std::make_shared<Frame>(Frame{
            .view = views[0],
            .other = views[1],
            .other_position = header_.rig.views[1].position,
            .other_is_calibrated = header_.rig.focal_baseline > 0,
            .coding = record,
            .notes = {fmt::format("{} views with depth, decoded from {} bytes.", views.size(), file_.sizes().total)}});
        if (views.size() < 3) return frame;
        frame->third_texture = views[2].texture;
        frame->third_depth = views[2].depth;
        frame->third_position = header_.rig.views[2].position;
        return frame;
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

MultiviewInput::MultiviewInput(const FrameSource& source, const MultiviewOptions& options, const Context& context)
    : source_(source),
      reader_(reader_for(source, context)),
      header_{source.frame(0, {context.stop})->size(),
              source.frame_count(),
              options.period,
              source.frames_per_second(),
              options.block,
              reader_.rig(),
              options.sharpens_depth} {}

std::vector<CodecViews> MultiviewInput::read_group(int index, const Context& context,
                                                   const std::function<void(const Frame&)>& on_frame) const {
    std::vector<CodecViews> frames;
    for (int i = 0; i < header_.frames_in(index); ++i) {
        context.report(1.0 * i / header_.frames_in(index));
        const FramePtr frame = source_.frame(index * header_.period + i, {context.stop});
        frames.push_back(reader_.views_of(*frame, index * header_.period + i));
        if (on_frame) on_frame(*frame);
    }
    return frames;
}

std::vector<std::string> encode_multiview(const FrameSource& source, const MultiviewOptions& options,
                                          const Path& target, const Context& context) {
    const MultiviewInput input(source, options, context);
    const MultiviewHeader& header = input.header();
    AtomicFile file(target);
    file.write(multiview_file_start(header));
    for (int index = 0; index < header.group_count(); ++index) {
        const Context part = context.part(1.0 * index / header.group_count(), (index + 1.0) / header.group_count());
        const PreparedGroup group =
            prepare_group(input.read_group(index, part.part(0, 0.2)), header.rig, options, part.part(0.2, 0.4));
        file.write(multiview_file_group(encode_group(group, header, options, part.part(0.4, 1)), header, index));
    }
    file.commit();
    std::vector<std::string> remarks = input.remarks();
    if (options.models_noise && header.frames_in(0) == 1)
        remarks.emplace_back(
            "There is no noise layer, as noise is told from the scene by comparing frames of a group.");
    return remarks;
}

FrameSourcePtr open_multiview(const Path& path) {
    return std::make_shared<DecodedSource>(path);
}

}  // namespace depthlens
