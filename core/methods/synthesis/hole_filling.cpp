#include "core/methods/synthesis/hole_filling.h"

#include <opencv2/core/hal/intrin.hpp>

#include <array>
#include <cstring>

#include "core/base/parallel.h"

namespace depthlens {
namespace {

/// The first hole pixel of a row from `x` on, or else its width.
int next_hole(const cv::Mat1b& holes, int y, int x) {
    const auto* found = static_cast<const uchar*>(std::memchr(holes[y] + x, 255, holes.cols - x));
    return found ? static_cast<int>(found - holes[y]) : holes.cols;
}

int end_of_hole(const cv::Mat1b& holes, int y, int x) {
    return static_cast<int>(std::find(holes[y] + x, holes[y] + holes.cols, 0) - holes[y]);
}

/// A hole opens between a near surface and a far one, and shows more of the far one.
void extend_background(DisparityView& view, const cv::Mat1b& holes, int y, bool with_colour) {
    float* disparity = view.disparity[y];
    for (int start = next_hole(holes, y, 0); start < holes.cols;) {
        const int left = start - 1, right = end_of_hole(holes, y, start);
        const bool has_left = left >= 0, has_right = right < holes.cols;
        if (!has_left && !has_right) return;
        const int far = !has_right || (has_left && disparity[left] <= disparity[right]) ? left : right;
        const bool guessed = (has_left && view.guessed(y, left)) || (has_right && view.guessed(y, right));
        for (int x = left + 1; x < right; ++x) {
            disparity[x] = disparity[far];
            view.guessed(y, x) = guessed ? 255 : 0;
            if (with_colour) view.picture(y, x) = view.picture(y, far);
        }
        start = next_hole(holes, y, right);
    }
}

/// Rows on which nothing landed repeat their neighbours.
void extend_rows(DisparityView& view) {
    const auto repeat = [&](int from, int to) {
        if (!std::isnan(view.disparity(to, 0)) || std::isnan(view.disparity(from, 0))) return;
        view.disparity.row(from).copyTo(view.disparity.row(to));
        view.guessed.row(from).copyTo(view.guessed.row(to));
    };
    for (int y = 1; y < view.disparity.rows; ++y) repeat(y - 1, y);
    for (int y = view.disparity.rows - 1; y > 0; --y) repeat(y, y - 1);
    if (!std::isnan(view.disparity(0, 0))) return;
    view.disparity.setTo(0);
    view.guessed.setTo(255);
}

void colour_empty_rows(Texture& picture, const cv::Mat1b& holes) {
    int last_seen = -1;
    for (int y = 0; y < picture.rows; ++y) {
        if (cv::countNonZero(holes.row(y)) < holes.cols) {
            for (int above = 0; last_seen < 0 && above < y; ++above) picture.row(y).copyTo(picture.row(above));
            last_seen = y;
        } else if (last_seen >= 0) {
            picture.row(last_seen).copyTo(picture.row(y));
        }
    }
}

/// The background of a square of the view: its mean blue, green, red and disparity, and the share that it covers.
struct Level {
    cv::Mat4f means;
    cv::Mat1f cover;

