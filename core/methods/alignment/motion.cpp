#include "core/methods/alignment/motion.h"

#include "core/geometry/registration.h"

namespace depthlens {

cv::Point2d DepthMotion::moved(cv::Point2d place, double inverse_depth, cv::Size size) const {
    const cv::Point2d centre((size.width - 1) / 2.0, (size.height - 1) / 2.0), from_centre = place - centre;
    const cv::Point2d turned = from_centre + turn * cv::Point2d(-from_centre.y, from_centre.x);
    return centre + scale * turned + size.width * (shift + parallax * proximity(inverse_depth));
}

double DepthMotion::mean_length(const DepthMap& depth) const {
    const int stride = std::max(1, depth.size().width / 100);
    double sum = 0, count = 0;
    for (int y = 0; y < depth.size().height; y += stride) {
        for (int x = 0; x < depth.size().width; x += stride) {
            if (!depth.valid(y, x)) continue;
            const cv::Point2d place(x, y);
            sum += cv::norm(moved(place, depth.inverse_depth_at({x, y}), depth.size()) - place);
            ++count;
        }
    }
    return count > 0 ? sum / count : 0;
}

ValueRange inverse_depth_span(const DepthMap& depth) {
    ValueRange span = robust_range(depth.inverse_depth(), depth.valid, 0.02);
    if (!(span.span() > 0)) span.high = span.low + std::max(std::abs(span.low), 1.0);
    return span;
}

DepthMap moved_depth(const DepthMap& depth, const DepthMotion& motion, const Context& context) {
    if (motion.is_identity()) return depth;
    const auto place_of = [&](cv::Point corner, float inverse_depth) {
        const cv::Point2d place =
            motion.moved(cv::Point2d(corner) - cv::Point2d(0.5, 0.5), inverse_depth, depth.size());
        return cv::Point3f(cv::Point3d(place.x, place.y, inverse_depth));
    };
    const cv::Mat1f inverse_depth = depth.inverse_depth();
    const auto step = static_cast<float>(motion.inverse_depths.span() / 50);
    return gathered(depth, forward_warp(inverse_depth, depth.valid, step, depth.size(), place_of, context).sources);
}

DepthMap flipped(const DepthMap& depth, Flip flip) {
    if (flip == Flip::None) return depth;
    const int axis = flip == Flip::UpsideDown ? 0 : (flip == Flip::Mirrored ? 1 : -1);
    DepthMap result{.encoding = depth.encoding};
    cv::flip(depth.stored, result.stored, axis);
    cv::flip(depth.valid, result.valid, axis);
    return result;
}

}  // namespace depthlens
