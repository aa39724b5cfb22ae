#include "core/methods/noise/mcnrr.h"

#include <opencv2/imgproc.hpp>

#include "core/base/parallel.h"
#include "core/methods/noise/block_motion.h"
#include "core/methods/noise/noise_level.h"

namespace depthlens {
namespace {

/// Stage 1 (figures 55 and 56): the mean of each block and those of its matches that pass the SSD test.
class BlockAverage {
public:
    BlockAverage(const Texture& picture, int block) : picture_(picture), block_(block), count_(picture.size(), 1.F) {
        picture.convertTo(sum_, CV_32F);
    }

    void add(const Texture& other, const cv::Mat_<cv::Point>& shifts, double largest_mean_square,
             const Context& context) {
        parallel_blocks(shifts.rows, 8, context, [&](int begin, int end) {
            for (int y = begin; y < end; ++y) {
                for (int x = 0; x < shifts.cols; ++x) {
                    const cv::Rect area = block_at({x, y}, block_, picture_.size());
                    if (block_ssd(picture_, other, area, shifts(y, x)) <= largest_mean_square * 3 * area.area())
                        add_block(other, area, shifts(y, x));
                }
            }
        });
    }

    cv::Mat3f take_mean() {
        parallel_blocks(sum_.rows, 32, {}, [&](int begin, int end) {
            cv::Mat3f counts, sums = sum_.rowRange(begin, end);
            cv::cvtColor(count_.rowRange(begin, end), counts, cv::COLOR_GRAY2BGR);
            cv::divide(sums, counts, sums);
        });
        return std::move(sum_);
    }

    const cv::Mat1f& count() const { return count_; }

private:
    void add_block(const Texture& other, cv::Rect area, cv::Point shift) {
        for (int y = area.y; y < area.br().y; ++y) {
            for (int x = area.x; x < area.br().x; ++x) {
                sum_(y, x) += cv::Vec3f(other(y + shift.y, x + shift.x));
                ++count_(y, x);
            }
        }
    }

    Texture picture_;
    int block_;
    cv::Mat1f count_;
    cv::Mat3f sum_;
};

/// Stage 2 (figure 58): high where the average took away more than noise.
cv::Mat1f artifact_weight(const cv::Mat3f& filtered, const Texture& original, const McnrrOptions& options) {
    cv::Mat1f sum(original.size()), weight;
    parallel_blocks(sum.rows, 32, {}, [&](int begin, int end) {
        cv::Mat3f difference;
        cv::subtract(filtered.rowRange(begin, end), original.rowRange(begin, end), difference, cv::noArray(), CV_32F);
        cv::transform(cv::abs(difference), sum.rowRange(begin, end), cv::Matx13f(1, 1, 1));
    });
    cv::Scalar mean, sigma;
    cv::meanStdDev(sum, mean, sigma);
    sum.setTo(0, sum < options.first_gate);
    cv::dilate(sum, weight, cv::Mat());

    const bool is_published = options.weight == McnrrWeight::Thesis;
    const double unit = std::max((is_published ? 1 : 3) * sigma[0], 1e-3);
    weight.convertTo(weight, CV_32F, 1 / unit, is_published ? 0 : -mean[0] / unit);

    const float full_weight_at = is_published ? 1 : 1.5F;
    cv::Mat1i segments, statistics;
    cv::Mat centres;
    cv::connectedComponentsWithStats((weight >= options.second_gate) & (weight > 0), segments, statistics, centres);
    for (int y = 0; y < weight.rows; ++y) {
        for (int x = 0; x < weight.cols; ++x) {
            const int segment = segments(y, x);
            const bool kept = segment > 0 && statistics(segment, cv::CC_STAT_AREA) >= options.least_area;
            weight(y, x) = kept ? std::min(weight(y, x) / full_weight_at, 1.F) : 0;
        }
    }
    return weight;
}

void draw_lengths(const cv::Mat_<cv::Point>& shifts, int block, cv::Mat1f& lengths) {
    for (int y = 0; y < lengths.rows; ++y) {
        for (int x = 0; x < lengths.cols; ++x)
            lengths(y, x) = static_cast<float>(cv::norm(shifts(y / block, x / block)));
    }
}

}  // namespace

McnrrResult mcnrr(std::span<const TexturePtr> frames, int now, const McnrrOptions& options, const Context& context) {
    const Texture& picture = *frames[now];
    const auto count = static_cast<int>(frames.size());
    const int adjacent = now > 0 ? now - 1 : std::min(1, count - 1);
    McnrrResult result{.motion = cv::Mat1f(picture.size(), 0.F),
                       .sigma = options.sigma > 0 ? options.sigma : noise_level(picture, *frames[adjacent])};

    const MotionPyramid pyramid = motion_pyramid(picture);
    BlockAverage average(picture, options.block);
    for (int i = 0; i < count; ++i) {
        if (i == now) continue;
        const auto shifts =
            block_motion(pyramid, motion_pyramid(*frames[i]), options.block, result.sigma, {context.stop});
        if (i == adjacent) draw_lengths(shifts, options.block, result.motion);
        average.add(*frames[i], shifts, options.tolerance * 2 * result.sigma * result.sigma, {context.stop});
        context.report(0.9 * (i + 1) / count);
    }

    const cv::Mat3f filtered = average.take_mean();
    result.averaged = average.count();
    result.restored = options.refines ? artifact_weight(filtered, picture, options) : cv::Mat1f(picture.size(), 0.F);
    result.picture = blended_back(filtered, picture, result.restored);
    return result;
}

}  // namespace depthlens
