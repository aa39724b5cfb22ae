#include "core/methods/stereo/estimation.h"

#include <opencv2/calib3d.hpp>
#include <opencv2/imgproc.hpp>

#include "core/base/parallel.h"
#include "core/methods/stereo/islands.h"
#include "core/methods/stereo/message_passing.h"
#include "core/methods/stereo/occlusions.h"

namespace depthlens::stereo {
namespace {

template <class Change>
Views each_changed(Views views, Change change) {
    views.first = change(views.first);
    if (!views.covered.empty()) views.covered = change(views.covered);
    for (SideView& side : views.sides) {
        side.picture = change(side.picture);
        if (!side.covered.empty()) side.covered = change(side.covered);
    }
    return views;
}

Estimate checked_match(const Views& views, const Costs& costs, Labels labels, int rounds, const Context& context) {
    const double share = 1.0 / static_cast<double>(views.sides.size() + 1);
    Minimiser minimiser(costs, labels, rounds);
    Estimate estimate{.matched = minimiser.solve(views, context.part(0, share)),
                      .trusted = cv::Mat1b::zeros(views.first.size())};
    double done = share;
    for (const SideView& side : views.sides) {
        cv::Mat1f back = minimiser.solve(views.seen_from(side), context.part(done, done + share));
        if (!side.covered.empty()) back.setTo(NAN, side.covered != 255);
        // A view that is farther off is sampled more coarsely along a slope.
        const float tolerance = std::abs(side.position) > 1 ? 1.0F : 0.5F;
        estimate.trusted |= confirmed_by(estimate.matched, back, side.position, tolerance);
        done += share;
    }
    if (!views.covered.empty()) estimate.trusted &= views.covered == 255;
    distrust_islands(views, estimate.matched, estimate.trusted);
    return estimate;
}

/// Evenly spaced bands of rows, one below the other.
cv::Mat some_bands(const cv::Mat& picture) {
    constexpr int bands = 6, height = 20;
    if (picture.rows <= bands * height) return picture;
    cv::Mat stacked;
    for (int i = 0; i < bands; ++i) {
        const int top = (picture.rows - height) * (2 * i + 1) / (2 * bands);
        stacked.push_back(picture.rowRange(top, top + height));
    }
    return stacked;
}

}  // namespace

Views Views::resized(cv::Size size) const {
    return each_changed(*this, [&](const cv::Mat& picture) {
        cv::Mat result;
        cv::resize(picture, result, size, 0, 0, cv::INTER_AREA);
        return result;
    });
}

Estimate estimate_with_occlusions(const Views& views, const Costs& costs, Labels labels, int rounds,
                                  const Context& context) {
    Estimate estimate = checked_match(views, costs, labels, rounds, context.part(0, 0.9));
    const cv::Mat1f filled =
        filled_from_background(estimate.matched, estimate.trusted, static_cast<float>(labels.max_disparity));
    estimate.disparity = aligned_with_colour(filled, estimate.trusted, views.first, context.part(0.9, 1));
    return estimate;
}

Model model_from_pair(const Views& views, Labels labels, const Context& context) {
    const Views sample = each_changed(views, some_bands);
    const Estimate first = checked_match(sample, starting_costs(labels.per_pixel), labels, 1, context);
    // Steps lie beside occlusions, so all of them count; differences count only where the match is sure.
    return measure_model(sample, first.matched, labels, first.trusted);
}

int find_max_disparity(const Views& views, const Context& context) {
    const cv::Size size = views.first.size();
    const double shrink = std::min(1.0, 320.0 / std::max(size.width, size.height));
    const cv::Size small(std::max(cvRound(size.width * shrink), 1), std::max(cvRound(size.height * shrink), 1));
    Views reduced = views.resized(small);
    reduced.sides.resize(1);
    const Labels labels{std::clamp(cvCeil(0.4 * small.width / std::abs(views.sides[0].position)), 1, 511)};
    const Estimate estimate = checked_match(reduced, starting_costs(1), labels, 2, context);
    cv::Mat1s sure;
    estimate.matched.convertTo(sure, CV_16S);
    sure.setTo(-1, ~estimate.trusted);
    cv::filterSpeckles(sure, -1, small.area() / 500, 1);
    double largest = 0;
    cv::minMaxLoc(sure, nullptr, &largest);
    return std::clamp(cvCeil((1.1 * largest + 2) * size.width / small.width), 1, 2048);
}

Estimate estimate_by_sgbm(const Views& views, int max_disparity, int block, bool eight_paths, const Context& context) {
    const SideView& side = views.sides[0];
    const double distance = std::abs(side.position);
    const int levels = (cvCeil(std::min<double>(max_disparity * distance, views.first.cols)) / 16 + 1) * 16;
    // The matcher wants the other view on the right, and leaves out a margin as wide as its range.
    const auto prepared = [&](const Texture& picture) {
        Texture padded = picture.clone();
        if (side.position < 0) cv::flip(picture, padded, 1);
        cv::copyMakeBorder(padded, padded, 0, 0, levels, 16, cv::BORDER_REPLICATE);
        return padded;
    };
    const Texture left = prepared(views.first), right = prepared(side.picture);

    // It cannot be stopped and needs four bytes for each cost, so a large picture is given to it in bands.
    constexpr int overlap = 16;
    const int band = std::max(2 * overlap, 24'000'000 / (left.cols * levels));
    Estimate estimate{.matched = cv::Mat1f(views.first.size())};
    parallel_blocks(left.rows, band, context, [&](int begin, int end) {
        const cv::Range rows(std::max(begin - overlap, 0), std::min(end + overlap, left.rows));
        cv::Mat1s sixteenths;
        cv::StereoSGBM::create(0, levels, block, 24 * block * block, 96 * block * block, 1, 63, 10, 100, 2,
                               eight_paths ? cv::StereoSGBM::MODE_HH : cv::StereoSGBM::MODE_SGBM)
            ->compute(left.rowRange(rows), right.rowRange(rows), sixteenths);
        sixteenths(cv::Rect(levels, begin - rows.start, views.first.cols, end - begin))
            .convertTo(estimate.matched.rowRange(begin, end), CV_32F, 1 / (16 * distance));
    });
    if (side.position < 0) cv::flip(estimate.matched, estimate.matched, 1);
    estimate.trusted = estimate.matched >= 0;
    estimate.matched.setTo(0, ~estimate.trusted);
    estimate.disparity = filled_from_background(estimate.matched, estimate.trusted, static_cast<float>(max_disparity));
    return estimate;
}

}  // namespace depthlens::stereo
