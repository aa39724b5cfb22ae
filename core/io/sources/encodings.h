#pragma once

#include "core/io/sources/depth_track.h"
#include "core/io/sources/sidecars.h"

namespace depthlens {

/// The depth tracks of one input, whose meanings depend on one another. Any may be absent.
struct DepthTracks {
    DepthTrack* main = nullptr;
    DepthTrack* truth = nullptr;
    DepthTrack* second_view = nullptr;
    std::vector<DepthTrack*> further;
    bool show_one_picture = false;  ///< so the texture's edges speak for them all
};

/// Decides what each one's numbers mean, and gives the doubts about the main one. Throws InputError.
std::vector<Doubt> decide_encodings(const DepthTracks& tracks, const InputSpec& spec, const Sidecars& sidecars,
                                    DepthTrack::Surroundings& surroundings, std::vector<std::string>& notes);

}  // namespace depthlens
