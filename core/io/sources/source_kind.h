#pragma once

#include <functional>

#include "core/io/sources/input.h"
#include "core/io/sources/survey.h"

namespace depthlens {

enum class Sureness { No, Possible, Certain };

/// What a kind of source makes of a file or a folder.
struct Recognition {
    Sureness sureness = Sureness::No;
    InputSpec input;                 ///< what was given, with what the path settles; its `reasons` say why
    std::vector<Candidate> streams;  ///< pictures whose roles are still to be chosen
};

/// An entry of the list of sources: a recording, a data set's layout, or a generator.
struct SourceKind {
    /// Null for a kind that has no files.
    std::function<Recognition(const Path&, const InputSpec& given)> recognise;

    /// Gives null for an input of another kind, and throws InputError for a faulty one of its own.
    /// Null for a layout, which only names pictures.
    std::function<FrameSourcePtr(const InputSpec&)> open;
};

// Each has a file of its own, and a line in pipeline/open_input.cpp.
SourceKind multiview_files();
SourceKind recordings();
SourceKind data_set_layouts();
SourceKind vsrs_configurations();
SourceKind picture_folders();

}  // namespace depthlens
