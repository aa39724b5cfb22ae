#include "core/geometry/registration.h"

#include <array>
#include <cfloat>
#include <mutex>
#include <optional>
#include <utility>

#include "core/base/error.h"
#include "core/base/parallel.h"
#include "core/base/value_range.h"
#include "core/data/distance.h"

namespace depthlens {
namespace {

/// The mean over the pixels round a corner that lie on the surface of `own`.
float at_corner(const cv::Mat1f& inverse_depth, const cv::Mat1b& valid, cv::Point corner, float own, float step) {
    float sum = 0, count = 0;
    for (int y = std::max(corner.y - 1, 0); y <= std::min(corner.y, valid.rows - 1); ++y) {
        for (int x = std::max(corner.x - 1, 0); x <= std::min(corner.x, valid.cols - 1); ++x) {
            if (!valid(y, x) || std::abs(inverse_depth(y, x) - own) > step) continue;
            sum += inverse_depth(y, x);
            ++count;
        }
    }
    return sum / count;
}

/// The places of a row's top left corners. One that lies inside a surface is the same for its four pixels.
class CornerRow {
public:
    CornerRow(const cv::Mat1f& inverse_depth, const cv::Mat1b& valid, float step, const CornerPlacement& place_of,
              int y)
        : places_(valid.cols + 1) {
        if (y == 0 || y == valid.rows) return;
        const float *above = inverse_depth[y - 1], *below = inverse_depth[y];
        const uchar *valid_above = valid[y - 1], *valid_below = valid[y];
        for (int x = 1; x < valid.cols; ++x) {
            const float low = std::min(std::min(above[x - 1], above[x]), std::min(below[x - 1], below[x])),
                        high = std::max(std::max(above[x - 1], above[x]), std::max(below[x - 1], below[x]));
            if (high - low <= step && (valid_above[x - 1] & valid_above[x] & valid_below[x - 1] & valid_below[x]) != 0)
                places_[x] = place_of({x, y}, (above[x - 1] + above[x] + below[x - 1] + below[x]) / 4);
        }
    }

    const std::optional<cv::Point3f>& shared_place(int x) const { return places_[x]; }

private:
    std::vector<std::optional<cv::Point3f>> places_;
};

/// The box round a pixel's four corners in the new picture.
struct Footprint {
    cv::Point2f low{INFINITY, INFINITY}, high{-INFINITY, -INFINITY};
    float inverse_depth = 0;
    int source = 0;

    void include(cv::Point3f corner) {
        low = {std::min(low.x, corner.x), std::min(low.y, corner.y)};
        high = {std::max(high.x, corner.x), std::max(high.y, corner.y)};
        inverse_depth += std::isfinite(corner.x + corner.y) ? corner.z / 4 : NAN;
    }

