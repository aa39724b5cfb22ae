#pragma once

#include <algorithm>

#include "core/data/layer.h"

namespace depthlens {

struct Assessment;
struct MethodResult;
struct Verdict;

using LayerId = std::string;
inline const LayerId texture_layer = "texture";
inline const LayerId depth_layer = "depth";
inline const LayerId truth_layer = "truth";
inline const LayerId recorded_depth_layer = "recorded-depth";

/// The layers of the side views, in their order. Projects hold these ids.
struct SideLayers {
    LayerId texture, depth;
    std::string ordinal;
};
inline const SideLayers side_layers[] = {{"other-texture", "other-depth", "Second"},
                                         {"third-texture", "third-depth", "Third"}};
inline const LayerId other_texture_layer = side_layers[0].texture, other_depth_layer = side_layers[0].depth;

/// Of the first view's further depth maps.
inline LayerId further_depth_layer(size_t index) {
    return "depth-" + std::to_string(index + 2);
}

/// For a layer with a depth map.
inline bool is_of_first_view(const LayerId& id) {
    return id != recorded_depth_layer && std::ranges::count(side_layers, id, &SideLayers::depth) == 0;
}

/// A child's id is its parent's, a slash and a key.
inline LayerId root_of(const LayerId& id) {
    return id.substr(0, id.find('/'));
}

/// An input or a result, for one frame.
struct Layer {
    LayerId id;
    std::string name;
    LayerContent content;
    LayerId parent;                                ///< of a stage or a derived map; else empty
    std::shared_ptr<const Assessment> assessment;  ///< of a depth map that has no parent
    std::string failure;                           ///< why there is no content
    bool pending = false;                          ///< being computed; any content is from before the last change
    std::shared_ptr<const MethodResult> result;    ///< of a step: its figures, charts and remarks
    bool stands_alone = false;                     ///< as for a Stage
    std::shared_ptr<const Verdict> verdict;        ///< beside an assessment, where it was asked for
    LayerId made_from;                             ///< of a step: the input at the start of its chain
};

/// Everything that is known about one frame. It is never changed once it is shared.
struct Snapshot {
    FramePtr frame;
    std::vector<Layer> layers;  ///< each followed by its children
    double elapsed_ms = 0;      ///< computing, without reading

    int index = 0;  ///< of the frame
    std::string
        failure;  ///< why that frame could not be read; `frame` is then an earlier one, and the layers are empty

    const Layer* find(const LayerId& id) const {
        for (const Layer& layer : layers) {
            if (layer.id == id) return &layer;
        }
        return nullptr;
    }

    /// A child's name with its parent's before it.
    std::string full_name(const Layer& layer) const {
        return layer.parent.empty() ? layer.name : find(layer.parent)->name + ": " + layer.name;
    }
};

using SnapshotPtr = std::shared_ptr<const Snapshot>;

}  // namespace depthlens
