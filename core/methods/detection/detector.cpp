#include "core/methods/detection/detector.h"

#include <cmath>
#include <limits>

#include <opencv2/imgproc.hpp>

#include "core/base/mask_scan.h"
#include "core/base/parallel.h"
#include "core/geometry/stretching.h"

namespace depthlens {
namespace {

/// A first uncertainty below it stands.
constexpr int cleared = 32;

/// The confidence above which a pixel is bad at the default sensitivity.
constexpr double operating_point = 0.65;

/// Of the first pass. It grows with the windows, which would else cover ever more of a large picture.
int row_stride(const Evidence& evidence) {
    if (evidence.zoom >= 2.8) return 8;
    return evidence.skips_odd_rows() ? 4 : 2;
}

void spread_row(const cv::Mat1b& coarse, int y, cv::Mat1b& fine) {
    const uchar* in = coarse[y / Evidence::cell];
    uchar* out = fine[y];
    for (int x = 0; x < fine.cols; ++x) out[x] = in[x / Evidence::cell];
}

/// Writes into `uncertainty` the forest's verdict on the pass's pixels.
void judge(const Evidence& evidence, const Pass& pass, const Forest& forest, cv::Mat1b& uncertainty,
           const Context& context) {
    const auto judge_strip = [&](cv::Point start, const Lanes<uint8_t>& chosen) {
        Features features{};
        describe_pixels(evidence, pass.belief, start, features);
        store_chosen(forest.probabilities(features), chosen, start, uncertainty);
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

Evidence reduced_evidence(const Texture& texture, const DepthMap& depth) {
    constexpr int cell = Evidence::cell;
    const cv::Size size((texture.cols + cell - 1) / cell, (texture.rows + cell - 1) / cell);
    Texture small;
    cv::resize(texture, small, size, 0, 0, cv::INTER_AREA);
    DepthMap reduced = stretched(depth, size);
    reduced.encoding = depth.encoding;
    return {small, reduced};
}

Pass overview_pass(const Evidence& reduced) {
    return {Belief(reduced, reduced.on_step * 0.3), reduced.valid};
}

cv::Mat1b overview_of(const Evidence& reduced, const VerifiedModel& model, const Context& context) {
    cv::Mat1b overview = cv::Mat1b::zeros(reduced.size());
    judge(reduced, overview_pass(reduced), model.overview, overview, context);
    return overview;
}

Evidence evidence_for(const Texture& texture, const DepthMap& depth, const VerifiedModel& model,
                      const Context& context) {
    Evidence evidence(texture, depth, model.version, context);
    if (model.overview.trees.empty()) return evidence;
    const Evidence reduced = reduced_evidence(texture, depth);
    cv::Mat1b overview = overview_of(reduced, model, {context.stop}), around;
    cv::blur(overview, around, evidence.coarse_window(12));
    // A cell whose middle is missing has no verdict of its own.
    around.copyTo(overview, ~reduced.valid);
    evidence.overview = overview;
    evidence.overview_near = around;
    return evidence;
}

Pass first_pass(const Evidence& evidence) {
    const cv::Mat1b wanted = evidence.in_reach | (evidence.overview >= cleared);
    cv::Mat1b pixels = cv::Mat1b::zeros(evidence.size());
    for (int y = 0; y < pixels.rows; y += row_stride(evidence)) {
        spread_row(wanted, y, pixels);
        pixels.row(y) = (pixels.row(y) != 0) & evidence.valid.row(y);
    }
    return {Belief(evidence, evidence.on_step * 0.7), pixels};
}

Pass second_pass(const Evidence& evidence, const cv::Mat1b& uncertainty) {
    return {Belief(evidence, uncertainty), uncertainty >= cleared};
}

cv::Mat1b first_uncertainty(const Evidence& evidence, const Forest& forest, const Context& context) {
    cv::Mat1b uncertainty(evidence.size());
    const int stride = row_stride(evidence);
    for (int y = 0; y < uncertainty.rows; y += stride) spread_row(evidence.overview, y, uncertainty);
    judge(evidence, first_pass(evidence), forest, uncertainty, context);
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
