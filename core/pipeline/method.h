#pragma once

#include "core/model/context.h"
#include "core/model/layer.h"
#include "core/model/options.h"

namespace depthlens {

class StageCache;

/// What a method works on.
struct MethodInput {
    const Frame& frame;
    DepthPtr depth;                 ///< the frame's own, or an earlier method's result
    const OptionValues& detection;  ///< the values of bpr_option_table()
    StageCache& cache;
};

/// A further map that a method made on its way.
struct Stage {
    std::string key;  ///< stays the same from release to release
    std::string name;
    LayerContent content;
};

struct MethodResult {
    LayerContent content;
    std::vector<Stage> stages;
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
};

using MethodResultPtr = std::shared_ptr<const MethodResult>;

/// Checks the input and the options, and runs the method unless the cache has its result. Throws InputError.
MethodResultPtr run_method(const Method& method, const MethodInput& input, const OptionValues& options,
                           const Context& context = {});

}  // namespace depthlens
