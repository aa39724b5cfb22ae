#include "core/methods/alignment/methods.h"

#include <fmt/format.h>
#include <opencv2/imgproc.hpp>

#include "core/base/error.h"
#include "core/base/on_demand.h"
#include "core/base/stage_cache.h"
#include "core/methods/alignment/calibration.h"
#include "core/methods/alignment/input_alignment.h"

namespace depthlens {
namespace {

struct AlignOptions {
    bool searches = true;
    double nudge_x = 0, nudge_y = 0;  ///< pixels
    double nudge_scale = 0;           ///< per cent
    double nudge_turn = 0;            ///< degrees
    double nudge_parallax = 0;        ///< pixels
    Flip flip = Flip::None;
};

const OptionTable<AlignOptions>& align_option_table() {
    using Options = AlignOptions;
    static const OptionTable<Options> table{
        option(&Options::nudge_x, "nudge-x", "Right", "Moves the depth further to the right.",
               {.min = -100, .max = 100, .step = 0.25, .unit = "px"}),
        option(&Options::nudge_y, "nudge-y", "Down", "Moves the depth further down.",
               {.min = -100, .max = 100, .step = 0.25, .unit = "px"}),
        option(&Options::nudge_scale, "nudge-scale", "Larger", "Enlarges the depth further, about the centre.",
               {.min = -60, .max = 60, .step = 0.1, .unit = "%"}),
        option(&Options::nudge_turn, "nudge-turn", "Turn", "Turns the depth further, clockwise.",
               {.min = -10, .max = 10, .step = 0.05, .unit = "°"}),
        option(&Options::nudge_parallax, "nudge-parallax", "Parallax",
               "Moves the nearest things this much further to the right than the farthest.",
               {.min = -100, .max = 100, .step = 0.25, .unit = "px"}),
        option(&Options::searches, "search", "Search", "Without the search, only the nudges move the depth.",
               {.choices = {"off", "on"}, .advanced = true}),
        option(&Options::flip, "flip-depth", "Flip first", "Turns the depth over before it is registered.",
               {.choices = {"none", "upside-down", "mirrored", "half-turn"}, .advanced = true}),
    };
    return table;
}

DepthPtr flipped_once(const DepthPtr& depth, Flip flip, StageCache& cache) {
    if (flip == Flip::None || !depth) return depth;
    return cache.get<DepthMap>({"flipped depth", {depth}, {static_cast<double>(flip)}},
                               [&] { return std::make_shared<DepthMap>(flipped(*depth, flip)); });
}

MethodInput with_depth_flipped(const MethodInput& input, Flip flip) {
    if (flip == Flip::None) return input;
    MethodInput turned = input;
    turned.depth = flipped_once(input.depth, flip, input.cache);
    turned.provenance.settings.push_back(static_cast<double>(flip));
    turned.neighbour = [&input, flip](int offset) {
        std::optional<FrameDepth> other = input.neighbour(offset);
        if (other) other->depth = flipped_once(other->depth, flip, input.cache);
        return other;
    };
    return turned;
}

DepthMotion nudged(DepthMotion motion, const AlignOptions& options, int width) {
    motion.shift += cv::Point2d(options.nudge_x, options.nudge_y) / width;
    motion.scale *= 1 + options.nudge_scale / 100;
    motion.turn += std::tan(options.nudge_turn * CV_PI / 180);
    motion.parallax.x += options.nudge_parallax / width;
    return motion;
}

TexturePtr with_arrows(const Texture& texture, const std::vector<Arrow>& arrows) {
    constexpr int fraction_bits = 4;
    const auto picture = std::make_shared<Texture>(texture * 0.7);
    const int thickness = std::max(1, texture.cols / 600);
    for (const auto& [from, to] : arrows) {
        const double tip = std::min(0.5, 5.0 * thickness / (cv::norm(to - from) + 1e-3));
        cv::arrowedLine(*picture, from * (1 << fraction_bits), to * (1 << fraction_bits), {60, 230, 255}, thickness,
                        cv::LINE_AA, fraction_bits, tip);
    }
    return picture;
}

std::vector<Figure> figures_of(const Alignment& found, const DepthMotion& motion, double offset, int width) {
    const bool is_known = found.outcome == Alignment::Outcome::Found;
    return {
        {"offset_px", "Offset, px", "The mean length of the move.", offset},
        {"uncertainty_px", "Uncertainty, px", "The standard error of the move that was found.", found.uncertainty},
        {"scale", "Scale", "The factor by which the depth picture is scaled about its centre.", motion.scale},
        {"shift_x_px", "Right, px", "The move of the picture's centre, at a middle distance.", motion.shift.x * width},
        {"shift_y_px", "Down, px", "The same, downwards.", motion.shift.y * width},
        {"turn_degrees", "Turn, °", "Clockwise.", std::atan(motion.turn) * 180 / CV_PI},
        {"parallax_x_px", "Parallax, px", "How much further right the nearest things move than the farthest.",
         motion.parallax.x * width},
        {"parallax_y_px", "Parallax down, px", "The same, downwards.", motion.parallax.y * width},
        {"found", "Found", "1 if the edges settle the move, and 0 if they cannot tell.", is_known ? 1.0 : 0.0}};
}

MethodResult run_align(const MethodInput& given, const OptionValues& values, const Context& context) {
    const AlignOptions options = align_option_table().read(values);
    const MethodInput input = with_depth_flipped(given, options.flip);
    const auto pooled = options.searches ? sequence_alignment(input, context.part(0, 0.9)) : nullptr;
    Alignment found{.motion = {.inverse_depths = inverse_depth_span(*input.steady_sample())}};
    if (options.searches) found = pooled ? pooled->alignment : *frame_alignment(input, context.part(0, 0.9));

    const DepthMap& depth = *input.depth;
    const View& view = input.frame.first();
    const DepthMotion motion = nudged(found.motion, options, depth.size().width);
    const bool is_nudged = !nudged({}, options, depth.size().width).is_identity();
    const double offset = is_nudged ? motion.mean_length(depth) : found.offset;
    MethodResult result{
        .content = LayerContent{.depth = std::make_shared<DepthMap>(moved_depth(depth, motion, context.part(0.9, 1)))},
        .stages = {{.key = "arrows",
                    .name = "Arrows of the move",
                    .stands_alone = true,
                    .make = on_demand([texture = *view.texture, arrows = arrows_of(motion, depth)] {
                        return LayerContent{.picture = with_arrows(texture, arrows)};
                    })}},
        .figures = figures_of(found, motion, offset, depth.size().width)};
    if (pooled)
        result.figures.push_back(
            {"lag_frames", "Lag, frames", "Above 0 if the depth is late, and shows an earlier moment.", pooled->lag});
    if (pooled && std::isnan(pooled->lag))
        result.remarks.emplace_back("Too little moves in this sequence to tell its lag.");
    if (pooled && std::abs(pooled->lag) >= 0.75)
        result.remarks.push_back(fmt::format("The move allows for the lag, but does not undo it; --depth-lag {} does.",
                                             cvRound(pooled->lag)));
    if (options.searches && found.outcome != Alignment::Outcome::Found)
        result.remarks.push_back("Cannot tell. " + why_not_found(found));
    else if (options.searches && found.motion.is_identity())
        result.remarks.push_back(fmt::format(
            "The depth lies on the colour to within {:.1f} px, so the search leaves it be.", 2 * found.uncertainty));
    if (view.is_registered())
        result.remarks.emplace_back(
            "The depth was registered by its calibration first, so the offset is that calibration's error.");

    const bool can_save =
        !view.camera.assumed && options.flip == Flip::None && (is_nudged || found.outcome == Alignment::Outcome::Found);
    result.by_product = [text = can_save ? calibration_text(view.camera, depth_camera_after(motion, view)) : ""] {
        if (text.empty())
            throw InputError(
                "a calibration needs the colour camera (--intrinsics or --camera), a move that was found, and no flip");
        return text;
    };
    return result;
}

}  // namespace

Method align_method() {
    return {.id = "align",
            .title = "Register to the colour",
            .help =
                "Finds how the depth must move to lie on the colour, from the pictures alone, and moves it. The "
                "sliders nudge it further. Nothing is invented where it has no value.",
            .needs_texture = true,
            .defaults = align_option_table().values(),
            .run = run_align,
            .group = MethodGroup::Align,
            .command = CommandInfo{"align", "Register depth to colour from the pictures alone, and find its lag.",
                                   "The depth, moved onto the colour."},
            .by_product = ByProduct{"save-calibration", "calibration",
                                    "Write both cameras to a file, for --camera. The colour camera must be known.",
                                    "Calibration (*.json)"},
            .is_pooled = true};
}

}  // namespace depthlens
