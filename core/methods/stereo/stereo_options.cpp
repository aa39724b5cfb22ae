#include "core/methods/stereo/stereo_options.h"

namespace depthlens {
namespace {

StereoTables declare_tables() {
    const auto range = option(&StereoOptions::max_disparity, "max-disparity", "Range",
                              "Largest disparity to try; 0 finds it from the views. Time and memory grow with it.",
                              {.min = 0, .max = 2048, .unit = "px", .slider_max = 256});
    const auto precision =
        option(&StereoOptions::precision, "precision", "Step",
               "Spacing of the disparities that are tried, in pixels. Each halving doubles time and memory.",
               {.choices = {"full", "half", "quarter"}});
    const auto denoiser =
        option(&StereoOptions::denoiser, "denoise", "Denoise",
               "Cleans the views of a sequence first, for steadier depth: sbnr for a still camera, mcnrr for a "
               "moving one.",
               {.choices = {"none", "sbnr", "mcnrr"}});
    const auto model_source =
        option(&StereoOptions::model_source, "model-from", "Learn on",
               "What the histograms are measured on, unless a model file is given: a first match of the pair, or "
               "the true depth.",
               {.choices = {"pair", "truth"}, .advanced = true});
    const auto model_file =
        option(&StereoOptions::model, "model", "Model", "A saved stereo model, to use in place of measuring one.");
    const auto rounds = option(&StereoOptions::rounds, "rounds", "Rounds",
                               "Passes of the optimiser down the picture and back. More settle large plain areas.",
                               {.min = 1, .max = 50, .slider_max = 10, .advanced = true});
    const auto prior = option(&StereoOptions::prior, "prior", "Prior",
                              "Favours the commonest disparities, as published. It can swallow small objects.",
                              {.choices = {"off", "on"}, .advanced = true});
    const auto marginals = option(&StereoOptions::marginals, "marginals", "p(L), p(R)",
                                  "The luminances' own histograms: of the whole pictures, as published, or of the "
                                  "matched pairs alone.",
                                  {.choices = {"pictures", "pairs"}, .advanced = true});
    const auto third_view =
        option(&StereoOptions::third_view, "third-view", "Third view",
               "Match with it too, or keep it to judge by: both other views then get their depth, and the view "
               "rendered from them is compared with it.",
               {.choices = {"match", "judge"}, .advanced = true});
    const auto slopes = option(&StereoOptions::slopes, "slopes", "Slopes",
                               "Averages within each surface, so that slants are smooth and not terraced.",
                               {.choices = {"off", "on"}, .advanced = true});
    const auto metric = option(&StereoOptions::metric, "metric", "Metric",
                               "Absolute or squared differences of luminance.", {.choices = {"sad", "ssd"}});
    const auto penalty =
        option(&StereoOptions::penalty, "penalty", "Penalty",
               "How the cost of a step between neighbours grows with its height: not at all, in proportion, or "
               "in proportion up to a limit.",
               {.choices = {"potts", "linear", "truncated"}});
    const auto smoothing =
        option(&StereoOptions::smoothing, "smoothing", "Smooth",
               "Cost of a one-pixel step, in grey levels. Too little leaves noise; too much wipes out detail.",
               {.min = 0, .max = 60, .step = 0.25, .slider_max = 16});
    const auto truncation = option(&StereoOptions::truncation, "truncation", "Limit",
                                   "Height beyond which a step costs no more, for the truncated penalty.",
                                   {.min = 1, .max = 64, .unit = "px", .slider_max = 16, .advanced = true});
    const auto block =
        option(&StereoOptions::block, "block", "Block", "Width of the square over which differences are taken.",
               {.min = 1, .max = 9, .step = 2, .unit = "px", .advanced = true});
    const auto window =
        option(&StereoOptions::window, "block", "Block",
               "Width of the square over which differences are taken. Wider is less noisy, but fattens near objects.",
               {.min = 1, .max = 15, .step = 2, .unit = "px"});
    const auto eight_paths = option(&StereoOptions::eight_paths, "paths", "Paths",
                                    "Directions along which costs are summed. Five are faster.",
                                    {.choices = {"five", "eight"}, .advanced = true});
    return {
        .measured = {model_file, range, precision, denoiser, model_source, rounds, slopes, third_view},
        .luminance = {model_file, range, precision, denoiser, model_source, rounds, prior, marginals, third_view},
        .classical = {range, smoothing, penalty, metric, precision, denoiser, truncation, block, rounds, third_view},
        .wta = {range, window, metric, precision, denoiser, third_view},
        .sgbm = {range, denoiser, block, eight_paths, third_view}};
}

}  // namespace

const StereoTables& stereo_tables() {
    static const StereoTables tables = declare_tables();
    return tables;
}

}  // namespace depthlens
