#include "core/methods/stereo/occlusions.h"

#include <opencv2/imgproc.hpp>

#include "core/base/mask_scan.h"
#include "core/base/parallel.h"
#include "core/methods/stereo/filter_kernels.h"

namespace depthlens::stereo {
namespace {

/// The slope along the row of the surface that begins at `start` and goes on in `direction`; 0 if it is too short.
float slope_from(const float* row, const uchar* trusted, int width, int start, int direction) {
    constexpr int longest = 60, shortest = 20;
    double n = 0, sum_x = 0, sum_d = 0, sum_xx = 0, sum_xd = 0;
    float previous = row[start];
    for (int i = 0, x = start; i < longest && x >= 0 && x < width; ++i, x += direction) {
        if (trusted[x] == 0) continue;
        if (std::abs(row[x] - previous) > 1.5F) break;
        previous = row[x];
        const double along = x - start;
        n += 1;
        sum_x += along;
        sum_d += row[x];
        sum_xx += along * along;
        sum_xd += along * row[x];
    }
    return n < shortest ? 0 : static_cast<float>((n * sum_xd - sum_x * sum_d) / (n * sum_xx - sum_x * sum_x));
}

/// The median of the slopes of nearby rows, since one row alone is easily misled.
float typical_slope(const cv::Mat1f& slopes, int y, int side) {
    constexpr int reach = 10;
    std::vector<float> near;
    for (int i = std::max(y - reach, 0); i <= std::min(y + reach, slopes.rows - 1); ++i)
        near.push_back(slopes(i, side));
    const auto middle = near.begin() + std::ssize(near) / 2;
    std::nth_element(near.begin(), middle, near.end());
    return *middle;
}

/// A row without a trusted pixel, whose `ends` are negative, takes the nearest row that has one.
void copy_into_empty_rows(cv::Mat1f& filled, const std::vector<cv::Vec2i>& ends) {
    const auto has_some = [&](int y) { return y >= 0 && y < filled.rows && ends[y][0] >= 0; };
    for (int y = 0; y < filled.rows; ++y) {
        int away = 0;
        while (away < filled.rows && !has_some(y - away) && !has_some(y + away)) ++away;
        if (away > 0 && away < filled.rows) filled.row(has_some(y - away) ? y - away : y + away).copyTo(filled.row(y));
    }
}

constexpr float bins_per_pixel = 4;

/// Every `spacing`th pixel from `first` on, laid out as VoterWindow wants it, in a margin of pixels without a vote.
cv::Mat1s voters_of(const cv::Mat1f& disparity, const cv::Mat1b& trusted, const Texture& picture, cv::Point first,
                    int spacing, int margin) {
    const int plane = picture.cols / spacing + 1 + VoterWindow::widest;
    cv::Mat1s voters = cv::Mat1s::zeros((picture.rows / spacing + 1 + 2 * margin) * VoterWindow::Planes, plane);
    for (int y = first.y, row = margin * VoterWindow::Planes; y < picture.rows;
         y += spacing, row += VoterWindow::Planes) {
        for (int x = first.x, column = margin; x < picture.cols; x += spacing, ++column) {
            for (int channel = 0; channel < 3; ++channel) voters(row + channel, column) = picture(y, x)[channel];
            voters(row + VoterWindow::Value, column) =
                std::max<short>(0, cv::saturate_cast<short>(bins_per_pixel * disparity(y, x)));
            voters(row + VoterWindow::Votes, column) = trusted(y, x) ? 2 : 1;
        }
    }
    return voters;
}

/// Weighted medians, to a quarter of a pixel, of the pixels up to `reach` times `spacing` away.
cv::Mat1f medians_in(const cv::Mat1b& region, const cv::Mat1f& disparity, const cv::Mat1b& trusted,
                     const Texture& picture, int reach, int spacing, const Context& context) {
    CV_Assert(2 * reach < VoterWindow::widest);
    std::vector<cv::Mat1s> voters(static_cast<size_t>(spacing) * spacing);
    parallel_blocks(spacing * spacing, 1, {context.stop}, [&](int i, int) {
        voters[i] = voters_of(disparity, trusted, picture, {i % spacing, i / spacing}, spacing, reach);
    });
    cv::Mat1f result = disparity.clone();
    parallel_blocks(disparity.rows, 16, context, [&](int begin, int end) {
        for (int y = begin; y < end; ++y) {
            for_each_set(region[y], 0, region.cols, [&](int x) {
                const cv::Mat1s& own = voters[y % spacing * spacing + x % spacing];
                const int median = colour_weighted_median(
                    {&own(y / spacing * VoterWindow::Planes, x / spacing), own.cols, 2 * reach + 1});
                result(y, x) = static_cast<float>(median) / bins_per_pixel;
            });
        }
    });
    return result;
}

}  // namespace

cv::Mat1b confirmed_by(const cv::Mat1f& disparity, const cv::Mat1f& side, double position, float tolerance) {
    constexpr int rim = 2;
    cv::Mat1b confirmed = cv::Mat1b::zeros(disparity.size());
    for (int y = 0; y < disparity.rows; ++y) {
        for (int x = 0; x < disparity.cols; ++x) {
            const int there = cvRound(x - position * disparity(y, x));
            // A match with the outermost pixels is mostly that of a point which lies beyond them.
            if (there >= rim && there < side.cols - rim && std::abs(side(y, there) - disparity(y, x)) <= tolerance)
                confirmed(y, x) = 255;
        }
    }
    return confirmed;
}

cv::Mat1f filled_from_background(const cv::Mat1f& disparity, const cv::Mat1b& trusted, float max_disparity) {
    cv::Mat1f filled = disparity.clone(), slopes = cv::Mat1f::zeros(disparity.rows, 2);
    std::vector<cv::Vec2i> ends(disparity.rows, {-1, -1});
    for (int y = 0; y < filled.rows; ++y) {
        float* row = filled[y];
        int &first = ends[y][0], &last = ends[y][1];
        for (int x = 0; x < filled.cols; ++x) {
            if (trusted(y, x) == 0) continue;
            if (first < 0)
                first = x;
            else
                std::fill(row + last + 1, row + x, std::min(row[last], row[x]));
            last = x;
        }
        if (first < 0) continue;
        slopes(y, 0) = slope_from(row, trusted[y], filled.cols, first, 1);
        slopes(y, 1) = slope_from(row, trusted[y], filled.cols, last, -1);
    }
    for (int y = 0; y < filled.rows; ++y) {
        for (int side = 0; side < 2 && ends[y][0] >= 0; ++side) {
            const int end = ends[y][side], outwards = 2 * side - 1;
            const float slope = typical_slope(slopes, y, side);
            for (int x = end + outwards; x >= 0 && x < filled.cols; x += outwards)
                filled(y, x) = std::clamp(filled(y, end) + slope * static_cast<float>(x - end), 0.0F, max_disparity);
        }
    }
    copy_into_empty_rows(filled, ends);
    return filled;
}

cv::Mat1f aligned_with_colour(const cv::Mat1f& disparity, const cv::Mat1b& trusted, const Texture& picture,
                              const Context& context) {
    const cv::Mat1f guessed = medians_in(~trusted, disparity, trusted, picture, 5, 3, context.part(0, 0.5));
    cv::Mat1f spread;
    cv::morphologyEx(guessed, spread, cv::MORPH_GRADIENT, cv::Mat1b::ones(5, 5));
    cv::Mat1f aligned = medians_in(spread > 1.5, guessed, trusted, picture, 4, 1, context.part(0.5, 1));
    cv::medianBlur(aligned, aligned, 3);
    return aligned;
}

cv::Mat1f without_terraces(const cv::Mat1f& disparity, float step, const Context& context) {
    constexpr int reach = 4;
    cv::Mat1f padded, smooth(disparity.size());
    cv::copyMakeBorder(disparity, padded, reach, reach, reach, reach, cv::BORDER_REPLICATE);
    parallel_blocks(disparity.rows, 32, context, [&](int begin, int end) {
        for (int y = begin; y < end; ++y)
            mean_of_similar(padded[y], padded.cols, 2 * reach + 1, step, disparity.cols, smooth[y]);
    });
    return smooth;
}

}  // namespace depthlens::stereo
