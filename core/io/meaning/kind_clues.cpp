#include <fmt/format.h>

#include <cmath>

#include "core/io/meaning/clues.h"
#include "core/io/meaning/name_roles.h"

namespace depthlens {
namespace {

using enum DepthKind;
using Kinds = Weighing<DepthKind>;

void weigh_sample_type(const DepthSample& sample, Kinds& kinds) {
    if (sample.bits > 0 && (sample.extension == ".yuv" || sample.extension == ".y4m")) {
        kinds.add({Level}, 7, "YUV is the format of MPEG's test material");
    } else if (sample.bits > 0 && sample.bits <= 8) {
        kinds.add({Level}, 4, "8 bits are too few for distances");
        kinds.add({Affine}, 0);
    } else if (sample.bits > 0) {
        kinds.add({Depth}, 3, fmt::format("sensors write {}-bit integers", sample.bits));
    } else if (sample.extension == ".pfm") {
        kinds.add({Disparity}, 3, "PFM is the stereo benchmarks' format");
        kinds.add({Depth}, 1, "it holds floating-point numbers");
    } else if (sample.extension == ".exr" || sample.extension == ".dpt") {
        kinds.add({Depth}, 4, "renderers and sensors write distances in this format");
    } else {
        kinds.add({Depth}, 2, "it holds floating-point numbers");
        if (sample.holes < 0.005) kinds.add({Relative}, 2, "an array without holes is often a network's output");
    }
}

void weigh_names(const DepthSample& sample, Kinds& kinds) {
    const std::string& name = sample.name;
    const std::string both = sample.folder + "/" + name;
    const bool says_depth = has_word(name, {"depth"});
    if (has_word(name, {"disp", "disparity"}) ||
        (!says_depth && has_word(both, {"disp", "disparity", "disparities"}))) {
        kinds.add({Disparity}, 9, "the name says disparity");
        // Networks that learn from video call their inverse depth so.
        if (sample.bits == 0 && sample.negative == 0 && sample.range.high > 0 &&
            (sample.range.high <= 1 || sample.is_normalised))
            kinds.add({Relative}, 11, "a disparity that ends at 1 is a network's, and not pixels");
    } else if (has_word(both, {"depth", "depths"}) && sample.bits == 0) {
        // Most networks call their inverse depth so too, and write it as an array.
        kinds.add({Depth}, sample.extension == ".pfm" ? 4 : 0.5, "the name says depth");
    }
    if (has_word(name, {"relative", "inverse", "inv", "invdepth", "midas", "dpt"}))
        kinds.add({Relative}, 8, "the name suggests a network's inverse depth");
    if (has_word(both, {"affine", "marigold", "geowizard"}))
        kinds.add({Affine}, 8, "the name suggests a diffusion model's depth");
    if (has_word(name, {"m", "mm", "metre", "meter", "metres", "meters", "metric", "distance"}) &&
        (sample.bits == 0 || sample.bits > 8))
        kinds.add({Depth}, 6, "the name says that it is metric");
}

void weigh_numbers(const DepthSample& sample, Kinds& kinds) {
    if (sample.bits > 0 && sample.bits <= 8) return;
    if (sample.bits == 0 && sample.range.high > sample.numbers.cols && !sample.is_whole) {
        kinds.add({Disparity}, -3);
        if (sample.extension == ".pfm")
            kinds.add({Relative}, 2, "as pixels, its numbers would pass the picture's width");
    }
    if (sample.is_normalised) {
        kinds.add({Relative}, 7, "the numbers are stretched over their whole range, as a network's output is");
        kinds.add({Affine}, 6.5, "the numbers are stretched over their whole range, as a network's output is");
        kinds.add({Depth}, -2);
    } else if (sample.negative > 0.98) {
        // OpenGL looks down -Z, and RAFT-Stereo saves the flow from left to right.
        const bool is_named_depth = has_word(sample.name, {"depth", "z"});
        kinds.add({is_named_depth ? Depth : Disparity}, 7,
                  "all its numbers are negative, and are read without their sign");
    } else if (sample.negative > 0.005) {
        kinds.add({sample.bits > 0 ? Disparity : Relative}, 4, "it holds negative numbers");
        kinds.add({Affine}, 2.5, "it holds negative numbers");
        kinds.add({Depth}, -6);
    } else if (std::fmod(sample.mark.value_or(0) + 16, 65536) == 0) {
        kinds.add({Disparity}, 7, "-16 is how OpenCV's matchers mark a miss");
    } else if (sample.bits == 0 && robust_range(sample.numbers, {}, 0.03).low < 0.03 * sample.median) {
        kinds.add({Depth}, -3);
        kinds.add({Relative}, 1.5, "the numbers run down to 0, which no distance does");
    } else if (sample.bits == 0 && sample.is_whole && sample.median > 200) {
        kinds.add({Depth}, 3, "whole numbers this large are usually millimetres");
    } else if (sample.bits == 0 && sample.median > 0.5 && sample.median < 15) {
        kinds.add({Depth}, 0.5, "the numbers are plausible in metres");
    } else if (sample.bits == 0 && sample.holes < 0.005) {
        kinds.add({Depth}, -1);
    }
}

void weigh_picture(const DepthSample& sample, Kinds& kinds) {
    const auto tell = [&](double near_is_large, const char* if_so, const char* if_not) {
        if (near_is_large > 0)
            kinds.add({Relative, Disparity, Level}, near_is_large, if_so);
        else
            kinds.add({Depth, Affine}, -near_is_large, if_not);
    };
    const Slopes& slopes = sample.slopes();
    // A sensor's noise and steps bend its slopes.
    const bool is_plain_integer = sample.bits > 0 && !sample.is_normalised;
    tell(-slopes.sag * (is_plain_integer ? 2 : 3.5), "its slopes are flat only as inverse depth",
         "its slopes are flat only as distances");
    // A sensor's map or a PFM may be upside down, which must not pass for another kind.
    const double weight = is_plain_integer || sample.extension == ".pfm" ? 1.5 : 4;
    tell(std::abs(slopes.rise_downwards) > 0.1 ? weight * slopes.rise_downwards : 0,
         "the numbers rise towards the bottom, where things are nearer",
         "the numbers fall towards the bottom, where things are nearer");
}

/// A stereo calibration says nothing against a file that calls itself depth, nor near and far against metres.
bool applies(const KnownEncoding& known, const DepthSample& sample) {
    if (known.kind == Level) return sample.bits > 0 || known.scale_holds_for_floats;
    return known.kind != Disparity || known.packing || !has_word(sample.name, {"depth"}) ||
           (sample.bits > 0 && sample.bits <= 8);
}

}  // namespace

Weighing<DepthKind> weigh_kinds(const DepthSample& sample, const KnownEncoding& known) {
    Kinds kinds;
    weigh_sample_type(sample, kinds);
    weigh_names(sample, kinds);
    weigh_numbers(sample, kinds);
    if (known.kind && applies(known, sample))
        kinds.add({*known.kind}, known.is_convention ? 7 : Kinds::decisive, known.reason);
    if (kinds.lead() < 8) weigh_picture(sample, kinds);
    return kinds;
}

}  // namespace depthlens
