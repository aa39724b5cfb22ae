#include "core/methods/stereo/stereo_options.h"

namespace depthlens {
namespace {

using Table = OptionTable<StereoOptions>;

/// An inherited member, as one of StereoOptions.
template <class T>
T StereoOptions::*classical(T stereo::ClassicalOptions::*member) {
    return member;
}

Table::Field range() {
    return {&StereoOptions::max_disparity,
            {.key = "max-disparity",
             .label = "Range",
             .help = "Largest disparity to try; 0 finds it from the views. Time and memory grow with it.",
             .min = 0,
             .max = 2048,
             .unit = "px",
             .slider_max = 256}};
}

Table::Field precision() {
    return {&StereoOptions::precision,
            {.key = "precision",
             .label = "Step",
             .help = "Spacing of the disparities that are tried, in pixels. Each halving doubles time and memory.",
             .choices = {"full", "half", "quarter"}}};
}

Table::Field denoiser() {
    return {&StereoOptions::denoiser,
            {.key = "denoise",
             .label = "Denoise",
             .help = "Cleans the views of a sequence first, for steadier depth: sbnr for a still camera, mcnrr for a "
                     "moving one.",
             .choices = {"none", "sbnr", "mcnrr"}}};
}

Table::Field model_source() {
    return {&StereoOptions::model_source,
            {.key = "model-from",
             .label = "Learn on",
             .help = "What the histograms are measured on, unless a model file is given: a first match of the pair, or "
                     "the true depth.",
             .choices = {"pair", "truth"},
             .advanced = true}};
}

Table::Field model_file() {
    return {&StereoOptions::model,
            {.key = "model", .label = "Model", .help = "A saved stereo model, to use in place of measuring one."}};
}

Table::Field rounds() {
    return {&StereoOptions::rounds,
            {.key = "rounds",
             .label = "Rounds",
             .help = "Passes of the optimiser down the picture and back. More settle large plain areas.",
             .min = 1,
             .max = 50,
             .slider_max = 10,
             .advanced = true}};
}

Table::Field prior() {
    return {&StereoOptions::prior,
            {.key = "prior",
             .label = "Prior",
             .help = "Favours the commonest disparities, as published. It can swallow small objects.",
             .choices = {"off", "on"},
             .advanced = true}};
}

Table::Field slopes() {
    return {&StereoOptions::slopes,
            {.key = "slopes",
             .label = "Slopes",
             .help = "Averages within each surface, so that slants are smooth and not terraced.",
             .choices = {"off", "on"},
             .advanced = true}};
}

Table::Field metric() {
    return {classical(&StereoOptions::metric),
            {.key = "metric",
             .label = "Metric",
             .help = "Absolute or squared differences of luminance.",
             .choices = {"sad", "ssd"}}};
}

Table::Field penalty() {
    return {classical(&StereoOptions::penalty),
            {.key = "penalty",
             .label = "Penalty",
             .help = "How the cost of a step between neighbours grows with its height: not at all, in proportion, or "
                     "in proportion up to a limit.",
             .choices = {"potts", "linear", "truncated"}}};
}

Table::Field smoothing() {
    return {classical(&StereoOptions::smoothing),
            {.key = "smoothing",
             .label = "Smooth",
             .help = "Cost of a one-pixel step, in grey levels. Too little leaves noise; too much wipes out detail.",
             .min = 0,
             .max = 60,
             .step = 0.25,
             .slider_max = 16}};
}

Table::Field truncation() {
    return {classical(&StereoOptions::truncation),
            {.key = "truncation",
             .label = "Limit",
             .help = "Height beyond which a step costs no more, for the truncated penalty.",
             .min = 1,
             .max = 64,
             .unit = "px",
             .slider_max = 16,
             .advanced = true}};
}

Table::Field block() {
    return {classical(&StereoOptions::block),
            {.key = "block",
             .label = "Block",
             .help = "Width of the square over which differences are taken.",
             .min = 1,
             .max = 9,
             .step = 2,
             .unit = "px",
             .advanced = true}};
}

Table::Field window() {
    return {
        &StereoOptions::window,
        {.key = "block",
         .label = "Block",
         .help = "Width of the square over which differences are taken. Wider is less noisy, but fattens near objects.",
         .min = 1,
         .max = 15,
         .step = 2,
         .unit = "px"}};
}

Table::Field eight_paths() {
    return {&StereoOptions::eight_paths,
            {.key = "paths",
             .label = "Paths",
             .help = "Directions along which costs are summed. Five are faster.",
             .choices = {"five", "eight"},
             .advanced = true}};
}

}  // namespace

const Table& measured_stereo_table() {
    static const Table table{model_file(), range(), precision(), denoiser(), model_source(), rounds(), slopes()};
    return table;
}

const Table& luminance_stereo_table() {
    static const Table table{model_file(), range(), precision(), denoiser(), model_source(), rounds(), prior()};
    return table;
}

const Table& classical_stereo_table() {
    static const Table table{range(),    smoothing(),  penalty(), metric(), precision(),
                             denoiser(), truncation(), block(),   rounds()};
    return table;
}

const Table& wta_stereo_table() {
    static const Table table{range(), window(), metric(), precision(), denoiser()};
    return table;
}

const Table& sgbm_stereo_table() {
    static const Table table{range(), denoiser(), block(), eight_paths()};
    return table;
}

}  // namespace depthlens
