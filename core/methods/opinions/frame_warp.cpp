#include "core/methods/opinions/frame_warp.h"

#include <opencv2/imgproc.hpp>

#include <cfloat>

#include "core/base/bilinear.h"
#include "core/base/parallel.h"
#include "core/base/stage_cache.h"
#include "core/data/distance.h"
#include "core/data/tolerance.h"
#include "core/geometry/registration.h"
#include "core/methods/flow/optical_flow.h"
#include "core/methods/opinions/opinion.h"

namespace depthlens {
namespace {

cv::Mat1f values_or_nan(const DepthMap& depth) {
    return depth.inverse_depth().setTo(NAN, ~depth.valid);
}

cv::Mat2f pixel_grid(cv::Size size) {
    cv::Mat2f grid(size);
    for (int y = 0; y < size.height; ++y) {
        for (int x = 0; x < size.width; ++x) grid(y, x) = {static_cast<float>(x), static_cast<float>(y)};
    }
    return grid;
}

cv::Mat sampled_at(const cv::Mat& plane, const cv::Mat2f& places) {
    cv::Mat sampled;
    cv::remap(plane, sampled, places, cv::noArray(), cv::INTER_LINEAR, cv::BORDER_REPLICATE);
    return sampled;
}

cv::Mat1f distance_between(const cv::Mat2f& a, const cv::Mat2f& b) {
    std::array<cv::Mat, 2> parts;
    cv::split(a - b, parts.data());
    cv::Mat1f distance;
    cv::magnitude(parts[0], parts[1], distance);
    return distance;
}

cv::Mat1b grey_of(const Texture& picture) {
    cv::Mat1b grey;
    cv::cvtColor(picture, grey, cv::COLOR_BGR2GRAY);
    return grey;
}

/// Only adjacent frames are compared, so that the next frame finds all but two of its flows in the cache.
std::shared_ptr<const cv::Mat2f> flow_between(const TexturePtr& from, const TexturePtr& to, StageCache& cache) {
    return cache.get<cv::Mat2f>({"optical flow", {from, to}, {}}, [&] {
        return std::make_shared<cv::Mat2f>(optical_flow(grey_of(*from), grey_of(*to), FlowQuality::Fine));
    });
}

/// Moves the places on by one frame. A track ends where it leaves the picture, or the way back leads elsewhere.
void follow(const cv::Mat2f& forth, const cv::Mat2f& back, cv::Mat2f& places, cv::Mat1b& tracked) {
    const cv::Mat2f next = places + sampled_at(forth, places);
    cv::Mat1b inside;
    cv::inRange(next, cv::Scalar(-0.5, -0.5), cv::Scalar(next.cols - 0.5, next.rows - 0.5), inside);
    tracked &=
        inside & (distance_between(next + sampled_at(back, next), places) < 1.5 + 0.1 * distance_between(next, places));
    places = next;
}

/// The mean difference of the channels, once the exposures are matched.
cv::Mat1f unlikeness(const Texture& picture, const Texture& other) {
    cv::Mat matched, apart;
    other.convertTo(matched, CV_8U, (cv::sum(cv::mean(picture))[0] + 1) / (cv::sum(cv::mean(other))[0] + 1));
    cv::absdiff(picture, matched, apart);
    cv::Mat1f mean;
    cv::transform(cv::Mat3f(apart), mean, cv::Matx13f::all(1.F / 3));
    return mean;
}

/// Sampling between pixels smooths noise, which would else speak for any wandering flow.
Texture denoised(const Texture& picture) {
    Texture smooth;
    cv::GaussianBlur(picture, smooth, {5, 5}, 1.1);
    return smooth;
}

struct Stillness {
    cv::Mat1b plausible;  ///< the flow explains the picture hardly better than standing still
    bool camera_is_still = false;
};

/// The flow wanders in noise and on blank walls, so only what has texture tells whether the camera moves.
Stillness stillness_of(const Texture& picture, const Texture& other, const cv::Mat1f& if_still,
                       const cv::Mat1f& if_flowing) {
    const cv::Mat1f standing = box_mean(if_still, 15);
    const cv::Mat1b moves = standing > 1.25 * box_mean(if_flowing, 15) + 0.3;
    const cv::Mat1f if_nudged = unlikeness(picture, sampled_at(other, pixel_grid(other.size()) + cv::Scalar(2, 1)));
    const cv::Mat1b stands = ~moves & (box_mean(if_nudged, 15) > 1.5 * standing + 0.3);
    return {~moves, cv::countNonZero(moves) <= cv::countNonZero(stands) + other.size().area() / 50};
}

/// Allows for the cameras' noise, and for the blur that sampling between pixels gives an edge.
cv::Mat1b shows_something_else(const Texture& picture, const cv::Mat1f& unlike) {
    cv::Mat1b contrast;
    cv::morphologyEx(grey_of(picture), contrast, cv::MORPH_GRADIENT, cv::Mat());
    return unlike > 5 + 2 * cv::mean(cv::min(unlike, 10))[0] + 0.25 * cv::Mat1f(contrast);
}

/// Interpolates within a surface, and takes the nearest pixel at a step.
cv::Mat1f depth_at(const cv::Mat1f& values, const cv::Mat2f& places, const Tolerance& tolerance) {
    cv::Mat1f sampled(places.size());
    parallel_blocks(places.rows, 32, {}, [&](int begin, int end) {
        for (int y = begin; y < end; ++y) {
            for (int x = 0; x < places.cols; ++x) {
                const cv::Point2f place = places(y, x);
                const float nearest = values(std::clamp(cvRound(place.y), 0, values.rows - 1),
                                             std::clamp(cvRound(place.x), 0, values.cols - 1));
                const float between = bilinear(values, place);
                sampled(y, x) = std::abs(between - nearest) < tolerance.at(nearest) / 4 ? between : nearest;
            }
        }
    });
    return sampled;
}

/// When a camera moves rigidly, inverse depth v changes by v (a + b x + c y + d v), to first order; a network's shift
/// adds a constant. The five are fitted robustly, to the means of small blocks.
void allow_for_camera_motion(const cv::Mat1f& own, const Tolerance& tolerance, cv::Mat1f& other) {
    using Terms = cv::Vec<double, 5>;
    const cv::Mat1b both = cv::abs(own - other) < FLT_MAX;
    const double unit = cv::mean(cv::abs(own), both)[0];
    if (!(unit > 0)) return;
    const auto terms_of = [&](int x, int y, double value) {
        const double v = value / unit;
        return Terms(v, v * (1.0 * x / own.cols - 0.5), v * (1.0 * y / own.cols - 0.5), v * v, 1);
    };
    struct Block {
        Terms terms;
        double change, tolerance;
    };
    std::vector<Block> blocks;
    constexpr int side = 4;
    const int stride = std::max(side, own.cols / 60);
    for (int y = 0; y + side <= own.rows; y += stride) {
        for (int x = 0; x + side <= own.cols; x += stride) {
            const double here = cv::mean(own({x, y, side, side}))[0], there = cv::mean(other({x, y, side, side}))[0];
            if (std::isfinite(here + there))
                blocks.push_back(
                    {terms_of(x, y, (here + there) / 2), here - there, tolerance.at(static_cast<float>(here))});
        }
    }
    Terms fit;
    for (const double reach : {2.0, 1.0, 0.5, 0.3}) {
        cv::Matx<double, 5, 5> moments;
        Terms sums;
        for (const Block& block : blocks) {
            const double misfit = (block.change - fit.dot(block.terms)) / (reach * block.tolerance);
            const double weight = 1 / std::pow(block.tolerance * (1 + misfit * misfit), 2);
            moments += weight * block.terms * block.terms.t();
            sums += weight * block.change * block.terms;
        }
        fit = (moments + cv::Matx<double, 5, 5>::eye() * (1e-5 * cv::trace(moments))).solve(sums, cv::DECOMP_CHOLESKY);
    }
    for (int y = 0; y < other.rows; ++y) {
        for (int x = 0; x < other.cols; ++x) other(y, x) += static_cast<float>(fit.dot(terms_of(x, y, other(y, x))));
    }
}

struct Reprojection {
    DepthMap depth;
    Texture picture;
};

/// Nothing unless both frames have poses, and the depth gives distances.
std::optional<Reprojection> reprojected(const FrameDepth& other, const FrameDepth& own) {
    const View &from = other.frame->first(), &to = own.frame->first();
    if (!from.pose || !to.pose || !known_law(other.depth->encoding, from.camera)) return std::nullopt;
    RecordedDepth recorded{other.depth, from.camera};
    Camera camera = to.camera.resized(own.depth->size());
    recorded.camera.camera_from_world = *from.pose;
    camera.camera_from_world = *to.pose;
    cv::Mat1i sources;
    Reprojection result{registered_depth(recorded, camera, {}, &sources), to.texture->clone()};
    for (int y = 0; y < sources.rows; ++y) {
        for (int x = 0; x < sources.cols; ++x) {
            if (const int source = sources(y, x); source >= 0)
                result.picture(y, x) = (*from.texture)(source / sources.cols, source % sources.cols);
        }
    }
    return result;
}

}  // namespace

std::vector<WarpedFrame> warp_frames(std::span<const FrameDepth> clip, int now, StageCache& cache,
                                     const Context& context) {
    const FrameDepth& own = clip[now];
    const Texture picture = denoised(*own.frame->first().texture);
    const Tolerance tolerance(*own.depth);
    const cv::Mat1f own_values = values_or_nan(*own.depth);
    const cv::Mat2f grid = pixel_grid(picture.size());
    std::vector<WarpedFrame> warped;
    for (const int direction : {-1, 1}) {
        cv::Mat2f places = grid.clone();
        cv::Mat1b tracked(picture.size(), 255);
        for (int i = now + direction; i >= 0 && i < std::ssize(clip); i += direction) {
            const View &before = clip[i - direction].frame->first(), &view = clip[i].frame->first();
            follow(*flow_between(before.texture, view.texture, cache),
                   *flow_between(view.texture, before.texture, cache), places, tracked);
            const Texture other = denoised(*view.texture);
            const cv::Mat1f if_still = unlikeness(picture, other);
            cv::Mat1f unlike = unlikeness(picture, sampled_at(other, places));
            const Stillness stillness = stillness_of(picture, other, if_still, unlike);
            const cv::Mat1b still = stillness.camera_is_still
                                        ? stillness.plausible
                                        : stillness.plausible & (distance_between(places, grid) < 1);
            cv::Mat2f sources = places.clone();
            grid.copyTo(sources, still);
            if_still.copyTo(unlike, still);

            WarpedFrame& frame =
                warped.emplace_back(WarpedFrame{depth_at(values_or_nan(*clip[i].depth), sources, tolerance)});
            frame.inverse_depth.setTo(NAN, ~(tracked | still));
            if (!stillness.camera_is_still) allow_for_camera_motion(own_values, tolerance, frame.inverse_depth);
            if (const std::optional<Reprojection> posed = reprojected(clip[i], own)) {
                const cv::Mat1f if_posed = unlikeness(picture, denoised(posed->picture));
                const cv::Mat1b better =
                    posed->depth.valid & (box_mean(if_posed, 9) < 1.15 * box_mean(unlike, 9) + 0.5);
                posed->depth.inverse_depth().copyTo(frame.inverse_depth, better);
                if_posed.copyTo(unlike, better);
                frame.by_poses = true;
            }
            frame.inverse_depth.setTo(NAN, shows_something_else(picture, unlike));
            context.report(static_cast<double>(warped.size()) / static_cast<double>(clip.size()));
        }
    }
    return warped;
}

bool WarpedFrame::shows_the_scene_of(const DepthMap& depth) const {
    const cv::Mat1f own = depth.inverse_depth(), apart = cv::abs(inverse_depth - own);
    const int both = cv::countNonZero((apart < FLT_MAX) & depth.valid);
    const int agreeing = cv::countNonZero((apart < 2 * Tolerance(depth).at(own)) & depth.valid);
    return 4 * both > cv::countNonZero(depth.valid) && 2 * agreeing > both;
}

}  // namespace depthlens