    explicit Level(cv::Size size) : means(size), cover(size) {}
};

/// Makes one row of a level from two of the finer one, without holes or whatever is nearer than the farthest surface.
void reduce_row(const Level& finer, int top, int bottom, float tolerance, cv::Vec4f* means, float* cover) {
    const cv::Vec4f *upper = finer.means[top], *lower = finer.means[bottom];
    const float *upper_cover = finer.cover[top], *lower_cover = finer.cover[bottom];
    const cv::v_float32x4 zero = cv::v_setzero_f32(), nowhere = cv::v_setall_f32(std::numeric_limits<float>::max());
    for (int left = 0, width = finer.cover.cols; left < width; left += 2) {
        const int right = std::min(left + 1, width - 1);
        const cv::v_float32x4 covers(upper_cover[left], upper_cover[right], lower_cover[left], lower_cover[right]);
        cv::v_float32x4 blue, green, red, disparity;
        cv::v_transpose4x4(cv::v_load(upper[left].val), cv::v_load(upper[right].val), cv::v_load(lower[left].val),
                           cv::v_load(lower[right].val), blue, green, red, disparity);
        const float farthest = cv::v_reduce_min(cv::v_select(covers > zero, disparity, nowhere));
        const cv::v_float32x4 weights = cv::v_select(disparity <= cv::v_setall_f32(farthest + tolerance), covers, zero);
        const float total = cv::v_reduce_sum(weights);
        const cv::v_float32x4 sums =
            cv::v_reduce_sum4(blue * weights, green * weights, red * weights, disparity * weights);
        cv::v_store(means[left / 2].val, sums / cv::v_setall_f32(std::max(total, 1e-30F)));
        cover[left / 2] = total / 4;
    }
}

cv::Size halved(cv::Size size) {
    return {(size.width + 1) / 2, (size.height + 1) / 2};
}

Level first_level(const DisparityView& view, const cv::Mat1b& holes, float tolerance, const Context& context) {
    Level level(halved(holes.size()));
    parallel_blocks(level.cover.rows, 32, {context.stop}, [&](int begin, int end) {
        Level pixels({holes.cols, 2});
        for (int y = begin; y < end; ++y) {
            for (int line = 0; line < 2; ++line) {
                const int from = std::min(2 * y + line, holes.rows - 1);
                colours_as_floats(view.picture[from], holes.cols, pixels.means[line]);
                const float* disparity = view.disparity[from];
                cv::Vec4f* means = pixels.means[line];
                for (int x = 0; x < holes.cols; ++x) means[x][3] = disparity[x];
                const uchar* hole = holes[from];
                std::transform(hole, hole + holes.cols, pixels.cover[line], [](uchar is) { return is ? 0.F : 1.F; });
            }
            reduce_row(pixels, 0, 1, tolerance, level.means[y], level.cover[y]);
        }
    });
    return level;
}

Level reduce(const Level& finer, float tolerance, const Context& context) {
    Level level(halved(finer.cover.size()));
    parallel_blocks(level.cover.rows, 64, {context.stop}, [&](int begin, int end) {
        for (int y = begin; y < end; ++y)
            reduce_row(finer, 2 * y, std::min(2 * y + 1, finer.cover.rows - 1), tolerance, level.means[y],
                       level.cover[y]);
    });
    return level;
}

/// The quadratic B-spline's weights for three cells, at `offset` from the middle one.
std::array<float, 3> spline(float offset) {
    return {0.5F * (0.5F - offset) * (0.5F - offset), 0.75F - offset * offset,
            0.5F * (0.5F + offset) * (0.5F + offset)};
}

struct Estimate {
    cv::Vec3f colour;
    int smooth_for = 1;  ///< pixels; deep in a hole only coarse levels speak
};

/// Takes from each level, fine to coarse, as much as it knows of the background round a pixel.
Estimate expand_at(const std::vector<Level>& pyramid, cv::Point pixel, float background, float tolerance) {
    constexpr float trust = 2;  // half a neighbourhood is enough
    cv::v_float32x4 colour = cv::v_setzero_f32();
    const float sharpness = 1 / tolerance;
    int empty_levels = 0;
    float wanted = 1, taken = 0, scale = 1;
    for (const Level& level : pyramid) {
        scale /= 2;
        const cv::Point2f place = (cv::Point2f(pixel) + cv::Point2f(0.5F, 0.5F)) * scale;
        const cv::Point middle(cvFloor(place.x), cvFloor(place.y));
        const auto across = spline(place.x - static_cast<float>(middle.x) - 0.5F);
        const auto down = spline(place.y - static_cast<float>(middle.y) - 0.5F);
        const std::array<int, 3> columns{std::max(middle.x - 1, 0), middle.x,
                                         std::min(middle.x + 1, level.cover.cols - 1)};
        const cv::v_float32x4 one = cv::v_setall_f32(1), across_weights(across[0], across[1], across[2], 0);
        cv::v_float32x4 sum = cv::v_setzero_f32(), totals = cv::v_setzero_f32();
        for (int j = 0; j < 3; ++j) {
            const int y = std::clamp(middle.y + j - 1, 0, level.cover.rows - 1);
            const float* cover = level.cover[y];
            const cv::Vec4f &a = level.means(y, columns[0]), &b = level.means(y, columns[1]),
                            &c = level.means(y, columns[2]);
            const cv::v_float32x4 apart =
                (cv::v_float32x4(a[3], b[3], c[3], 0) - cv::v_setall_f32(background)) * cv::v_setall_f32(sharpness);
            const cv::v_float32x4 weights =
                cv::v_float32x4(cover[columns[0]], cover[columns[1]], cover[columns[2]], 0) * across_weights *
                cv::v_setall_f32(down[j]) / (one + apart * apart * (apart * apart));
            sum += cv::v_load(a.val) * cv::v_broadcast_element<0>(weights) +
                   cv::v_load(b.val) * cv::v_broadcast_element<1>(weights) +
                   cv::v_load(c.val) * cv::v_broadcast_element<2>(weights);
            totals += weights;
        }
        const float total = cv::v_reduce_sum(totals);
        if (total == 0 && taken == 0) ++empty_levels;
        if (total < 1e-20F) continue;
        const float share = wanted * std::min(1.F, trust * total);
        colour += sum * cv::v_setall_f32(share / total);
        taken += share;
        wanted -= share;
        if (wanted < 0.03F) break;
    }
    cv::Vec4f mean;
    cv::v_store(mean.val, colour * cv::v_setall_f32(taken > 0 ? 1 / taken : 0));
    return {cv::Vec3f(mean.val), 1 << empty_levels};
}

void expand_run(const std::vector<Level>& pyramid, DisparityView& view, int y, int first, int last, float tolerance) {
    const auto at = [&](int x) { return expand_at(pyramid, {x, y}, view.disparity(y, x), tolerance); };
    Estimate from = at(first);
    for (int x = first; x < last;) {
        const int length = std::min(from.smooth_for, last - x);
        const Estimate to = at(x + length);
        for (int i = 0; i < length; ++i)
            view.picture(y, x + i) =
                from.colour + (to.colour - from.colour) * (static_cast<float>(i) / static_cast<float>(length));
        x += length;
        from = to;
    }
    view.picture(y, last) = from.colour;
}

/// Hierarchical hole filling (Solh and AlRegib), with weights that keep the foreground out of the holes.
void fill_hierarchically(DisparityView& view, const cv::Mat1b& holes, float tolerance, const Context& context) {
    std::vector<Level> pyramid{first_level(view, holes, tolerance, context)};
    while (pyramid.back().cover.total() > 1) pyramid.push_back(reduce(pyramid.back(), tolerance, context));
    parallel_blocks(holes.rows, 16, context, [&](int begin, int end) {
        for (int y = begin; y < end; ++y) {
            for (int start = next_hole(holes, y, 0); start < holes.cols;) {
                const int stop = end_of_hole(holes, y, start);
                expand_run(pyramid, view, y, start, stop - 1, tolerance);
                start = next_hole(holes, y, stop);
            }
        }
    });
}

}  // namespace

cv::Mat1b fill_view_holes(DisparityView& view, HoleFilling filling, float edge_step, const Context& context) {
    cv::Mat1b holes;
    cv::compare(view.disparity, view.disparity, holes, cv::CMP_EQ);
    cv::bitwise_not(holes, holes);
    if (cv::countNonZero(holes) == 0) return holes;
    parallel_blocks(holes.rows, 64, {context.stop}, [&](int begin, int end) {
        for (int y = begin; y < end; ++y) extend_background(view, holes, y, filling == HoleFilling::Background);
    });
    extend_rows(view);
    if (filling == HoleFilling::Background) colour_empty_rows(view.picture, holes);
    if (filling == HoleFilling::Hierarchical) fill_hierarchically(view, holes, 2 * edge_step, context);
    return holes;
}

}  // namespace depthlens
