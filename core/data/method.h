#pragma once

#include "core/base/context.h"
#include "core/base/options.h"
#include "core/data/chart.h"
#include "core/data/detection.h"
#include "core/data/layer.h"

namespace depthlens {

class StageCache;

/// A frame, with the depth map in it that the method is to work on.
struct FrameDepth {
    FramePtr frame;
    DepthPtr depth;
};

/// The frame so many places later, or earlier if negative; nothing past either end or for a damaged one.
/// Each call may read and compute, and a few nearby frames are cached.
using FrameLookup = std::function<std::optional<FrameDepth>(int offset)>;

inline std::optional<FrameDepth> no_frame(int /*offset*/) {
    return std::nullopt;
}

/// Tells one sequence of input maps from any other, so that a result that spans several frames can be cached.
struct Provenance {
    std::shared_ptr<const void> source;  ///< may be null
    std::vector<double> settings;        ///< of the steps before
};

/// What a method works on.
struct MethodInput {
    const Frame& frame;
    DepthPtr depth;                 ///< the frame's own, or an earlier method's result
    const OptionValues& detection;  ///< the values of bpr_option_table()
    StageCache& cache;

    FrameLookup neighbour = no_frame;  ///< among the frames that the user picked

    DepthPtr sequence_sample;  ///< depth values from all over the input sequence, for a fixed range; may be null
    int64_t frame_number = 0;  ///< for seeding
    int index = 0;             ///< of the frame in its source
    Provenance provenance;
    int frame_count = 1;  ///< of that source

    /// The input's depth where it can stand for this map, so that all frames and all results share one scale.
    DepthPtr steady_sample() const;

    /// As `neighbour`, but in the whole recording: picking some of its frames does not hide the others.
    FrameLookup adjacent = neighbour;
};

/// `own` between what `pick` takes from up to `before` earlier and `after` later frames, in their order; and its
/// place among them. Each side ends at the first frame that is not there, or for which `pick` gives null.
template <class Item, class Pick>
std::pair<std::vector<Item>, int> among(const FrameLookup& frames, Item own, int before, int after, Pick pick) {
    std::vector<Item> items{std::move(own)};
    const auto extend = [&](int direction, int reach) {
        for (int distance = 1; distance <= reach; ++distance) {
            const std::optional<FrameDepth> other = frames(direction * distance);
            Item picked = other ? pick(*other) : nullptr;
            if (!picked) return;
            items.push_back(std::move(picked));
        }
    };
    extend(-1, before);
    std::ranges::reverse(items);
    const int place = static_cast<int>(items.size()) - 1;
    extend(1, after);
    return {std::move(items), place};
}

/// A further map that a method made on its way.
struct Stage {
    std::string key;  ///< stays the same from release to release
    std::string name;
    LayerContent content;
    bool stands_alone = false;  ///< the overlays of the result would not fit it, or would hide what it shows

    /// Stands for the content where that takes time to make, since the command line seldom wants it. See `on_demand`.
    std::function<LayerContent()> make;

    LayerContent get() const { return make ? make() : content; }
};

/// A number that a method measured on one frame.
struct Figure {
    std::string key;       ///< in the command line's JSON
    std::string label;     ///< short, with its unit
    std::string help;      ///< what it means, and which way is better
    double value = 0;      ///< NaN where this frame has none
    std::string why_none;  ///< a few words to stand in place of a NaN
};

/// Numbers that belong together, such as a feature vector.
struct Series {
    std::string key;  ///< in the command line's JSON
    std::vector<double> values;
};

struct MethodResult {
    LayerContent content;
    std::vector<Stage> stages;
    std::vector<Figure> figures;
    std::vector<Chart> charts;
    std::vector<std::string> remarks;  ///< assumptions and warnings that belong beside the result

    std::vector<Series> series;
    std::optional<Detection> detection;  ///< a detector's, in place of content

    std::optional<EvidenceUsed> evidence;  ///< of a method that takes whatever the input has

    /// Charts for one pixel, which the user picks; may be null. It is called on a worker.
    std::function<std::vector<Chart>(cv::Point)> charts_at;

    /// The content of the method's by-product; may be null.
    std::function<std::string()> by_product;
    bool continues_by_product = false;  ///< an earlier frame gave the same
};

/// What a method is for, which decides its tab in the window. A detector runs on every depth map, and is no step.
enum class MethodGroup {
    Detect,
    Refine,
    Align,
    Distort,
    Synthesize,
    Score,
    Target,
    Stereo,
    Noise,
    Code,
    Bitstream,
    Paint
};

/// The command that runs a method. Where several methods share one, --method chooses, and the first is the default.
struct CommandInfo {
    std::string_view name, summary;
    std::string_view output_help;  ///< of -o
    bool needs_output = false;
};

/// A file that a method can write besides its result.
struct ByProduct {
    std::string_view key, label, help;
    std::string_view filter;    ///< as for a file dialog
    bool joins_frames = false;  ///< a sequence's file holds every frame's part, and not just the last
};

/// An entry of the list of methods. The window and the command line know a method only through this.
struct Method {
    std::string_view id;  ///< for --method and saved settings
    std::string_view title;
    std::string_view help;  ///< a sentence or two: what it does, and when to choose it
    bool needs_texture = false;
    bool uses_detection = false;  ///< its result depends on W, Lmin, Lmax and Ts
    OptionValues defaults;
    std::function<MethodResult(const MethodInput&, const OptionValues&, const Context&)> run;
    MethodGroup group = MethodGroup::Refine;
    bool needs_depth = true;
    std::optional<CommandInfo> command;  ///< `refine` and `bpr` take their whole groups
    std::optional<ByProduct> by_product;
    int sampled_frames = 0;  ///< a sequence's figures are means over this many evenly spaced frames; 0 for all

    bool is_pooled = false;  ///< its figures are a whole sequence's, and the same in every frame

    /// What the window shows first: three stages fill four panes together with the result.
    std::vector<std::string_view> featured_stages;
    bool features_charts = false;
};

using MethodResultPtr = std::shared_ptr<const MethodResult>;

}  // namespace depthlens
