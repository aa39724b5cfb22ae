#pragma once

#include <opencv2/core.hpp>

#include <array>
#include <span>
#include <vector>

// Non-linear depth representation: chapter 5 of Stankiewicz's thesis. A level runs from 0 (far) to 255 (near), and
// the sample is what the codec gets in its place.

namespace depthlens {

/// H.264's deviations of the inner nodes from the diagonal.
using Deviations = std::vector<int>;
using LevelTable = std::array<uchar, 256>;

inline constexpr int usual_deviations = 7, most_deviations = 63;

/// Throws InputError unless they are whole numbers, and not too many.
Deviations deviations_from(std::span<const double> numbers);

/// Node `k`, of 0 to size + 1, as (sample, level).
cv::Point node_of(const Deviations& deviations, int k);

/// The deviations that node `k` can have while it stays strictly between its neighbours, both ends included.
std::pair<int, int> room_of_node(const Deviations& deviations, int k);

/// H.264's integer table from sample to level. Throws InputError unless the nodes' samples increase.
LevelTable decode_table(const Deviations& deviations);

/// The table from level to sample. Throws InputError unless the nodes' levels increase.
LevelTable encode_table(const Deviations& deviations);

enum class DepthLaw { Linear, Exponential, Power, Vector };

struct DepthCurve {
    DepthLaw law = DepthLaw::Linear;
    double parameter = 1;   ///< alpha of the exponential law, or gamma of the power law
    Deviations deviations;  ///< of the vector

    /// Both on the scale of 0 to 255, without rounding.
    double sample_of(double level) const;
    double level_of(double sample) const;

    /// CV_8U, or CV_16U for 10 bits. At 8 bits a vector uses its integer tables. Throws InputError as they do.
    cv::Mat samples_of(const cv::Mat1f& levels, int bits) const;
    cv::Mat1f levels_of(const cv::Mat& samples) const;
};

/// The vector of `count` nodes that lies nearest to the curve and that both tables accept.
Deviations fit_deviations(const DepthCurve& curve, int count);

/// Section 5.2 has 1.3 for small QPs and 1.6 for large ones, and does not say where they part.
constexpr double thesis_gamma(int qp) {
    return qp < 34 ? 1.3 : 1.6;
}

/// Eq. 75: where most of the scene is far, the coarser steps there cost more than the finer ones gain.
inline constexpr double least_mean_level = 100;

}  // namespace depthlens
