#include "core/methods/stereo/occlusions.h"

#include <opencv2/imgproc.hpp>

#include "core/base/parallel.h"
#include "core/base/vectorised.h"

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

/// No window is wider. A row of so many colours is compared in vectors.
constexpr int widest_window = 32;

/// With room for a window's row beyond their right edge.
using Channels = std::array<cv::Mat1b, 3>;

Channels channels_of(const Texture& picture) {
    Texture padded;
    cv::copyMakeBorder(picture, padded, 0, 0, 0, widest_window, cv::BORDER_CONSTANT | cv::BORDER_ISOLATED);
    Channels channels;
    for (int i = 0; i < 3; ++i) cv::extractChannel(padded, channels[i], i);
    return channels;
}

/// Finds weighted medians in a histogram of quarter pixels.
class ColourMedian {
public:
    ColourMedian(const cv::Mat1w& bins, int highest, const cv::Mat1b& trusted, const Channels& channels)
        : bins_(bins), trusted_(trusted), channels_(channels), votes_(highest + 1) {
        for (int i = 0; i < 256; ++i) likeness_[i] = 1 + cvRound(1000 * std::exp(-i / 8.0));
    }

    float at(int y, int x, int reach, int spacing) {
        const cv::Vec3b colour(channels_[0](y, x), channels_[1](y, x), channels_[2](y, x));
        const int left = x - std::min(reach, x / spacing) * spacing,
                  right = std::min(x + reach * spacing, bins_.cols - 1);
        const int top = y - std::min(reach, y / spacing) * spacing,
                  bottom = std::min(y + reach * spacing, bins_.rows - 1);
        int total = 0, lowest = INT32_MAX, highest = 0;
        for (int v = top; v <= bottom; v += spacing) {
            const std::array<uchar, widest_window> distances = distances_from(colour, {left, v});
            const uint16_t* bins = bins_[v];
            const uchar* trusted = trusted_[v];
            for (int u = left; u <= right; u += spacing) {
                const int weight = likeness_[distances[u - left]] << static_cast<int>(trusted[u] != 0);
                votes_[bins[u]] += weight;
                total += weight;
                lowest = std::min<int>(lowest, bins[u]);
                highest = std::max<int>(highest, bins[u]);
            }
        }
        int median = lowest;
        for (int below = votes_[median]; 2 * below < total; below += votes_[median]) ++median;
        std::fill(votes_.begin() + lowest, votes_.begin() + highest + 1, 0);
        return static_cast<float>(median) / 4;
    }

private:
    /// As colour_distance.
    std::array<uchar, widest_window> distances_from(cv::Vec3b colour, cv::Point start) const {
        const uchar *blue = &channels_[0](start), *green = &channels_[1](start), *red = &channels_[2](start);
        std::array<uchar, widest_window> distances;
        for (int i = 0; i < widest_window; ++i)
            distances[i] = std::max(std::max(distance(blue[i], colour[0]), distance(green[i], colour[1])),
                                    distance(red[i], colour[2]));
        return distances;
    }

    const cv::Mat1w& bins_;
    const cv::Mat1b& trusted_;
    const Channels& channels_;
    std::vector<int> votes_;
    std::array<int, 256> likeness_{};
};

cv::Mat1f medians_in(const cv::Mat1b& region, const cv::Mat1f& disparity, const cv::Mat1b& trusted,
                     const Texture& picture, int reach, int spacing, const Context& context) {
    CV_Assert(2 * reach * spacing < widest_window);
    const Channels channels = channels_of(picture);
    cv::Mat1w bins;
    disparity.convertTo(bins, CV_16U, 4);
    double highest = 0;
    cv::minMaxLoc(bins, nullptr, &highest);
    cv::Mat1f result = disparity.clone();
    parallel_blocks(disparity.rows, 16, context, [&](int begin, int end) {
        ColourMedian median(bins, static_cast<int>(highest), trusted, channels);
        for (int y = begin; y < end; ++y) {
            for (int x = 0; x < disparity.cols; ++x) {
                if (region(y, x) != 0) result(y, x) = median.at(y, x, reach, spacing);
            }
        }
    });
    return result;
}

DEPTHLENS_VECTORISED void add_similar(const float* centre, const float* neighbour, float limit, float* __restrict sum,
                                      float* __restrict count, int width) {
    for (int x = 0; x < width; ++x) {
        const float difference = neighbour[x] - centre[x];
        const bool similar = std::abs(difference) <= limit;
        sum[x] += similar ? difference : 0;
        count[x] += similar ? 1.0F : 0;
    }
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
        for (int y = begin; y < end; ++y) {
            std::vector<float> sum(disparity.cols), count(disparity.cols);
            for (int dy = 0; dy <= 2 * reach; ++dy) {
                for (int dx = 0; dx <= 2 * reach; ++dx)
                    add_similar(disparity[y], padded[y + dy] + dx, step, sum.data(), count.data(), disparity.cols);
            }
            for (int x = 0; x < disparity.cols; ++x) smooth(y, x) = disparity(y, x) + sum[x] / count[x];
        }
    });
    return smooth;
}

}  // namespace depthlens::stereo
