#pragma once

#include "core/io/sources/survey.h"

namespace depthlens {

/// Whether a colour picture, whose name does not call it a photo, is only the depth through a colour map.
bool is_preview(const Candidate& colour, const Candidate& depth, const RawLayout& layout);

/// Takes the role from such pictures, and says so.
void set_previews_aside(std::vector<Candidate>& candidates, const RawLayout& layout, std::vector<std::string>& reasons);

/// The photos in the sub-folders of `folder`, or in those beside the depth's own inside it, that have the depth's
/// names.
std::optional<Candidate> photos_named_like(const Candidate& depth, const Path& folder, const RawLayout& layout);

}  // namespace depthlens
