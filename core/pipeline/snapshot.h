#pragma once

#include "core/model/layer.h"

namespace depthlens {

struct Inspection;

using LayerId = std::string;
inline const LayerId texture_layer = "texture";
inline const LayerId depth_layer = "depth";
inline const LayerId truth_layer = "truth";

/// An input or a result, for one frame.
struct Layer {
    LayerId id;
    std::string name;
    LayerContent content;
    std::shared_ptr<const Inspection> inspection;  ///< of a depth map that has a texture
};

/// Everything that is known about one frame. It is never changed once it is shared.
struct Snapshot {
    FramePtr frame;
    std::vector<Layer> layers;
    double elapsed_ms = 0;  ///< computing, without reading

    const Layer* find(const LayerId& id) const {
        for (const Layer& layer : layers) {
            if (layer.id == id) return &layer;
        }
        return nullptr;
    }
};

using SnapshotPtr = std::shared_ptr<const Snapshot>;

}  // namespace depthlens
