#pragma once

#include "core/base/options.h"
#include "core/methods/noise/denoising.h"
#include "core/methods/stereo/costs.h"

namespace depthlens {

/// The options of all stereo methods. Each method's table offers those that it uses.
struct StereoOptions : stereo::ClassicalOptions {
    enum class Precision { Full, Half, Quarter };
    enum class ModelSource { Pair, Truth };
    enum class Marginals { Pictures, Pairs };
    enum class ThirdView { Match, Judge };

    int max_disparity = 0;  ///< 0 finds it
    Precision precision = Precision::Full;
    Denoiser denoiser = Denoiser::None;
    ModelSource model_source = ModelSource::Pair;
    OptionFile model;
    int rounds = 2;
    bool prior = true;
    Marginals marginals = Marginals::Pictures;
    ThirdView third_view = ThirdView::Match;
    bool slopes = true;
    int window = 9;  ///< the block of winner-takes-all
    bool eight_paths = true;

    int labels_per_pixel() const { return 1 << static_cast<int>(precision); }
};

struct StereoTables {
    OptionTable<StereoOptions> measured, luminance, classical, wta, sgbm;
};

const StereoTables& stereo_tables();

}  // namespace depthlens
