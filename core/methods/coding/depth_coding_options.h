#pragma once

#include "core/base/options.h"
#include "core/methods/coding/nonlinear_depth.h"
#include "core/video/video_codec.h"

namespace depthlens {

enum class Prediction { Intra, Inter };
enum class PostFilter { None, Tsf1, Tsf2, Tsf3 };

inline constexpr std::array<std::string_view, 4> post_filter_names{"none", "tsf1", "tsf2", "tsf3"};

struct DepthCodingOptions {
    int qp = 37;
    VideoStandard standard = VideoStandard::Hevc;
    Prediction prediction = Prediction::Intra;
    DepthLaw law = DepthLaw::Linear;
    PostFilter filter = PostFilter::None;
    double position = 0.5;  ///< of the virtual view that judges the result, in baselines
    bool ten_bits = false;
    int period = 16;  ///< frames in a group that is coded by prediction
    bool law_only_when_near = false;
    double alpha = 1.8;
    double gamma = 0;  ///< 0 for the thesis's at this QP
    int radius = 0;    ///< the filter's L; 0 for the paper's at this QP
    Deviations deviations;

    /// How many frames are coded together.
    int group_length() const { return prediction == Prediction::Inter ? period : 1; }

    /// A vector without deviations is seven nodes on the exponential law.
    DepthCurve curve() const;
};

const OptionTable<DepthCodingOptions>& depth_coding_option_table();

/// Throws InputError, also if the deviations make no table.
DepthCodingOptions read_depth_coding(const OptionValues& values);

/// The declaration of one of these options, for the multiview codec.
OptionInfo depth_coding_option(std::string_view key);

}  // namespace depthlens
