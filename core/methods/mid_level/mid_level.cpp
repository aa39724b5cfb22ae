#include "core/methods/mid_level/mid_level.h"

#include <opencv2/imgproc.hpp>

#include <algorithm>
#include <array>

#include "core/base/parallel.h"
#include "core/methods/stereo/occlusions.h"

namespace depthlens {
namespace {

/// The distance between the map's levels, taken from the smaller steps between neighbours. At most a pixel.
double measured_step(const cv::Mat1f& disparity) {
    constexpr float rounding = 1e-3F;
    std::vector<float> steps;
    for (int y = 0; y < disparity.rows; ++y) {
        for (int x = 0; x < disparity.cols; ++x) {
            for (const float other : {disparity(y, std::max(x - 1, 0)), disparity(std::max(y - 1, 0), x)}) {
                const float step = std::abs(other - disparity(y, x));
                if (step > rounding) steps.push_back(step);
            }
        }
    }
    if (steps.empty()) return 1;
    const auto quartile = steps.begin() + std::ssize(steps) / 4;
    std::nth_element(steps.begin(), quartile, steps.end());
    return std::min(*quartile, 1.F);
}

/// How badly the side views match each pixel under a disparity.
class Mismatch {
public:
    Mismatch(const Texture& texture, const std::vector<SideView>& views, const cv::Mat1f& rough,
             const Context& context) {
        for (const SideView& view : views) {
            context.throw_if_stopped();
            Side& side = sides_.emplace_back(Side{&view, view.sees(rough) == 0});
            // The cameras' exposures differ, which on a gradient would pass for a shift.
            const cv::Size region(41, 41);
            cv::Mat3f bias, weight(texture.size(), cv::Vec3f::all(1));
            cv::subtract(view.colours_at(rough), texture, bias, cv::noArray(), CV_32F);
            for (cv::Mat3f* part : {&bias, &weight}) {
                part->setTo(0, side.hidden);
                cv::blur(*part, *part, region);
            }
            cv::divide(bias, weight + cv::Scalar::all(1e-3), bias);
            cv::add(bias, texture, side.expected, cv::noArray(), CV_32F);
        }
    }

    /// Adds the absolute differences, summed over the colours and over the views that see the pixel.
    void add_at(const cv::Mat1f& disparity, cv::Mat1f& total) const {
        for (const Side& side : sides_) {
            const cv::Mat3f colours = side.view->colours_at(disparity);
            for (int y = 0; y < total.rows; ++y) {
                for (int x = 0; x < total.cols; ++x) {
                    const cv::Vec3f d = colours(y, x) - side.expected(y, x);
                    if (!side.hidden(y, x)) total(y, x) += std::abs(d[0]) + std::abs(d[1]) + std::abs(d[2]);
                }
            }
        }
    }

private:
    struct Side {
        const SideView* view;
        cv::Mat1b hidden;
        cv::Mat3f expected;
    };

    std::vector<Side> sides_;
};

/// One halving of the step: steps 1 to 5 of section 3.7.2.
class Round {
public:
    Round(cv::Mat1f disparity, float step) : disparity_(std::move(disparity)), step_(step) {}

    /// Step 3, for all pixels at once: whether the level half a step up or down has a lower SAD than the present one.
    void verify(const Mismatch& mismatch, int window, const Context& context) {
        // All at once, or each would be cut from the block that the next one's colours could use again.
        for (cv::Mat1f& cost : costs_) cost = cv::Mat1f(disparity_.size(), 0.F);
        for (int halves = -3; halves <= 3; ++halves) {
            context.report((halves + 3) / 10.0);
            mismatch.add_at(disparity_ + 0.5 * halves * step_, costs_[halves + 3]);
        }
        better_.create(disparity_.size());
        parallel_blocks(better_.rows, 16, context.part(0.7, 1), [&](int begin, int end) {
            for (int y = begin; y < end; ++y) {
                for (int x = 0; x < better_.cols; ++x) better_(y, x) = better_level({x, y}, window / 2);
            }
        });
    }

    /// Steps 1 and 2: the pixels on both sides of a unit step are tried at the level between. Returns them.
    cv::Mat1b seed() {
        cv::Mat1b edges = cv::Mat1b::zeros(disparity_.size());
        accepted_ = cv::Mat1b::zeros(disparity_.size());
        for (int y = 0; y < edges.rows; ++y) {
            for (int x = 0; x < edges.cols; ++x) {
                const cv::Point here(x, y);
                for (const cv::Point other : {cv::Point(std::max(x - 1, 0), y), cv::Point(x, std::max(y - 1, 0))}) {
                    const float steps = std::abs(disparity_(other) - disparity_(here)) / step_;
                    if (!(steps > 0.5F && steps < 1.5F)) continue;
                    for (const cv::Point pixel : {here, other}) {
                        edges(pixel) = 255;
                        attempt(pixel, (disparity_(here) + disparity_(other)) / 2);
                    }
                }
            }
        }
        return edges;
    }

    /// Steps 4 and 5: each accepted pixel offers its level to its eight neighbours, until none is left.
    /// Returns by how much each pixel's disparity changes.
    cv::Mat1f spread() {
        cv::Mat1f change(disparity_.size(), 0.F);
        while (!marked_.empty()) {
            const cv::Point pixel = marked_.back();
            marked_.pop_back();
            change(pixel) = static_cast<float>(better_(pixel)) * step_ / 2;
            const cv::Rect around = window_at(pixel, 1);
            for (int y = around.y; y < around.br().y; ++y) {
                for (int x = around.x; x < around.br().x; ++x) attempt({x, y}, disparity_(pixel) + change(pixel));
            }
        }
        return change;
    }

private:
    cv::Rect window_at(cv::Point centre, int radius) const {
        return cv::Rect(centre.x - radius, centre.y - radius, 2 * radius + 1, 2 * radius + 1) &
               cv::Rect({}, disparity_.size());
    }

