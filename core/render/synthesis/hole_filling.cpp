#include "core/render/synthesis/hole_filling.h"

#include <array>

#include "core/model/parallel.h"

namespace depthlens {
namespace {

/// A hole opens between a near surface and a far one, and shows more of the far one.
void extend_background(DisparityView& view, const cv::Mat1b& holes, int y, bool with_colour) {
    const uchar *row = holes[y], *row_end = row + holes.cols;
    float* disparity = view.disparity[y];
    for (const uchar* start = std::find(row, row_end, 255); start != row_end;) {
        const uchar* stop = std::find(start, row_end, 0);
        const auto left = static_cast<int>(start - row) - 1, right = static_cast<int>(stop - row);
        const bool has_left = left >= 0, has_right = stop != row_end;
        if (!has_left && !has_right) return;
        const int far = !has_right || (has_left && disparity[left] <= disparity[right]) ? left : right;
        const bool guessed = (has_left && view.guessed(y, left)) || (has_right && view.guessed(y, right));
        for (int x = left + 1; x < right; ++x) {
            disparity[x] = disparity[far];
            view.guessed(y, x) = guessed ? 255 : 0;
            if (with_colour) view.picture(y, x) = view.picture(y, far);
        }
        start = std::find(stop, row_end, 255);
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

/// The background of a square of the view.
struct Cell {
    cv::Vec3f colour;
    float disparity = 0;
    float cover = 0;  ///< the share of the square that it stands for
};

struct Level {
    cv::Size size;
    std::vector<Cell> cells;

    const Cell& operator()(int y, int x) const { return cells[static_cast<size_t>(y) * size.width + x]; }
};

/// Halves a level, leaving out holes and whatever is nearer than the farthest surface.
template <class Finer>
Level reduce(const Finer& finer, cv::Size finer_size, float tolerance, const Context& context) {
    Level level{{(finer_size.width + 1) / 2, (finer_size.height + 1) / 2}};
    level.cells.resize(level.size.area());
    parallel_blocks(level.size.height, 32, {context.stop}, [&](int begin, int end) {
        for (int y = begin; y < end; ++y) {
            const int top = 2 * y, bottom = std::min(top + 1, finer_size.height - 1);
            for (int x = 0; x < level.size.width; ++x) {
                const int left = 2 * x, right = std::min(left + 1, finer_size.width - 1);
                const std::array<Cell, 4> parts{finer(top, left), finer(top, right), finer(bottom, left),
                                                finer(bottom, right)};
                float farthest = std::numeric_limits<float>::max();
                for (const Cell& part : parts) farthest = part.cover > 0 ? std::min(farthest, part.disparity) : farthest;
                Cell sum;
                for (const Cell& part : parts) {
                    const float weight = part.disparity - farthest <= tolerance ? part.cover : 0;
                    sum = {sum.colour + part.colour * weight, sum.disparity + part.disparity * weight,
                           sum.cover + weight};
                }
                if (sum.cover == 0) continue;
                level.cells[static_cast<size_t>(y) * level.size.width + x] = {sum.colour / sum.cover,
                                                                             sum.disparity / sum.cover, sum.cover / 4};
            }
        }
    });
    return level;
}

/// The quadratic B-spline's weights for three cells, at `offset` from the middle one.
std::array<float, 3> spline(float offset) {
    return {0.5F * (0.5F - offset) * (0.5F - offset), 0.75F - offset * offset, 0.5F * (0.5F + offset) * (0.5F + offset)};
}

/// Takes from each level, fine to coarse, as much as it knows of the background round a pixel.
cv::Vec3b expand_at(const std::vector<Level>& pyramid, cv::Point pixel, float background, float tolerance) {
    constexpr float trust = 2;  // half a neighbourhood is enough
    cv::Vec3f colour;
    float wanted = 1, taken = 0, scale = 1;
    for (const Level& level : pyramid) {
        scale /= 2;
        const cv::Point2f place = (cv::Point2f(pixel) + cv::Point2f(0.5F, 0.5F)) * scale;
        const cv::Point middle(cvFloor(place.x), cvFloor(place.y));
        const auto across = spline(place.x - static_cast<float>(middle.x) - 0.5F);
        const auto down = spline(place.y - static_cast<float>(middle.y) - 0.5F);
        cv::Vec3f sum;
        float total = 0;
        for (int j = 0; j < 3; ++j) {
            for (int i = 0; i < 3; ++i) {
                const Cell& cell = level(std::clamp(middle.y + j - 1, 0, level.size.height - 1),
                                         std::clamp(middle.x + i - 1, 0, level.size.width - 1));
                if (cell.cover == 0) continue;
                const float apart = (cell.disparity - background) / tolerance;
                const float weight = across[i] * down[j] * cell.cover / (1 + apart * apart);
                sum += cell.colour * weight;
                total += weight;
            }
        }
        if (total < 1e-20F) continue;
        const float share = wanted * std::min(1.F, trust * total);
        colour += sum * (share / total);
        taken += share;
        wanted -= share;
        if (wanted < 0.03F) break;
    }
    return taken > 0 ? cv::Vec3b(colour / taken) : cv::Vec3b();
}

/// Hierarchical hole filling (Solh and AlRegib), with weights that keep the foreground out of the holes.
void fill_hierarchically(DisparityView& view, const cv::Mat1b& holes, float tolerance, const Context& context) {
    const auto pixels = [&](int y, int x) {
        const cv::Vec3b colour = view.picture(y, x);
        return Cell{cv::Vec3f(colour[0], colour[1], colour[2]), view.disparity(y, x), holes(y, x) ? 0.F : 1.F};
    };
    std::vector<Level> pyramid;
    pyramid.push_back(reduce(pixels, holes.size(), tolerance, context));
    while (pyramid.back().size.area() > 1)
        pyramid.push_back(reduce(pyramid.back(), pyramid.back().size, tolerance, context));
    parallel_blocks(holes.rows, 16, context, [&](int begin, int end) {
        for (int y = begin; y < end; ++y) {
            const uchar* row = holes[y];
            for (int x = 0, width = holes.cols; x < width; ++x) {
                if (row[x]) view.picture(y, x) = expand_at(pyramid, {x, y}, view.disparity(y, x), tolerance);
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
