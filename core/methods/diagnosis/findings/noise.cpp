#include <fmt/format.h>
#include <opencv2/imgproc.hpp>

#include <algorithm>
#include <array>
#include <numeric>

#include "core/methods/diagnosis/examination.h"

namespace depthlens {
namespace {

constexpr int side = 8;  // pixels

struct Block {
    cv::Rect area;
    double roughness = 0;  ///< the standard deviation round the best plane, in tolerances
    double busyness = 0;   ///< that of the colour
};

using Square = std::array<float, size_t{side} * side>;

template <class Number>
Square square_of(const cv::Mat_<Number>& picture, cv::Point corner) {
    Square values;
    for (int y = 0; y < side; ++y) std::copy_n(&picture(corner.y + y, corner.x), side, &values[size_t{side} * y]);
    return values;
}

double deviation_from_plane(const Square& values) {
    constexpr double count = side * side, middle = (side - 1) / 2.0, spread = count * (side * side - 1) / 12;
    // Column by column, which goes in vectors.
    std::array<float, side> sums{}, squares{}, downwards{};
    for (int y = 0; y < side; ++y) {
        for (int x = 0; x < side; ++x) {
            const float value = values[y * side + x] - values[0];
            sums[x] += value;
            squares[x] += value * value;
            downwards[x] += value * static_cast<float>(y - middle);
        }
    }
    const auto total = [](const auto& parts) { return std::accumulate(parts.begin(), parts.end(), 0.0); };
    double along_x = 0;
    for (int x = 0; x < side; ++x) along_x += sums[x] * (x - middle);
    const double sum = total(sums), along_y = total(downwards);
    return std::sqrt(
        std::max(0.0, total(squares) - sum * sum / count - (along_x * along_x + along_y * along_y) / spread) /
        (count - 3));
}

/// The median of the 5x5 pixels round one, if it is `reach` or more from that, and else its own value.
float tamed(const cv::Mat1f& map, cv::Point pixel, float reach) {
    const float own = map(pixel);
    const cv::Point corner(std::clamp(pixel.x - 2, 0, map.cols - 5), std::clamp(pixel.y - 2, 0, map.rows - 5));
    std::array<float, 25> round;
    for (int y = 0; y < 5; ++y) std::copy_n(&map(corner.y + y, corner.x), 5, &round[size_t{5} * y]);
    if (std::ranges::count_if(round, [&](float value) { return std::abs(value - own) >= reach; }) <= 12) return own;
    std::ranges::nth_element(round, round.begin() + 12);
    return std::abs(round[12] - own) >= reach ? round[12] : own;
}

/// Those without a hole.
std::vector<Block> blocks_of(const Examination& examined) {
    cv::Mat1b luma = cv::Mat1b::zeros(examined.size());
    if (!examined.texture.empty()) cv::cvtColor(examined.texture, luma, cv::COLOR_BGR2GRAY);
    const cv::Mat1f& map = examined.inverse_depth;

    std::vector<Block> blocks;
    for (int y = 0; y + side <= luma.rows; y += side) {
        for (int x = 0; x + side <= luma.cols; x += side) {
            const cv::Point corner(x, y);
            if (std::ranges::count(square_of(examined.depth.valid, corner), 0) > 0) continue;
            Square values = square_of(map, corner);
            const Square tolerances = square_of(examined.tolerance, corner);
            const double tolerance = std::accumulate(tolerances.begin(), tolerances.end(), 0.0) / (side * side);
            double roughness = deviation_from_plane(values) / tolerance;
            // Wild pixels are outliers, and not noise. A single one makes a block this rough.
            if (roughness > 0.4) {
                for (int i = 0; i < side * side; ++i)
                    values[i] = tamed(map, corner + cv::Point(i % side, i / side), 5 * tolerances[i]);
                roughness = deviation_from_plane(values) / tolerance;
            }
            blocks.push_back(
                {{corner, cv::Size(side, side)}, roughness, deviation_from_plane(square_of(luma, corner))});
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
    for (const Block& block : blocks) {
        if (block.roughness < sigma || block.roughness >= 4 * sigma) continue;
        for (int y = 0; y < side; ++y) std::fill_n(&where(block.area.y + y, block.area.x), side, 255);
    }
    const double wrong = std::erfc(1 / (std::sqrt(2.0) * sigma + 1e-9));
    const double share_of_span =
        sigma * cv::mean(examined.rough.tolerance, examined.rough.depth.valid)[0] / examined.span.span();
    return {Finding{.kind = FindingKind::Noise,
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
            cv::Mat1f(examined.rough.size(), static_cast<float>(wrong)),
            // Its tails are islands.
            {{FindingKind::Outliers, 0.01 * sigma}}};
}

}  // namespace depthlens
