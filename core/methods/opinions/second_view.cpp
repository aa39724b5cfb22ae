#include "core/methods/opinions/second_view.h"

#include <opencv2/imgproc.hpp>

#include <cfloat>

#include "core/base/value_range.h"
#include "core/data/distance.h"
#include "core/data/tolerance.h"
#include "core/geometry/holes.h"
#include "core/methods/opinions/photo_consistency.h"
#include "core/methods/stereo/occlusions.h"

namespace depthlens {
namespace {

/// A larger pair is matched at a reduced size, as time and memory grow with the cube of the width.
constexpr double most_matched_pixels = 1e6;

using Pairs = std::vector<cv::Point2d>;

cv::Mat1f finite(cv::Mat1f values) {
    return values.setTo(0, ~(cv::abs(values) < FLT_MAX));
}

/// In as fine steps as a few seconds allow, as errors of little over a pixel are the commonest.
stereo::Estimate own_estimate(const stereo::Views& views, int range, const Context& context) {
    const double costs = static_cast<double>(views.first.total()) * range;
    const stereo::Labels labels{range, costs < 4e6 ? 4 : (costs < 4e7 ? 2 : 1)};
    const stereo::Model model = stereo::model_from_pair(views, labels, context.part(0, 0.15));
    return stereo::estimate_with_occlusions(views, stereo::combined_costs(model), labels, 2, context.part(0.15, 1));
}

Pairs some_pairs(const cv::Mat1f& given, const cv::Mat1f& ours, const cv::Mat1b& both) {
    const int stride = std::max(1, cvFloor(std::sqrt(cv::countNonZero(both) / 3000.0)));
    Pairs pairs;
    for (int y = 0; y < both.rows; y += stride) {
        for (int x = y / stride % stride; x < both.cols; x += stride) {
            if (both(y, x)) pairs.emplace_back(given(y, x), ours(y, x));
        }
    }
    return pairs;
}

bool lies_on(const SecondView::Relation& line, cv::Point2d pair, double pixel) {
    return std::abs(line.gain * pair.x + line.offset - pair.y) < pixel;
}

double agreement_under(const SecondView::Relation& line, const Pairs& pairs, double pixel) {
    const auto agrees = [&](cv::Point2d pair) { return lies_on(line, pair, pixel); };
    return static_cast<double>(std::ranges::count_if(pairs, agrees)) / static_cast<double>(pairs.size());
}

/// The best of some lines through two pairs, then least squares over the pairs that lie on it.
SecondView::Relation robust_fit(const Pairs& pairs, double pixel) {
    cv::RNG random(1);
    SecondView::Relation best;
    double most = -1;
    for (int trial = 0; trial < 200; ++trial) {
        const cv::Point2d a = pairs[random(pairs.size())], along = pairs[random(pairs.size())] - a;
        if (!(along.x * along.y > 0)) continue;
        const SecondView::Relation line{along.y / along.x, a.y - a.x * along.y / along.x};
        if (const double agreement = agreement_under(line, pairs, pixel); agreement > most)
            std::tie(best, most) = std::pair(line, agreement);
    }
    for (int round = 0; round < 3; ++round) {
        cv::Matx22d moments;
        cv::Vec2d sums;
        for (const cv::Point2d pair : pairs) {
            if (!lies_on(best, pair, pixel)) continue;
            const cv::Vec2d terms(pair.x, 1);
            moments += terms * terms.t();
            sums += terms * pair.y;
        }
        if (const cv::Vec2d line = moments.solve(sums, cv::DECOMP_LU); line[0] > 0) best = {line[0], line[1]};
    }
    return best;
}

}  // namespace

SecondView::SecondView(const MethodInput& input, const Context& context)
    : pair_(StereoInput::prepare(input, 0, Denoiser::None, context.part(0, 0.1))), camera_(input.frame.first().camera) {
    const cv::Size size = pair_.views.first.size();
    const double shrink = std::min(1.0, std::sqrt(most_matched_pixels / size.area()));
    const stereo::Views views = pair_.views.resized(cv::Size2d(size) * shrink);
    const int range = cvCeil(pair_.max_disparity * shrink);
    const stereo::Estimate ours = own_estimate(views, range, context.part(0.1, 0.7));
    const stereo::Views halved = views.resized((views.first.size() + cv::Size(1, 1)) / 2);
    const stereo::Estimate coarse = own_estimate(halved, range / 2 + 1, context.part(0.7, 0.8));
    const stereo::Estimate other = stereo::estimate_by_sgbm(views, range, 5, false, context.part(0.8, 1));

    const auto whole_size = [&](const cv::Mat1f& plane) {
        cv::Mat1f large;
        cv::resize(plane, large, size, 0, 0, cv::INTER_NEAREST_EXACT);
        return large;
    };
    const auto inverse_depth_of = [&](const cv::Mat1f& reduced) {
        const cv::Mat1f disparity = whole_size(reduced) * (1.0 * size.width / reduced.cols);
        return pair_.rectification ? finite(1 / pair_.rectification->depth_from(disparity)) : disparity;
    };
    const auto mask_of = [&](const cv::Mat1b& reduced) -> cv::Mat1b {
        const cv::Mat1f mask = whole_size(reduced);
        return (pair_.rectification ? pair_.rectification->unrectified(mask) : mask) > 127;
    };
    const cv::Mat1f smooth = inverse_depth_of(stereo::without_terraces(ours.disparity, 1, {context.stop}));
    estimate_ = pair_.rectification ? DepthMap::from_stored(1 / smooth, make_encoding(DepthKind::Depth))
                                    : DepthMap::from_stored(smooth, make_encoding(DepthKind::Disparity));
    coarse_ = inverse_depth_of(stereo::without_terraces(coarse.disparity, 1, {context.stop}));
    matched_ = inverse_depth_of(ours.matched);
    semi_global_ = inverse_depth_of(other.disparity);
    trusted_ = mask_of(ours.trusted) & estimate_.valid;
    semi_global_trusted_ = mask_of(other.trusted);
    pixel_ = cv::mean(inverse_depth_of(cv::Mat1f(views.first.size(), 1.F)))[0];
}

std::optional<SecondView::Relation> SecondView::relation_to(const DepthMap& depth) const {
    const Pairs pairs = some_pairs(depth.inverse_depth(), estimate_.inverse_depth(), depth.valid & trusted_);
    if (pairs.size() < 50) return std::nullopt;
    const Relation fitted = robust_fit(pairs, pixel_);
    const double fitting = agreement_under(fitted, pairs, pixel_);

    std::optional<Relation> stated;
    const auto own = known_law(depth.encoding, camera_), ours = known_law(estimate_.encoding, camera_);
    if (depth.encoding.kind == estimate_.encoding.kind) {
        stated = Relation{};
    } else if (own && ours && own->unit == ours->unit) {
        stated = Relation{ours->gain / own->gain, ours->offset - own->offset * ours->gain / own->gain};
    }
    constexpr double least_agreement = 0.25;
    if (stated && agreement_under(*stated, pairs, pixel_) > std::max(least_agreement, 0.5 * fitting)) return stated;
    // With hardly a change of disparity in the scene, any gain fits.
    const double parallax = fitted.gain * robust_range(depth.inverse_depth(), depth.valid, 0.02).span() / pixel_;
    if (fitting < 2 * least_agreement || parallax < 4) return std::nullopt;
    return Relation{fitted.gain, fitted.offset, stated.has_value()};
}

Opinion SecondView::opinion_on(const DepthMap& depth, const Relation& relation, const DepthMap& estimate) const {
    cv::Mat1f own = depth.inverse_depth();
    bridge_holes(own, depth.valid, static_cast<float>(pixel_ / relation.gain));
    const cv::Mat1f given = own * relation.gain + relation.offset, ours = estimate.inverse_depth();
    const cv::Mat1f offered = (ours - relation.offset) / relation.gain, tolerance = Tolerance(depth).at(own);
    const cv::Mat1f error = (given - ours) / pixel_, size = cv::abs(error);
    const auto apart = [&](const cv::Mat1f& a, const cv::Mat1f& b) { return root_plane(cv::abs(a - b) / pixel_, 16); };
    const cv::Mat1b disagrees = size > 1, matchers_agree = cv::abs(ours - semi_global_) < pixel_;
    std::vector<cv::Mat1b> planes{
        signed_plane(error, 16),
        root_plane(size, 8),
        root_plane(cv::abs(offered - own) / tolerance, 8),
        root_plane(tolerance * (relation.gain / pixel_), 4),
        root_plane(ours / pixel_, 64),
        root_plane(box_mean<cv::Mat1f>(cv::min(size, 4), 7), 4),
        root_plane(cv::abs(box_mean<cv::Mat1f>(cv::max(cv::min(error, 3), -3), 5)), 3),
        box_mean(disagrees, 15),
        box_mean(disagrees, 61),
        box_mean<cv::Mat1b>(disagrees & trusted_ & matchers_agree, 121),
        box_mean<cv::Mat1b>(size < 0.1, 31),
        apart(given, coarse_),
        apart(ours, coarse_),
        root_plane(cv::min(size, cv::Mat1f(cv::abs(given - coarse_) / pixel_)), 8),
        root_plane(cv::abs(given - (ours + coarse_ + semi_global_) / 3) / pixel_, 8),
        apart(given, matched_),
        apart(ours, matched_),
        apart(given, semi_global_),
        apart(ours, semi_global_),
        signed_plane((cv::abs(given - semi_global_) - cv::abs(ours - semi_global_)) / pixel_, 8),
        box_mean(matchers_agree, 7),
        box_mean(matchers_agree, 31),
        trusted_,
        box_mean(trusted_, 5),
        box_mean(trusted_, 15),
        box_mean(trusted_, 51),
        box_mean(semi_global_trusted_, 5),
        box_mean(semi_global_trusted_, 21)};
    std::ranges::copy(photo_planes(given, ours), std::back_inserter(planes));
    const bool is_positive = depth.encoding.kind != DepthKind::Relative;
    return {depth.with_inverse_depth(offered, is_positive ? estimate.valid & (offered > 0) : estimate.valid), planes};
}

std::vector<cv::Mat1b> SecondView::photo_planes(const cv::Mat1f& given, const cv::Mat1f& ours) const {
    const auto& rectification = pair_.rectification;
    const auto under = [&](const cv::Mat1f& inverse_depth) {
        if (!rectification) return photo_consistency(pair_.views, inverse_depth);
        PhotoConsistency found =
            photo_consistency(pair_.views, finite(rectification->disparity_from(1 / inverse_depth)));
        for (cv::Mat1f* plane : {&found.decorrelation, &found.difference, &found.hidden})
            *plane = finite(rectification->unrectified(*plane));
        return found;
    };
    const PhotoConsistency of_given = under(given), of_ours = under(ours);
    std::vector<cv::Mat1b> planes;
    for (const auto& [found, inverse_depth] : {std::pair(&of_given, &given), std::pair(&of_ours, &ours)}) {
        // Above 0 where the views like this disparity better than one that is a little off.
        const cv::Mat1f nearer = under(*inverse_depth + 1.5 * pixel_).decorrelation - found->decorrelation,
                        farther = under(*inverse_depth - 1.5 * pixel_).decorrelation - found->decorrelation;
        for (const int side : {3, 13})
            planes.push_back(signed_plane(cv::min(box_mean(nearer, side), box_mean(farther, side)), 1));
        planes.insert(planes.end(),
                      {root_plane(found->decorrelation, 2), root_plane(box_mean(found->decorrelation, 13), 2),
                       root_plane(found->difference, 64), root_plane(box_mean(found->hidden, 3), 1),
                       root_plane(box_mean(found->hidden, 15), 1)});
    }
    for (const int side : {1, 7, 21}) {
        planes.push_back(signed_plane(box_mean<cv::Mat1f>(of_given.decorrelation - of_ours.decorrelation, side), 1));
        planes.push_back(signed_plane(box_mean<cv::Mat1f>(of_given.difference - of_ours.difference, side), 32));
    }
    // Which of the two the views tend to side with, where they differ and both can be seen.
    const cv::Mat1f disputed =
        cv::Mat1f((cv::abs(given - ours) > pixel_) & (of_given.hidden + of_ours.hidden == 0)) / 255;
    const cv::Mat1f favour =
        cv::Mat1f(cv::max(cv::min(of_given.decorrelation - of_ours.decorrelation, 0.3), -0.3)).mul(disputed);
    for (const int side : {41, 301})
        planes.push_back(signed_plane(box_mean(favour, side) / (box_mean(disputed, side) + 0.002), 0.3));
    return planes;
}

}  // namespace depthlens
