#include <fmt/format.h>
#include <opencv2/imgproc.hpp>

#include "core/methods/diagnosis/examination.h"

namespace depthlens {
namespace {

constexpr int side = 8;  // pixels

struct Block {
    cv::Rect area;
    double roughness = 0;  ///< the standard deviation round the best plane, in tolerances
    double busyness = 0;   ///< that of the colour
};

double deviation_from_plane(const cv::Mat1f& values) {
    constexpr double count = side * side, middle = (side - 1) / 2.0, spread = count * (side * side - 1) / 12;
    double sum = 0, squares = 0, along_x = 0, along_y = 0;
    for (int y = 0; y < side; ++y) {
        for (int x = 0; x < side; ++x) {
            const double value = values(y, x) - values(0, 0);
            sum += value;
            squares += value * value;
            along_x += value * (x - middle);
            along_y += value * (y - middle);
        }
    }
    return std::sqrt(std::max(0.0, squares - sum * sum / count - (along_x * along_x + along_y * along_y) / spread) /
                     (count - 3));
}

/// Those without a hole.
std::vector<Block> blocks_of(const Examination& examined) {
    cv::Mat1b luma = cv::Mat1b::zeros(examined.size());
    if (!examined.texture.empty()) cv::cvtColor(examined.texture, luma, cv::COLOR_BGR2GRAY);
    const cv::Mat1f levels = luma;
    // Wild pixels are outliers, and not noise.
    cv::Mat1f values;
    cv::medianBlur(examined.inverse_depth, values, 5);
    examined.inverse_depth.copyTo(values, cv::abs(examined.inverse_depth - values) < 5 * examined.tolerance);
    std::vector<Block> blocks;
    for (int y = 0; y + side <= luma.rows; y += side) {
        for (int x = 0; x + side <= luma.cols; x += side) {
            const cv::Rect area(x, y, side, side);
            if (cv::countNonZero(examined.depth.valid(area)) < area.area()) continue;
            blocks.push_back({area, deviation_from_plane(values(area)) / cv::mean(examined.tolerance(area))[0],
                              deviation_from_plane(levels(area))});
        }
    }
    return blocks;
}

}  // namespace

Measurement measure_noise(const Examination& examined) {
    std::vector<Block> blocks = blocks_of(examined);
    if (blocks.size() < 20) return {};
    // Leaves and gravel are rough too, but they show in the colour. So the plainer half of the picture is measured.
    std::ranges::stable_sort(blocks, {}, &Block::busyness);
    std::vector<Block> plain(blocks.begin(),
                             examined.texture.empty() ? blocks.end() : blocks.begin() + std::ssize(blocks) / 2);
    const auto typical = plain.begin() + std::ssize(plain) / 3;
    std::ranges::nth_element(plain, typical, {}, &Block::roughness);
    const double sigma = typical->roughness;

    cv::Mat1b where = cv::Mat1b::zeros(examined.size());
    for (const Block& block : blocks)
        where(block.area) = block.roughness >= sigma && block.roughness < 4 * sigma ? 255 : 0;
    const double wrong = std::erfc(1 / (std::sqrt(2.0) * sigma + 1e-9));
    const double share_of_span = sigma * cv::mean(examined.tolerance, examined.depth.valid)[0] / examined.span.span();
    return {{.kind = FindingKind::Noise,
             .severity = severity_of(sigma, 0.2, 0.4),
             .size = sigma,
             .unit = "tolerances",
             .sentence = fmt::format("Smooth surfaces are rough by {}.", examined.amount_text(sigma)),
             .cause = "The sensor or the matcher is noisy; the light may be weak, or the surfaces plain or far.",
             .remedy = {"Smooth within each surface, or average several frames.",
                        "Smooth",
                        "smooth",
                        {{"least-step", 400 * share_of_span}}},
             .where = where,
             .gravity = wrong + sigma / 2},
            cv::Mat1f(examined.size(), static_cast<float>(wrong)),
            // Its tails are islands.
            {{FindingKind::Outliers, 0.01 * sigma}}};
}

}  // namespace depthlens
