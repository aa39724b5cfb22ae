#include <opencv2/calib3d.hpp>
#include <opencv2/imgproc.hpp>

#include "core/base/error.h"
#include "core/scenes/faults.h"

namespace depthlens {
namespace {

constexpr int subpixels = 16;

/// Gives each run of unmatched pixels the farther of the disparities at its ends.
void fill_from_background(float* row, int width) {
    for (int begin = 0; begin < width; ++begin) {
        if (row[begin] > 0) continue;
        int end = begin;
        while (end < width && row[end] <= 0) ++end;
        const float left = begin > 0 ? row[begin - 1] : 0;
        const float right = end < width ? row[end] : 0;
        std::fill(row + begin, row + end, left > 0 && right > 0 ? std::min(left, right) : std::max(left, right));
        begin = end;
    }
}

}  // namespace

DepthMap block_matched_depth(const Texture& left, const Texture& right, const BlockMatcher& matcher) {
    if (left.empty() || left.size() != right.size()) throw InputError("a stereo pair needs two pictures of one size");
    if (matcher.window < 5 || matcher.window > 255 || matcher.window % 2 == 0 || matcher.max_disparity < 1) {
        throw InputError("a block matcher needs an odd window from 5 to 255 and a positive largest disparity");
    }
    // OpenCV searches in sixteens, and leaves out the borders where a window or a candidate does not fit.
    const int disparities = (matcher.max_disparity / 16 + 1) * 16;
    const int margin = matcher.window;
    const auto padded_grey = [&](const Texture& texture) {
        cv::Mat grey, padded;
        cv::cvtColor(texture, grey, cv::COLOR_BGR2GRAY);
        cv::copyMakeBorder(grey, padded, margin, margin, margin + disparities, margin, cv::BORDER_REPLICATE);
        return padded;
    };
    const auto blocks = cv::StereoBM::create(disparities, matcher.window);
    blocks->setTextureThreshold(0);
    blocks->setUniquenessRatio(12);
    blocks->setSpeckleWindowSize(matcher.window * matcher.window);
    blocks->setSpeckleRange(subpixels);
    cv::Mat matched;
    blocks->compute(padded_grey(left), padded_grey(right), matched);

    cv::Mat1f stored;
    matched(cv::Rect(cv::Point(margin + disparities, margin), left.size())).convertTo(stored, CV_32F);
    stored.setTo(0, stored < matcher.min_disparity * subpixels);
    for (int y = 0; y < stored.rows; ++y) {
        // The right camera does not see the left rim, so what was matched there is chance.
        float* row = stored[y];
        int unseen = std::min(disparities, stored.cols - 1);
        while (unseen > 0 && (row[unseen] <= 0 || cvCeil(row[unseen] / subpixels) + margin / 2 < unseen)) --unseen;
        std::fill(row, row + unseen, 0.F);
        fill_from_background(row, stored.cols);
    }
    return DepthMap::from_stored(stored, make_encoding(DepthKind::Disparity, subpixels, 16));
}

}  // namespace depthlens
