#pragma once

#include "core/data/method.h"
#include "core/methods/noise/mcnrr.h"
#include "core/methods/noise/sbnr.h"

namespace depthlens {

enum class Denoiser { None, Sbnr, Mcnrr };

/// The texture of one of the frame's views, denoised with the default options; null if there is none.
/// It depends only on the nearby frames, and not on the order in which frames are asked for.
TexturePtr denoised_view(const MethodInput& input, size_t view, Denoiser denoiser, const Context& context);

/// One camera's pictures round the input's frame, in order. It ends at a damaged frame, or one of another size.
struct Clip {
    std::vector<TexturePtr> pictures;
    int now = 0;  ///< the place of the input's frame
};

/// The input's frame must have the view.
Clip clip_around(const MethodInput& input, size_t view, int before, int after, const Context& context);

struct SbnrResult {
    Texture picture;
    SbnrFrame detected;
    int earlier_frames = 0;  ///< that the filter ran over
};

/// The input's frame must have the view.
SbnrResult sbnr_view(const MethodInput& input, size_t view, const SbnrOptions& options, const Context& context);

}  // namespace depthlens
