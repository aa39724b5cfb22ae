#include "core/io/writers/sequence_description.h"

#include <fmt/format.h>

#include "core/io/writers/depth_file.h"

namespace depthlens {

void SequenceDescription::add(int index, const Path& file, const DepthMap& depth, const View& view) {
    const DepthDescription own = description_for(file, depth, view.camera);
    frames_[index] = {.file = file.filename().string(), .seconds = view.time, .pose = view.pose, .camera = own.camera};
    DepthDescription& all = common_ ? *common_ : common_.emplace(own);
    // Of photos that each have a range or a lens of their own, only what all share can be said.
    if (all.encoding.range != own.encoding.range) all.encoding.range.reset();
    if (all.encoding.scale != own.encoding.scale && all.encoding.kind == DepthKind::Depth)
        all.encoding.kind = DepthKind::Affine;
    const auto lens = [](const Camera& camera) {
        return std::tuple(camera.size, camera.fx, camera.fy, camera.cx, camera.cy);
    };
    if (all.camera && (!own.camera || lens(*all.camera) != lens(*own.camera))) all.camera.reset();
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
        if (description->camera) entry.camera.reset();
    }
    return description;
}

std::string tum_list(const DepthDescription& description, const Path& folder) {
    std::string text = "# depth maps from DepthLens\n# timestamp filename\n";
    for (const DepthDescription::Entry& frame : description.frames) {
        if (!frame.seconds || frame.file.empty()) return {};
        text += fmt::format("{:.6f} {}\n", *frame.seconds, (folder / frame.file).string());
    }
    return text;
}

}  // namespace depthlens
