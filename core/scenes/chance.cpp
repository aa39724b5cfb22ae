#include "core/scenes/chance.h"

#include <opencv2/imgproc.hpp>

namespace depthlens {

cv::Vec3f random_vector(cv::RNG& random, float low, float high) {
    return {random.uniform(low, high), random.uniform(low, high), random.uniform(low, high)};
}

Colour random_colour(cv::RNG& random) {
    const float lightness = random.uniform(0.15F, 0.85F);
    const float saturation = random.uniform(0.03F, 0.35F);
    Colour shown = cv::Vec3f::all(lightness) + random_vector(random, -saturation, saturation);
    for (float& channel : shown.val) channel = std::clamp(channel, 0.04F, 0.97F);
    return shown.mul(shown);
}

Material random_material(cv::RNG& random, Pattern last) {
    const bool plain = random.uniform(0, 3) == 0;
    const Colour base = random_colour(random);
    const float contrast = random.uniform(0.1F, 1.F);
    return {.base = base,
            .pattern = plain ? Pattern::Plain : static_cast<Pattern>(random.uniform(1, static_cast<int>(last) + 1)),
            .accent = base + (random_colour(random) - base) * contrast,
            .trim = random_colour(random),
            .period = random.uniform(0.05F, 0.45F),
            .gloss = std::max(0.F, random.uniform(-0.6F, 0.6F)),
            .grain = random.uniform(0.05F, 0.3F)};
}

cv::Mat1f blotches(cv::Size size, int blotch, cv::RNG& random) {
    cv::Mat1f coarse(size.height / blotch + 1, size.width / blotch + 1), fine;
    random.fill(coarse, cv::RNG::NORMAL, 0, 1.15);  // interpolation takes the excess away
    cv::resize(coarse, fine, size, 0, 0, cv::INTER_CUBIC);
    return fine;
}

}  // namespace depthlens
