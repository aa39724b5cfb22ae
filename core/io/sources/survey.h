#pragma once

#include "core/io/formats/file_names.h"
#include "core/io/formats/raster_stream.h"
#include "core/io/meaning/name_roles.h"

namespace depthlens {

/// In a folder of more sorts of file than this, only names are looked at.
inline constexpr size_t most_read = 32;

/// A file, or a sequence of files, that might have a role in the input.
struct Candidate {
    FileFamily family;
    NameRole role = NameRole::None;  ///< None for what is to be left alone
    std::optional<int> view;
    int rank = 0;          ///< among those of one role, higher is likelier
    double roughness = 0;  ///< of a grey picture: the mean change from pixel to pixel
    bool is_grey = false;
    bool is_coloured_depth = false;  ///< by its own name or its folder's
    std::string reason;

    std::string name() const;
};

/// The picture files in a folder and in its sub-folders, before they have been looked at.
std::vector<Candidate> candidates_in(const Path& folder);

/// Without the sub-folders. If they `may_be_subjects`, single files that differ only in their names are one sequence.
std::vector<Candidate> candidates_directly_in(const Path& folder, bool may_be_subjects);

/// A file, a pattern or a list, likewise.
Candidate candidate_for(const Path& path);

/// Sets the role from the name, and from the first picture if `may_read`. Throws InputError if that is unreadable.
void classify(Candidate& candidate, const RawLayout& layout, bool may_read);

/// A scene's folder may be called "test images". Where no depth was found, that name does not make a camera's view of a
/// grey picture beside one that is named as the colour.
void find_depth_beside_colour(std::vector<Candidate>& candidates);

/// Classifies them all. One that cannot be read is left without a role, and `reasons` says so.
std::vector<Candidate> classified(std::vector<Candidate> candidates, const RawLayout& layout,
                                  std::vector<std::string>& reasons);

}  // namespace depthlens
