#include "core/methods/detection/detector.h"

#include <cmath>
#include <limits>

#include "core/base/mask_scan.h"
#include "core/base/parallel.h"

namespace depthlens {
namespace {

/// A first uncertainty below it stands.
constexpr int cleared = 32;

/// The confidence above which a pixel is bad at the default sensitivity.
constexpr double operating_point = 0.73;

/// Of the first pass. It grows with the windows, which would else cover ever more of a large picture.
int row_stride(const Evidence& evidence) {
    if (evidence.zoom >= 2.8) return 8;
    return evidence.skips_odd_rows() ? 4 : 2;
}

/// Writes into `uncertainty` the forest's verdict on the pass's pixels.
void judge(const Evidence& evidence, const Pass& pass, const Forest& forest, cv::Mat1b& uncertainty,
           const Context& context) {
    const auto judge_strip = [&](cv::Point start, const Lanes<uint8_t>& chosen) {
        Features features{};
        describe_pixels(evidence, pass.belief, start, features);
        const Lanes<uint8_t> wrong = forest.probabilities(features);
        uchar* out = &uncertainty(start);
        const int count = std::min(lanes, uncertainty.cols - start.x);
        for (int i = 0; i < count; ++i) out[i] = (wrong[i] & chosen[i]) | (out[i] & ~chosen[i]);
    };
    pass.visit(evidence, context, judge_strip,
               [&](cv::Point pixel, cv::Point twin) { uncertainty(pixel) = uncertainty(twin); });
}

}  // namespace

void Pass::visit(const Evidence& evidence, const Context& context, const StripWork& work,
                 const std::function<void(cv::Point, cv::Point)>& copy) const {
    for_each_strip(pixels, evidence.skips_odd_rows(), context, work);
    if (!evidence.skips_odd_rows()) return;
    parallel_blocks(pixels.rows / 2, 32, {context.stop}, [&](int begin, int end) {
        for (int y = 2 * begin + 1; y < 2 * end; y += 2) {
            for_each_set(pixels[y], 0, pixels.cols, [&](int x) {
                if (const auto twin = evidence.twin_of({x, y})) copy({x, y}, *twin);
            });
        }
    });
}

Pass first_pass(const Evidence& evidence) {
    cv::Mat1b pixels = cv::Mat1b::zeros(evidence.size());
    const int width = pixels.cols;
    for (int y = 0; y < pixels.rows; y += row_stride(evidence)) {
        const uchar* in_reach = evidence.in_reach[y / Evidence::cell];
        const uchar* valid = evidence.valid[y];
        uchar* out = pixels[y];
        for (int x = 0; x < width; ++x) out[x] = in_reach[x / Evidence::cell] != 0 ? valid[x] : 0;
    }
    return {Belief(evidence, evidence.on_step * 0.7), pixels};
}

Pass second_pass(const Evidence& evidence, const cv::Mat1b& uncertainty) {
    return {Belief(evidence, uncertainty), uncertainty >= cleared};
}

cv::Mat1b first_uncertainty(const Evidence& evidence, const Forest& forest, const Context& context) {
    cv::Mat1b uncertainty = cv::Mat1b::zeros(evidence.size());
    judge(evidence, first_pass(evidence), forest, uncertainty, context);
    const int stride = row_stride(evidence);
    for (int y = 0; y < uncertainty.rows; ++y) {
        const int above = y - y % stride, below = above + stride < uncertainty.rows ? above + stride : above;
        if (y == above) continue;
        const double along = static_cast<double>(y - above) / stride;
        cv::addWeighted(uncertainty.row(above), 1 - along, uncertainty.row(below), along, 0, uncertainty.row(y));
    }
    return uncertainty & evidence.valid;
}

cv::Mat1b find_uncertainty(const Evidence& evidence, const VerifiedModel& model, const Context& context) {
    const cv::Mat1b first = first_uncertainty(evidence, model.first_pass, context.part(0, 0.4));
    cv::Mat1b second = first.clone();
    judge(evidence, second_pass(evidence, first), model.second_pass, second, context.part(0.4, 1));
    return second;
}

cv::Mat1f confidence_of(const cv::Mat1b& uncertainty, const cv::Mat1b& valid) {
    cv::Mat1f confidence(uncertainty.size());
    const int width = uncertainty.cols;
    for (int y = 0; y < uncertainty.rows; ++y) {
        const uchar* in = uncertainty[y];
        const uchar* is_valid = valid[y];
        float* out = confidence[y];
        for (int x = 0; x < width; ++x) {
            const float share = static_cast<float>(in[x]) / 255;
            out[x] = is_valid[x] ? share : std::numeric_limits<float>::quiet_NaN();
        }
    }
    return confidence;
}

cv::Mat1b bad_pixels_of(const cv::Mat1f& confidence, const VerifiedOptions& options) {
    verified_option_table().validate(options);
    // The slider is linear in log odds.
    const double odds = operating_point / (1 - operating_point) * std::exp(6 * (0.5 - options.sensitivity));
    return confidence > odds / (1 + odds);
}

}  // namespace depthlens
