#pragma once

#include "core/pipeline/snapshot.h"

namespace depthlens::ui {

/// Layers that can share an axis, with their values in one unit.
struct ComparableLayers {
    struct Entry {
        std::string name;
        cv::Mat1f values;
    };

    std::vector<Entry> entries;
    std::string axis_title;
};

/// For a scalar map, the maps of the same name; for anything else, the depth maps.
ComparableLayers layers_like(const Snapshot& snapshot, const LayerId& id);

}  // namespace depthlens::ui
