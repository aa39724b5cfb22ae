#pragma once

#include <filesystem>

#include "core/edges/bpr_options.h"
#include "core/pipeline/snapshot.h"
#include "core/verify/verified_options.h"

namespace depthlens {

struct Method;

/// One application of a method. Its result is the layer of the same id.
struct Step {
    LayerId id;
    std::string name;  ///< the user's; if empty, the layer is named after the method and its options
    const Method* method = nullptr;
    OptionValues options;
    LayerId input = depth_layer;

    /// A pinned step keeps its options, and those that the detector had. The controls edit the one that is not.
    std::optional<OptionValues> pinned_detection;

    std::filesystem::path file;  ///< for the method's file option

    bool pinned() const { return pinned_detection.has_value(); }
    std::string title() const;
    bool operator==(const Step&) const = default;
};

/// What to compute for each frame.
struct Recipe {
    Detector detector = Detector::Paper;  ///< the one that is drawn
    OptionValues detection = bpr_option_table().values();
    OptionValues verification = verified_option_table().values();
    std::vector<Step> steps;  ///< each after the step that it works on

    const Step* step(const LayerId& id) const;
    const Step* live_step() const;

    /// Changes the live step, or adds one. If `input` depends on the live step, that gets pinned first.
    LayerId apply(const Method& method, const OptionValues& options, const LayerId& input);

    void pin(const LayerId& id);
    void unpin(const LayerId& id);
    void rename(const LayerId& id, const std::string& name);

    /// Removes a step and all that work on its result.
    void remove(const LayerId& id);

    bool operator==(const Recipe&) const = default;
};

}  // namespace depthlens