    void draw(ForwardWarp& warp) const {
        constexpr float largest = 64;  // pixels; more is a point that almost touches the lens
        const cv::Size2f size = warp.sources.size();
        if (high.x - low.x > largest || high.y - low.y > largest || high.x < 0 || high.y < 0 || low.x > size.width ||
            low.y > size.height)
            return;
        for (int y = std::max(0, cvCeil(low.y)); y < std::min(warp.sources.rows, cvCeil(high.y)); ++y) {
            for (int x = std::max(0, cvCeil(low.x)); x < std::min(warp.sources.cols, cvCeil(high.x)); ++x) {
                // Ties go by the index, so that the order of the threads does not matter.
                if (std::pair(inverse_depth, source) <= std::pair(warp.inverse_depth(y, x), warp.sources(y, x)))
                    continue;
                warp.inverse_depth(y, x) = inverse_depth;
                warp.sources(y, x) = source;
            }
        }
    }
};

}  // namespace

ForwardWarp forward_warp(const cv::Mat1f& inverse_depth, const cv::Mat1b& valid, float step, cv::Size new_size,
                         const CornerPlacement& place_of, const Context& context) {
    ForwardWarp warp{cv::Mat1i(new_size, -1), cv::Mat1f(new_size, -INFINITY)};
    std::mutex drawing;
    parallel_blocks(valid.rows, 16, context, [&](int begin, int end) {
        std::vector<Footprint> footprints;
        footprints.reserve(static_cast<size_t>(end - begin) * valid.cols);
        CornerRow below(inverse_depth, valid, step, place_of, begin);
        for (int y = begin; y < end; ++y) {
            const CornerRow above = std::exchange(below, {inverse_depth, valid, step, place_of, y + 1});
            for (int x = 0; x < valid.cols; ++x) {
                if (!valid(y, x)) continue;
                Footprint footprint{.source = y * valid.cols + x};
                for (int i = 0; i < 4; ++i) {
                    const cv::Point corner(x + i % 2, y + i / 2);
                    const std::optional<cv::Point3f>& shared = (i < 2 ? above : below).shared_place(corner.x);
                    footprint.include(
                        shared ? *shared
                               : place_of(corner, at_corner(inverse_depth, valid, corner, inverse_depth(y, x), step)));
                }
                if (std::isfinite(footprint.inverse_depth)) footprints.push_back(footprint);
            }
        }
        const std::lock_guard lock(drawing);
        for (const Footprint& footprint : footprints) footprint.draw(warp);
    });
    return warp;
}

DepthMap gathered(const DepthMap& depth, const cv::Mat1i& sources) {
    DepthMap result{cv::Mat1f(sources.size()), sources >= 0, depth.encoding};
    // An integer file needs a number for "missing". Measurements that had it move up by one.
    const bool takes_zero = depth.encoding.is_integer() && !depth.encoding.invalid;
    if (takes_zero) result.encoding.invalid = 0;
    const auto missing = static_cast<float>(result.encoding.invalid.value_or(NAN));
    const cv::Mat1f numbers = depth.stored.isContinuous() ? depth.stored : depth.stored.clone();
    for (int y = 0; y < sources.rows; ++y) {
        for (int x = 0; x < sources.cols; ++x) {
            const int source = sources(y, x);
            const float stored = source < 0 ? missing : numbers[0][source];
            result.stored(y, x) = takes_zero && source >= 0 ? std::max(stored, 1.F) : stored;
        }
    }
    return result;
}

DepthMap registered_depth(const RecordedDepth& recorded, const Camera& colour, const Context& context,
                          cv::Mat1i* sources) {
    const DepthMap& depth = *recorded.map;
    const cv::Matx34d colour_from_depth = motion_between(recorded.camera, colour);
    const std::optional<DistanceLaw> law = known_law(depth.encoding, recorded.camera);
    if (!law && cv::norm(transform(colour_from_depth, {})) > 1e-9)
        throw InputError(
            "the depth camera stands apart from the colour camera, so the depth must give distances; see --depth-kind");
    const cv::Mat1f inverse_depth = law ? cv::Mat1f(1 / distances(depth, *law)) : depth.inverse_depth();
    const cv::Mat1b valid = depth.valid & (inverse_depth < FLT_MAX);

    // Undoing a lens's distortion is slow, so each corner's ray is found once.
    cv::Mat3f rays(depth.size() + cv::Size(1, 1));
    parallel_blocks(rays.rows, 32, {context.stop}, [&](int begin, int end) {
        for (int y = begin; y < end; ++y) {
            for (int x = 0; x < rays.cols; ++x) rays(y, x) = recorded.camera.back_project({x - 0.5, y - 0.5}, 1);
        }
    });
    const auto place_of = [&](cv::Point corner, float inverse) {
        const cv::Vec3d point = transform(colour_from_depth, cv::Vec3d(rays(corner)) / (law ? inverse : 1));
        if (!(point[2] > 0)) return cv::Point3f(NAN, NAN, NAN);
        const cv::Point2d place = colour.project(point);
        return cv::Point3f(cv::Point3d(place.x, place.y, law ? 1 / point[2] : inverse));
    };
    const ValueRange range = robust_range(inverse_depth, valid, 0.02);
    const auto step = static_cast<float>(std::max(range.span(), law ? range.high : 0) / 50);
    const ForwardWarp warp = forward_warp(inverse_depth, valid, step, colour.size, place_of, context);
    if (sources) *sources = warp.sources;
    DepthMap result = gathered(depth, warp.sources);
    if (law && cv::norm(colour_from_depth - cv::Matx34d::eye()) > 1e-9) {
        // The colour camera's axis gives other distances.
        cv::Mat1f changed = result.inverse_depth();
        for (int y = 0; y < changed.rows; ++y) {
            for (int x = 0; x < changed.cols; ++x) {
                if (!result.valid(y, x)) continue;
                const cv::Point from(warp.sources(y, x) % valid.cols, warp.sources(y, x) / valid.cols);
                const cv::Vec3d ray = (rays(from) + rays(from + cv::Point(1, 1))) / 2;
                changed(y, x) =
                    static_cast<float>(law->inverse_depth(transform(colour_from_depth, ray / inverse_depth(from))[2]));
            }
        }
        result = result.with_inverse_depth(changed, result.valid);
    }
    // A disparity is a distance in pixels, and grows with the focal length.
    if (depth.encoding.kind == DepthKind::Disparity) result.encoding.scale *= recorded.camera.fx / colour.fx;
    return result;
}

}  // namespace depthlens
