#include <opencv2/imgproc.hpp>

#include "core/base/value_range.h"
#include "core/scenes/chance.h"
#include "core/scenes/faults.h"

namespace depthlens {
namespace {

/// 1 where the picture has no texture, and near 0 where it has much.
cv::Mat1f blankness_of(const Texture& texture) {
    cv::Mat grey;
    cv::cvtColor(texture, grey, cv::COLOR_BGR2GRAY);
    cv::morphologyEx(grey, grey, cv::MORPH_GRADIENT, cv::Mat());
    cv::Mat1f contrast;
    cv::GaussianBlur(cv::Mat1f(cv::min(grey, 40)), contrast, {}, 5);
    return 1 / (1 + contrast.mul(contrast) / 64);
}

}  // namespace

DepthMap network_depth(const Texture& texture, const DepthMap& truth, unsigned seed, const Network& network) {
    cv::RNG random = seeded(seed);
    const cv::Size size = truth.size();
    const cv::Mat1f exact = truth.inverse_depth();
    const ValueRange range = robust_range(exact, truth.valid, 0.02);

    // Gaps close more often than thin things vanish, and neither happens everywhere.
    const cv::Mat disc = cv::getStructuringElement(cv::MORPH_ELLIPSE, {network.detail, network.detail});
    cv::Mat1f values = exact.clone(), coarse;
    for (const auto& [operation, above] : {std::pair(cv::MORPH_OPEN, 0.0), std::pair(cv::MORPH_CLOSE, -0.7)}) {
        cv::morphologyEx(values, coarse, operation, disc);
        coarse.copyTo(values, blotches(size, 40, random) > above);
    }

    const cv::Mat1f blank = blankness_of(texture);
    const cv::Mat1f across = blotches(size, 14, random), down = blotches(size, 14, random);
    cv::Mat2f sources(size);
    for (int y = 0; y < size.height; ++y) {
        for (int x = 0; x < size.width; ++x)
            sources(y, x) =
                cv::Vec2d(x, y) + cv::Vec2d(across(y, x), down(y, x)) * (network.wander * (0.5 + 1.5 * blank(y, x)));
    }
    cv::remap(values.clone(), values, sources, cv::noArray(), cv::INTER_NEAREST, cv::BORDER_REPLICATE);

    // The ramp lies more outside a near thing than inside it.
    cv::dilate(values, coarse, cv::Mat());
    values += (coarse - values) * network.fattening;
    cv::GaussianBlur(values, coarse, {}, 3.5 * network.softness);
    cv::GaussianBlur(values, values, {}, network.softness);
    const cv::Mat1f unsure = cv::min(cv::max(0.3 * blotches(size, 30, random) + blank - 0.2, 0), 1);
    const cv::Mat1f wide = blotches(size, 60, random), fine = blotches(size, 10, random);
    values += unsure.mul(coarse - values) + (wide + 0.3 * fine).mul(0.25 + 2 * blank) * (network.drift * range.span());
    return truth.with_inverse_depth(cv::max(values, range.low / 2), truth.valid);
}

}  // namespace depthlens