    /// -1, 0 or 1. The window is tried at one level throughout, and leaves out other surfaces.
    short better_level(cv::Point centre, int radius) const {
        const cv::Rect window = window_at(centre, radius);
        const float own = disparity_(centre), per_step = 1 / step_;
        float down = 0, same = 0, up = 0;
        for (int y = window.y; y < window.br().y; ++y) {
            for (int x = window.x; x < window.br().x; ++x) {
                const float steps = (own - disparity_(y, x)) * per_step;
                if (!(std::abs(steps) < 1.5F)) continue;
                const int level = 3 + 2 * cvRound(steps);
                down += costs_[level - 1](y, x);
                same += costs_[level](y, x);
                up += costs_[level + 1](y, x);
            }
        }
        constexpr float rounding = 1e-2F;
        if (std::min(down, up) >= same - rounding) return 0;
        return up < down ? 1 : -1;
    }

    void attempt(cv::Point pixel, float level) {
        if (accepted_(pixel) || better_(pixel) == 0) return;
        const float halves = 2 * (level - disparity_(pixel)) / step_;
        if (std::abs(halves - static_cast<float>(better_(pixel))) >= 0.5F) return;
        accepted_(pixel) = 255;
        marked_.push_back(pixel);
    }

    cv::Mat1f disparity_;
    float step_;
    std::array<cv::Mat1f, 7> costs_;  ///< from three half steps below each pixel's level to three above
    cv::Mat1s better_;
    cv::Mat1b accepted_;
    std::vector<cv::Point> marked_;
};

/// The same map, in integers fine enough for inverse depth to change by `finest`; in floats if 16 bits are too few.
DepthMap on_finer_scale(const DepthMap& depth, double finest) {
    DepthEncoding encoding = depth.encoding;
    if (!encoding.is_integer() || encoding.bits > 16) return depth;
    constexpr double highest = 65535;
    const bool is_level = encoding.kind == DepthKind::Level;
    double factor = is_level ? highest / encoding.full_scale() : 1 << (16 - encoding.bits);
    while (encoding.near_is_large() && !is_level && factor < 256 && finest * encoding.scale * factor < 0.99)
        factor *= 2;

    const cv::Mat1f stored = depth.stored * factor;
    double largest = 0;
    cv::minMaxLoc(stored, nullptr, &largest, nullptr, nullptr, depth.valid);
    encoding.bits = largest > highest + 0.5 ? 0 : 16;
    encoding.scale *= factor;
    encoding.packing = {};
    if (encoding.invalid) *encoding.invalid *= factor;
    return {stored, depth.valid, encoding};
}

}  // namespace

const OptionTable<MlhOptions>& mlh_option_table() {
    static const OptionTable<MlhOptions> table{
        option(&MlhOptions::precision, "precision", "Parts",
               "Into how many parts a step is divided: 2 for half pixels, 4 for quarter pixels.",
               {.min = 2, .max = 4, .step = 2}),
        option(&MlhOptions::window, "patch", "Patch",
               "Side of the square in which a level is verified. Larger is steadier in noise.",
               {.min = 1, .max = 15, .step = 2, .unit = "px"}),
        option(&MlhOptions::step, "step", "Step", "The disparity between the input's levels; 0 measures it, up to 1.",
               {.min = 0, .max = 8, .step = 0.25, .unit = "px", .advanced = true}),
    };
    return table;
}

MlhResult refine_by_mid_levels(const Texture& texture, const DepthMap& depth, const SideViews& sides,
                               const MlhOptions& options, const Context& context) {
    const cv::Mat1f rough = sides.disparity_of(depth);
    MlhResult result{.step = options.step > 0 ? options.step : measured_step(rough)};
    const Mismatch mismatch(texture, sides.views, rough, context);

    cv::Mat1f change(rough.size(), 0.F);
    const int rounds = options.precision / 2;
    for (int i = 0; i < rounds; ++i) {
        Round round(rough + change, static_cast<float>(result.step / (1 << i)));
        round.verify(mismatch, options.window, context.part(1.0 * i / rounds, (i + 1.0) / rounds));
        const cv::Mat1b edges = round.seed();
        if (i == 0) result.unit_steps = edges;
        change += round.spread();
    }
    result.accepted = change != 0;
    if (options.smoothed) {
        constexpr double no_surface = -1e6;
        cv::Mat1f found = rough + change;
        cv::patchNaNs(found, no_surface);
        change += stereo::without_terraces(found, static_cast<float>(result.step), {context.stop}) - found;
    }

    const DepthMap fine = on_finer_scale(depth, result.step / options.precision / sides.gain);
    cv::Mat1f inverse_depth = fine.inverse_depth();
    const cv::Mat1f moved = inverse_depth + change / sides.gain;
    cv::Mat1b moves = change != 0;
    if (!depth.encoding.near_is_large()) moves &= moved > 0;  // no distance lies past infinity
    moved.copyTo(inverse_depth, moves);
    result.accepted &= moves;
    result.depth = fine.with_inverse_depth(inverse_depth, depth.valid);
    return result;
}

}  // namespace depthlens
