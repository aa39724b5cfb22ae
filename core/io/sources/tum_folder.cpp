#include <fmt/format.h>

#include "core/io/cameras/trajectory.h"
#include "core/io/sources/source_kind.h"

namespace depthlens {

SourceKind tum_folders() {
    return {[](const Path& folder, InputSpec input) -> Recognition {
        const Path colour = folder / "rgb.txt", depth = folder / "depth.txt";
        std::error_code ignored;
        if (!std::filesystem::exists(colour, ignored) || !std::filesystem::exists(depth, ignored)) return {};
        const auto streams = classified({candidate_for(colour), candidate_for(depth)}, input.raw, input.reasons);
        if (const Path poses = folder / "groundtruth.txt";
            input.trajectory.empty() && std::filesystem::exists(poses, ignored)) {
            try {
                input.reasons.push_back(
                    fmt::format("Trajectory: groundtruth.txt, with {} poses.", Trajectory(poses).size()));
                input.trajectory = poses;
            } catch (const InputError& error) {
                input.reasons.push_back(fmt::format("Not used: {}.", error.what()));
            }
        }
        return {Sureness::Certain, input, streams};
    }};
}

}  // namespace depthlens
