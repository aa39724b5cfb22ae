#include "core/io/sources/source_kind.h"

namespace depthlens {

SourceKind tum_folders() {
    return {[](const Path& folder, InputSpec input) -> Recognition {
        const Path colour = folder / "rgb.txt", depth = folder / "depth.txt";
        std::error_code ignored;
        if (!std::filesystem::exists(colour, ignored) || !std::filesystem::exists(depth, ignored)) return {};
        const auto streams = classified({candidate_for(colour), candidate_for(depth)}, input.raw, input.reasons);
        return {Sureness::Certain, input, streams};
    }};
}

}  // namespace depthlens
