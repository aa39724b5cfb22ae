#include "core/pipeline/open_input.h"

#include "core/io/sources/depth_lag.h"
#include "core/io/sources/frame_list.h"
#include "core/io/sources/steady_files.h"
#include "core/scenes/demos.h"

namespace depthlens {
namespace {

/// The list of sources. Plain pictures come last, as they take any input.
std::span<const SourceKind> source_kinds() {
    static const SourceKind all[] = {
        demo_scenes(),  //
        multiview_files(), recordings(), data_set_layouts(), vsrs_configurations(), picture_folders(),
    };
    return all;
}

}  // namespace

InputSpec discover(const std::vector<Path>& paths, const InputSpec& given, bool may_join) {
    return discover_among(source_kinds(), paths, given, may_join);
}

FrameSourcePtr open_input(const InputSpec& spec) {
    for (const SourceKind& kind : source_kinds()) {
        if (!kind.open) continue;
        if (const FrameSourcePtr source = with_steady_files(spec.paths(), [&] { return kind.open(spec); }))
            return with_depth_lag(some_frames(source, spec.frames), spec.depth_lag);
    }
    throw std::logic_error("no kind of source takes this input");
}

}  // namespace depthlens
