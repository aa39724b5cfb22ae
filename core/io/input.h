#pragma once

#include "core/io/encoding_guess.h"
#include "core/model/frame_source.h"

namespace depthlens {

/// Which files to open, and what the user has said about them. Paths that are empty are not used.
struct InputSpec {
    std::string demo;  ///< the id of a generated scene, to open in place of files
    Path texture;
    Path depth;
    Path truth;
    Path region;  ///< a mask for the boundary rate

    EncodingOverrides overrides;          ///< for the depth and the truth
    std::optional<DepthKind> truth_kind;  ///< where the truth differs from the depth
    std::optional<double> truth_scale;
    bool stretch = false;  ///< accept a depth map of another shape than the texture

    bool empty() const { return demo.empty() && texture.empty() && depth.empty(); }
    std::vector<Path> paths() const { return {texture, depth, truth, region}; }
};

/// Opens the files. Throws InputError.
FrameSourcePtr open_files(const InputSpec& spec);

/// Tells texture from depth among files that came without roles, by their content and then their names.
/// Files replace those of `spec` that have their role. Throws InputError.
InputSpec assign_roles(const std::vector<Path>& files, InputSpec spec = {});

}  // namespace depthlens
