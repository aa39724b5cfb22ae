#pragma once

#include <map>

#include "core/data/source.h"
#include "core/io/meaning/depth_description.h"

namespace depthlens {

/// Gathers what an exported sequence of depth needs to open again as what it was.
class SequenceDescription {
public:
    /// `file` is the one that holds the frame.
    void add(int index, const Path& file, const DepthMap& depth, const View& view);

    /// Nothing if no frame was added. `is_one_file` says that every frame of the source has its place in the file.
    std::optional<DepthDescription> of(const FrameSource& source, bool is_one_file) const;

private:
    std::optional<DepthDescription> common_;
    std::map<int, DepthDescription::Entry> frames_;
};

/// The frames as TUM's tools list them, with `folder` before each name; empty unless each has a file and a time.
std::string tum_list(const DepthDescription& description, const Path& folder);

}  // namespace depthlens
