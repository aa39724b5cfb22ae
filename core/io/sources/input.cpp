#include "core/io/sources/input.h"

#include <algorithm>

namespace depthlens {

std::span<const InputRole> input_roles() {
    static constexpr InputRole roles[] = {
        {"texture", "Texture",
         "The colour image: a file, a folder, a pattern such as frame_%04d.png, a TUM list, or a recording.",
         &InputSpec::texture, true},
        {"depth", "Depth", "Its depth map, in the same forms.", &InputSpec::depth, true},
        {"truth", "Ground truth", "A ground-truth depth map.", &InputSpec::truth, true},
        {"camera", "Camera", "A camera file. By default one is looked for beside the pictures.", &InputSpec::camera},
        {"depth-camera", "Depth camera", "The depth camera's file, if that is not the colour camera.",
         &InputSpec::depth_camera},
        {"other-texture", "Second texture", "The colour image of a second camera.", &InputSpec::other_texture, true},
        {"other-depth", "Second depth", "The second camera's depth map.", &InputSpec::other_depth},
        {"other-camera", "Second camera", "The second camera's file, if the first's does not describe it.",
         &InputSpec::other_camera},
        {"third-texture", "Third texture", "A third rectified view.", &InputSpec::third_texture},
        {"third-depth", "Third depth", "The third view's depth map.", &InputSpec::third_depth},
        {"synthesized", "Synthesized view",
         "A virtual view that you rendered yourself, for 3VQM to judge in place of ours.", &InputSpec::synthesized},
        {"region", "Mask",
         "A mask in which white counts: the boundary region for the bad point rate, and the pixels compared with the "
         "truth.",
         &InputSpec::region},
        {"sensor-confidence", "Sensor's confidence",
         "The sensor's or the network's own confidence in each pixel of the depth. Higher is surer.",
         &InputSpec::sensor_confidence, true},
        {"trajectory", "Trajectory",
         "The camera's poses through the sequence, as TUM's lines of time, position and quaternion.",
         &InputSpec::trajectory},
        {"coded", "Multiview file", "A file of the multiview codec, in place of all the others.",
         &InputSpec::recording},
    };
    return roles;
}

void InputSpec::add_depth(const Path& path) {
    if (path != depth && std::ranges::find(further_depths, path) == further_depths.end())
        (depth.empty() ? depth : further_depths.emplace_back()) = path;
}

std::string InputSpec::stream_of(Path InputSpec::*role) const {
    const auto found = streams.find(std::ranges::find(input_roles(), role, &InputRole::path)->key);
    return found == streams.end() ? "" : found->second;
}

void InputSpec::replace(Path InputSpec::*role, const Path& path) {
    this->*role = path;
    streams.erase(std::string(std::ranges::find(input_roles(), role, &InputRole::path)->key));
}

std::vector<Path> InputSpec::paths() const {
    std::vector<Path> all;
    for (const InputRole& role : input_roles()) {
        if (!(this->*role.path).empty()) all.push_back(this->*role.path);
    }
    all.insert(all.end(), further_depths.begin(), further_depths.end());
    return all;
}

InputSpec reading_flags(InputSpec flags) {
    flags.demo.clear();
    flags.further_depths.clear();
    flags.reasons.clear();
    for (const InputRole& role : input_roles()) {
        if (role.path != &InputSpec::camera && role.path != &InputSpec::other_camera &&
            role.path != &InputSpec::depth_camera && role.path != &InputSpec::region)
            (flags.*role.path).clear();
    }
    return flags;
}

}  // namespace depthlens
