#pragma once

#include "core/io/formats/file_names.h"
#include "core/io/formats/raster_stream.h"
#include "core/io/sources/name_roles.h"

namespace depthlens {

/// A file, or a sequence of files, that might have a role in the input.
struct Candidate {
    FileFamily family;
    NameRole role = NameRole::None;  ///< None for what is to be left alone
    std::optional<int> view;
    int rank = 0;          ///< among those of one role, higher is likelier
    double roughness = 0;  ///< of a grey picture: the mean change from pixel to pixel
    std::string reason;

    std::string name() const;
};

/// The picture files in a folder and in its sub-folders, before they have been looked at.
std::vector<Candidate> candidates_in(const Path& folder);

/// A file, a pattern or a list, likewise.
Candidate candidate_for(const Path& path);

/// Sets the role from the name, and from the first picture if `may_read`. Throws InputError if that is unreadable.
void classify(Candidate& candidate, const RawLayout& layout, bool may_read);

}  // namespace depthlens
