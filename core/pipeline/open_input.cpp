#include "core/pipeline/open_input.h"

#include <opencv2/imgproc.hpp>

#include "core/io/sequence/frame_list.h"
#include "core/pipeline/multiview_decoding.h"
#include "core/scenes/demos.h"

namespace depthlens {
namespace {

class SomeFrames : public FrameSource {
public:
    SomeFrames(FrameSourcePtr whole, const FrameRange& range)
        : whole_(std::move(whole)), indices_(indices_in(range, whole_->frame_count())), step_(range.step) {}

    std::string name() const override { return whole_->name(); }
    int frame_count() const override { return static_cast<int>(indices_.size()); }
    double frames_per_second() const override { return std::max(whole_->frames_per_second() / step_, 1.0); }
    FrameInfo info(int index) const override { return whole_->info(indices_.at(index)); }
    FramePtr frame(int index, const Context& context) const override {
        return whole_->frame(indices_.at(index), context);
    }

private:
    FrameSourcePtr whole_;
    std::vector<int> indices_;
    int step_;
};

}  // namespace

FrameSourcePtr open_input(const InputSpec& spec) {
    if (spec.demo.empty() && spec.coded.empty()) return open_files(spec);
    for (const Path& path : spec.paths()) {
        if (!spec.demo.empty()) throw InputError(path, "a demo is opened without files; leave out this or --demo");
        if (path != spec.coded) throw InputError(path, "a multiview file is opened alone; leave out this or --coded");
    }
    return some_frames(spec.demo.empty() ? open_multiview(spec.coded) : open_demo(spec.demo), spec.frames);
}

FrameSourcePtr some_frames(FrameSourcePtr source, const FrameRange& range) {
    return std::make_shared<SomeFrames>(std::move(source), range);
}

DepthPtr depth_sampler(const FrameSource& source, const Frame& first, const Context& context) {
    if (!first.view.depth || first.spans_sequence || source.frame_count() < 3) return first.view.depth;
    std::vector<cv::Mat> stored, valid;
    const auto add = [&](const DepthMap& depth) {
        const cv::Size size(std::min(depth.size().width, 128), std::min(depth.size().height, 128));
        cv::resize(depth.stored, stored.emplace_back(), size, 0, 0, cv::INTER_NEAREST);
        cv::resize(depth.valid, valid.emplace_back(), size, 0, 0, cv::INTER_NEAREST);
    };
    add(*first.view.depth);
    for (const int index : {source.frame_count() / 2, source.frame_count() - 1}) {
        try {
            add(*source.frame(index, {context.stop})->view.depth);
        } catch (const InputError&) {
            continue;  // it is reported when its turn comes
        }
    }
    auto sampler = std::make_shared<DepthMap>(DepthMap{.encoding = first.view.depth->encoding});
    cv::vconcat(stored, sampler->stored);
    cv::vconcat(valid, sampler->valid);
    return sampler;
}

}  // namespace depthlens
