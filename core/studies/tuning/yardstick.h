#pragma once

#include <array>
#include <string>
#include <string_view>
#include <vector>

#include "core/base/context.h"
#include "core/pipeline/snapshot.h"

namespace depthlens {

/// What a ranking's scores are set against, after Xiang, Yu and Chen.
enum class Yardstick {
    Truth,     ///< the share of wrong pixels: figure 12
    Boundary,  ///< the same within the boundary region, against the boundary rate: figure 13
    View,      ///< the mean squared error of the view that the map renders: section IV-D
};

/// In the order of Yardstick.
inline constexpr std::array<std::string_view, 3> yardstick_names{"truth", "boundary", "view"};

struct TrueErrors {
    std::string key, title;
    bool are_shares = true;
    std::vector<double> values;  ///< one for each layer; NaN where the frame lacks what it takes
    std::vector<std::string> remarks;
};

/// The layers have been assessed.
TrueErrors true_errors(const Frame& frame, const std::vector<const Layer*>& layers, Yardstick yardstick,
                       const Context& context = {});

}  // namespace depthlens
