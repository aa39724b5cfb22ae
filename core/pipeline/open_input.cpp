#include "core/pipeline/open_input.h"

#include "core/io/sources/frame_list.h"
#include "core/io/sources/multiview_source.h"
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

}  // namespace depthlens
