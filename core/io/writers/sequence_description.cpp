#include "core/io/writers/sequence_description.h"

#include <fmt/format.h>

#include "core/io/writers/depth_file.h"

namespace depthlens {

void SequenceDescription::add(int index, const Path& file, const DepthMap& depth, const View& view) {
    frames_[index] = {.file = file.filename().string(), .seconds = view.time, .pose = view.pose};
    const DepthEncoding encoding = encoding_in_file(file, depth.encoding);
    const Camera camera = view.camera.resized(depth.size());
    const bool is_plain_camera = !camera.assumed && camera.projection == Projection::Perspective && !camera.level_axis;
    if (!common_) common_ = {encoding, is_plain_camera ? std::optional(camera) : std::nullopt};
    // Of photos that each have a range or a lens of their own, only what all share can be said.
    if (DepthEncoding& all = common_->encoding; all.range != encoding.range || camera.level_axis) all.range.reset();
    if (DepthEncoding& all = common_->encoding; all.scale != encoding.scale && all.kind == DepthKind::Depth)
        all.kind = DepthKind::Affine;
    if (auto& all = common_->camera; all && (all->size != camera.size || std::abs(all->fx / camera.fx - 1) > 0.02))
        all.reset();
}

std::optional<DepthDescription> SequenceDescription::of(const FrameSource& source, bool is_one_file) const {
    std::optional<DepthDescription> description = common_;
    for (int index = 0; description && index < source.frame_count(); ++index) {
        const auto written = frames_.find(index);
        if (written == frames_.end() && !is_one_file) continue;
        DepthDescription::Entry& entry =
            description->frames.emplace_back(written == frames_.end() ? DepthDescription::Entry() : written->second);
        const FrameInfo info = source.info(index);
        entry.number = info.number;
        if (info.seconds) entry.seconds = info.seconds;
        if (is_one_file) entry.file.clear();
    }
    return description;
}

std::string tum_list(const DepthDescription& description) {
    std::string text = "# depth maps from DepthLens\n# timestamp filename\n";
    for (const DepthDescription::Entry& frame : description.frames) {
        if (!frame.seconds || frame.file.empty()) return {};
        text += fmt::format("{:.6f} {}\n", *frame.seconds, frame.file);
    }
    return text;
}

}  // namespace depthlens
