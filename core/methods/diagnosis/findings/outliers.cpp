#include <fmt/format.h>
#include <opencv2/imgproc.hpp>

#include "core/methods/diagnosis/examination.h"

namespace depthlens {
namespace {

struct Island {
    std::vector<cv::Point> pixels;
    cv::Rect bounds;
};

constexpr std::array<std::pair<int, int>, 4> beside{{{1, 0}, {-1, 0}, {0, 1}, {0, -1}}};

constexpr size_t largest = 120;  // pixels

/// What is known of each pixel's surface.
enum Extent : uchar { Unknown, Large, Settled };

/// The surface that holds `seed` if it is small, and else nothing. It is followed only until it proves large.
std::vector<cv::Point> small_surface_at(cv::Point seed, const Examination& examined, cv::Mat1b& extents) {
    std::vector<cv::Point> pixels{seed};
    extents(seed) = Settled;
    bool is_large = false;
    for (size_t i = 0; i < pixels.size() && !is_large; ++i) {
        const cv::Point own = pixels[i];
        for (const auto& [dx, dy] : beside) {
            const cv::Point next = own + cv::Point(dx, dy);
            if (!cv::Rect({}, extents.size()).contains(next) || extents(next) == Settled ||
                std::abs(examined.inverse_depth(next) - examined.inverse_depth(own)) >
                    examined.tolerance(extents(next) == Large ? next : own))
                continue;
            is_large |= extents(next) == Large || pixels.size() == largest;
            extents(next) = Settled;
            pixels.push_back(next);
        }
    }
    if (!is_large) return pixels;
    for (const cv::Point pixel : pixels) extents(pixel) = Large;
    return {};
}

/// Whether it is far from nearly all that is round it, and not merely between two other surfaces.
bool stands_apart(const Island& island, const Examination& examined) {
    const float own = examined.inverse_depth(island.pixels[0]), gap = 3 * examined.tolerance(island.pixels[0]);
    int nearer = 0, farther = 0, round = -static_cast<int>(island.pixels.size());
    for (int y = island.bounds.y; y < island.bounds.br().y; ++y) {
        for (int x = island.bounds.x; x < island.bounds.br().x; ++x) {
            if (!examined.depth.valid(y, x)) continue;
            ++round;
            nearer += examined.inverse_depth(y, x) > own + gap ? 1 : 0;
            farther += examined.inverse_depth(y, x) < own - gap ? 1 : 0;
        }
    }
    return round >= 8 && std::max(nearer, farther) > 0.8 * round;
}

std::vector<Island> islands_of(const Examination& examined) {
    constexpr int margin = 3;
    cv::Mat1b extents = (examined.depth.valid == 0) & Settled;
    std::vector<Island> islands;
    std::vector<uchar> joins_left(extents.cols);
    for (int y = 0; y < extents.rows; ++y) {
        examined.context.throw_if_stopped();
        const float *values = examined.inverse_depth[y], *tolerances = examined.tolerance[y];
        uchar *extent = extents[y], *joins = joins_left.data();
        for (int x = 1, width = extents.cols; x < width; ++x)
            joins[x] = (extent[x] != Settled) & (std::abs(values[x] - values[x - 1]) <= tolerances[x - 1]);
        for (int x = 0, width = extents.cols; x < width; ++x) {
            if (extent[x] != Unknown) continue;
            if (x > 0 && extent[x - 1] == Large && joins_left[x]) {
                const auto run = std::find(joins_left.begin() + x, joins_left.end(), 0) - joins_left.begin() - x;
                std::fill_n(extent + x, run, Large);
                x += static_cast<int>(run) - 1;
                continue;
            }
            std::vector<cv::Point> pixels = small_surface_at({x, y}, examined, extents);
            if (pixels.empty()) continue;
            const cv::Rect tight = cv::boundingRect(pixels);
            const cv::Rect bounds =
                (tight - cv::Point(margin, margin) + cv::Size(2 * margin, 2 * margin)) & cv::Rect({}, extents.size());
            Island island{std::move(pixels), bounds};
            if (stands_apart(island, examined)) islands.push_back(std::move(island));
        }
    }
    return islands;
}

/// Whether its colour differs from its surroundings' by more than those vary.
bool shows_in_colour(const Island& island, const Examination& examined) {
    if (examined.texture.empty()) return false;
    const cv::Point seed = island.pixels[0];
    const cv::Point move =
        cv::Point(examined.alignment->motion.moved(seed, examined.inverse_depth(seed), examined.size())) - seed;
    if (((island.bounds + move) & cv::Rect({}, examined.size())).area() < island.bounds.area()) return false;
    cv::Mat1b inside = cv::Mat1b::zeros(island.bounds.size());
    for (const cv::Point pixel : island.pixels) inside(pixel - island.bounds.tl()) = 255;
    const Texture colours = examined.texture(island.bounds + move);
    cv::Scalar round, deviation;
    cv::meanStdDev(colours, round, deviation, ~inside);
    return cv::norm(cv::mean(colours, inside) - round) > 0.8 * cv::norm(deviation) + 3;
}

}  // namespace

Measurement measure_outliers(const Examination& examined) {
    const std::vector<Island> islands = islands_of(examined);
    cv::Mat1b where = cv::Mat1b::zeros(examined.size());
    double shown = 0, count = 0, shown_pixels = 0;
    for (const Island& island : islands) {
        const bool is_shown = shows_in_colour(island, examined);
        shown += is_shown ? 1 : 0;
        shown_pixels += is_shown ? static_cast<double>(island.pixels.size()) : 0;
        count += is_shown ? 0 : 1;
        for (const cv::Point pixel : island.pixels) where(pixel) = is_shown ? 0 : 255;
    }
    // Among leaves many islands show in the colour, and those that do not are as real as they are.
    const double false_part = islands.empty() ? 0 : std::clamp((count / (count + shown) - 0.55) / 0.25, 0.0, 1.0);
    const double share = examined.share_of(where) * false_part;
    const Severity severity = count < 10 ? Severity::None : severity_of(share, 0.001, 0.005);
    return {
        Finding{
            .kind = FindingKind::Outliers,
            .severity = examined.texture.empty() ? std::min(severity, Severity::Note) : severity,
            .size = examined.share_of(where),
            .unit = "share",
            .sentence = fmt::format("{} small islands, {} % of the depth, stand far from their surroundings.", count,
                                    rounded_text(100 * examined.share_of(where))),
            .cause = examined.texture.empty()
                         ? "They are false matches, or else small things; the colour image would tell."
                         : "They do not show in the colour, so they are likely to be false matches or reflections.",
            .remedy = examined.texture.empty()
                          ? Remedy{"Filter speckles where the depth is made."}
                          : Remedy{"Give them their surroundings' depth, or filter speckles where the depth is made.",
                                   "Correct", "auto"},
            .where = where,
            .gravity = 4 * share},
        chance_under(examined.rough.fitted(where), false_part),
        {},
        shown_pixels / examined.size().area()};
}

}  // namespace depthlens
