#pragma once

#include <filesystem>
#include <map>

#include "core/methods/misalignment/bpr_options.h"
#include "core/pipeline/catalogue.h"
#include "core/pipeline/snapshot.h"

namespace depthlens {

/// One application of a method. Its result is the layer of the same id.
struct Step {
    LayerId id;
    std::string name;  ///< the user's; if empty, the layer is named after the method and its options
    const Method* method = nullptr;
    OptionValues options;
    LayerId input = depth_layer;

    /// A pinned step keeps its options, and those that the detector had. The controls edit those that are not.
    std::optional<OptionValues> pinned_detection;

    bool pinned() const { return pinned_detection.has_value(); }

    bool operator==(const Step&) const = default;
};

std::map<const Method*, OptionValues> default_detector_settings();

/// With each slow option at its minimum.
OptionValues quickened(OptionValues options);

/// What to compute for each frame.
struct Recipe {
    Recipe() = default;  // As an aggregate, GCC 12 could free it twice; docs/architecture.md says when.

    const Method* detector = detectors().front();  ///< the one that is drawn
    std::map<const Method*, OptionValues> detector_settings = default_detector_settings();
    std::vector<Step> steps;  ///< each after the step that it works on

    const Step* step(const LayerId& id) const;

    /// Those of the drawn detector.
    OptionValues& detector_options() { return detector_settings.at(detector); }
    const OptionValues& detector_options() const { return detector_settings.at(detector); }

    /// Those of the paper's detector, which other methods use too.
    OptionValues& detection() { return detector_settings.at(detectors().front()); }
    const OptionValues& detection() const { return detector_settings.at(detectors().front()); }
    bool draws_papers_detector() const { return detector == detectors().front(); }

    /// The input at the start of a step's chain; any other layer's own id.
    LayerId first_input_of(const LayerId& id) const;

    /// The name of a step's layer.
    std::string title_of(const Step& step) const;

    /// The steps that a group's controls edit: none, one, or twins that differ only in their input.
    std::vector<const Step*> live_steps(MethodGroup group) const;

    /// Makes the live steps of the method's group like `wanted`, one for each input, and returns their ids.
    /// If an input depends on them, they get pinned first, and new ones are added.
    std::vector<LayerId> apply(const Step& wanted, const std::vector<LayerId>& inputs);

    void pin(const LayerId& id);
    void pin(MethodGroup group);
    void unpin(const LayerId& id);
    void rename(const LayerId& id, const std::string& name);

    /// Removes a step and all that work on its result.
    void remove(const LayerId& id);

    bool operator==(const Recipe&) const = default;
};

}  // namespace depthlens
