#include "core/methods/synthesis/hole_filling.h"

#include <cstring>

#include "core/base/parallel.h"
#include "core/methods/synthesis/synthesis_kernels.h"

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

class BackgroundPyramid {
public:
    BackgroundPyramid(const DisparityView& view, const cv::Mat1b& holes, float tolerance, const Context& context)
        : tolerance_(tolerance) {
        const BackgroundLevel first = add_half_of(holes.size());
        parallel_blocks(first.height, 32, context, [&](int begin, int end) {
            cv::Mat1f room = room_for({holes.cols, 2});
            const BackgroundLevel pixels{room[0], holes.cols, 2};
            for (int y = begin; y < end; ++y) {
                for (int line = 0; line < 2; ++line) {
                    const int from = std::min(2 * y + line, holes.rows - 1);
                    cells_of_pixels(view.picture.ptr(from), view.disparity[from], holes[from], pixels, line);
                }
                reduce_cells(pixels, 0, 1, tolerance, first, y);
            }
        });
        while (levels_.back().width > 1 || levels_.back().height > 1) {
            const BackgroundLevel finer = levels_.back(), level = add_half_of({finer.width, finer.height});
            parallel_blocks(level.height, 64, context, [&](int begin, int end) {
                for (int y = begin; y < end; ++y)
                    reduce_cells(finer, 2 * y, std::min(2 * y + 1, finer.height - 1), tolerance, level, y);
            });
        }
    }

    void colour_run(DisparityView& view, int y, int first, int last) const {
        const auto at = [&](int x) { return background_at(levels_, x, y, view.disparity(y, x), tolerance_); };
        BackgroundColour from = at(first);
        for (int x = first; x < last;) {
            const int length = std::min(from.smooth_for, last - x);
            const BackgroundColour to = at(x + length);
            const cv::Vec3f start(from.colour.data()), change = cv::Vec3f(to.colour.data()) - start;
            for (int i = 0; i < length; ++i)
                view.picture(y, x + i) = start + change * (static_cast<float>(i) / static_cast<float>(length));
            x += length;
            from = to;
        }
        view.picture(y, last) = cv::Vec3f(from.colour.data());
    }

private:
    static cv::Mat1f room_for(cv::Size size) {
        return cv::Mat1f(size.height, BackgroundLevel::Planes * (size.width + BackgroundLevel::margins));
    }

    BackgroundLevel add_half_of(cv::Size size) {
        const cv::Size half((size.width + 1) / 2, (size.height + 1) / 2);
        return levels_.emplace_back(BackgroundLevel{memory_.emplace_back(room_for(half))[0], half.width, half.height});
    }

    float tolerance_;
    std::vector<cv::Mat1f> memory_;
    std::vector<BackgroundLevel> levels_;
};

/// Hierarchical hole filling (Solh and AlRegib), with weights that keep the foreground out of the holes.
void fill_hierarchically(DisparityView& view, const cv::Mat1b& holes, float tolerance, const Context& context) {
    const BackgroundPyramid pyramid(view, holes, tolerance, {context.stop});
    parallel_blocks(holes.rows, 16, context, [&](int begin, int end) {
        for (int y = begin; y < end; ++y) {
            for (int start = next_hole(holes, y, 0); start < holes.cols;) {
                const int stop = end_of_hole(holes, y, start);
                pyramid.colour_run(view, y, start, stop - 1);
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
