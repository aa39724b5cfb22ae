#pragma once

#include "core/io/sources/source_kind.h"

namespace depthlens {

/// Works out which of some files and folders is texture, depth, truth, second view and camera, and says why in
/// `reasons`. What `given` holds stands. One file alone gets its partner from beside it, if that is plain to see.
/// Throws OpenQuestion where it cannot know, and InputError where there is nothing to open.
/// `may_join` says that a colour image is open, which depth maps could join.
InputSpec discover_among(std::span<const SourceKind> kinds, const std::vector<Path>& paths, InputSpec given,
                         bool may_join);

/// What one dropped `file`, of which `discover` made `dropped`, means while `open` is open: a camera, a mask, a
/// truth, or a lone half of a pair joins it, and so do several depth maps. Anything else replaces it.
InputSpec joined(const InputSpec& dropped, InputSpec open, const Path& file);

}  // namespace depthlens
