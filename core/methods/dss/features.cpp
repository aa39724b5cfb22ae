#include "core/methods/dss/features.h"

#include <algorithm>
#include <cmath>

#include "core/base/parallel.h"
#include "core/geometry/bridged_levels.h"
#include "core/methods/dss/dss_kernels.h"
#include "core/methods/dss/pyramid.h"

namespace depthlens {
namespace {

constexpr int side = moment_side;
constexpr int no_bin = no_orientation;
static_assert(no_bin == DssFeatures::orientations);

struct Sums {
    std::array<double, DssFeatures::bands> energy{};
    std::array<double, no_bin + 1> orientation{};
};

/// The orthonormal Tchebichef polynomials as [position][order], by their three-term recurrence.
MomentBlock tchebichef_basis() {
    const auto weight = [](double n) { return n / 2 * std::sqrt((side * side - n * n) / (4 * n * n - 1)); };
    MomentBlock basis{};
    for (int x = 0; x < side; ++x) {
        double before = 0, value = 1 / std::sqrt(side);
        for (int n = 0; n < side; ++n) {
            basis[x][n] = static_cast<float>(value);
            if (n + 1 == side) break;
            const double next = ((x - (side - 1) / 2.0) * value - (n > 0 ? weight(n) * before : 0)) / weight(n + 1);
            before = value;
            value = next;
        }
    }
    return basis;
}

/// Differences are central and halved, and one-sided at the border.
void gradient_row(const cv::Mat1b& image, int y, float* magnitude, int* bins) {
    const int last = image.cols - 1, up = std::max(y - 1, 0), down = std::min(y + 1, image.rows - 1);
    const auto gain = [](int reach) { return reach == 2 ? 0.5F : 1.F; };
    for (const auto& [x, count] : {std::pair(0, 1), {1, last - 1}, {last, 1}}) {
        const int left = std::max(x - 1, 0), right = std::min(x + 1, last);
        gradients_and_orientations(
            {image[y] + left, image[y] + right, image[up] + x, image[down] + x, gain(right - left), gain(down - up)},
            count, magnitude + x, bins + x);
    }
}

/// Eq. 7. Neighbours mostly share a bin, so each has a sum of its own and need not wait for the one before.
void add_orientations(const float* magnitude, const int* bins, int width, Sums& sums) {
    std::array<std::array<float, no_bin + 1>, side> lanes{};
    int x = 0;
    for (; x + side <= width; x += side) {
        for (int i = 0; i < side; ++i) lanes[i][bins[x + i]] += magnitude[x + i];
    }
    for (; x < width; ++x) lanes[0][bins[x]] += magnitude[x];
    for (const auto& lane : lanes) {
        for (int bin = 0; bin < no_bin; ++bin) sums.orientation[bin] += lane[bin];
    }
}

/// Eqs. 3 to 5 for a row of whole blocks. The bands are the orders p + q of 1 to 4, 5 to 9, and 10 to 14.
void add_energies(const cv::Mat1f& strip, const MomentBlock& basis, Sums& sums) {
    const MomentBlock power = moment_powers(strip[0], static_cast<ptrdiff_t>(strip.step1()), strip.cols, basis);
    for (int p = 0; p < side; ++p) {
        for (int q = p == 0 ? 1 : 0; q < side; ++q) sums.energy[(p + q) / 5] += power[p][q];
    }
}

void measure_scale(const cv::Mat1b& image, int scale, DssFeatures& features, cv::Mat1f* gradient,
                   const Context& context) {
    static const MomentBlock basis = tchebichef_basis();
    std::vector<Sums> strips((image.rows + side - 1) / side);
    parallel_blocks(static_cast<int>(strips.size()), 8, context, [&](int begin, int end) {
        cv::Mat1f strip(side, image.cols);
        std::vector<int> bins(image.cols);
        for (int i = begin; i < end; ++i) {
            const int top = i * side, rows = std::min(side, image.rows - top);
            if (gradient) strip = gradient->rowRange(top, top + rows);
            for (int y = 0; y < rows; ++y) {
                gradient_row(image, top + y, strip[y], bins.data());
                add_orientations(strip[y], bins.data(), image.cols, strips[i]);
            }
            if (rows == side) add_energies(strip, basis, strips[i]);
        }
    });
    for (const Sums& sums : strips) {
        for (int band = 0; band < DssFeatures::bands; ++band) features.energy[scale][band] += sums.energy[band];
        for (int bin = 0; bin < no_bin; ++bin) features.orientation[scale][bin] += sums.orientation[bin];
    }
}

}  // namespace

std::vector<double> DssFeatures::values() const {
    std::vector<double> all;
    for (const auto& scale : energy) all.insert(all.end(), scale.begin(), scale.end());
    for (const auto& scale : orientation) all.insert(all.end(), scale.begin(), scale.end());
    return all;
}

cv::Mat1b dss_levels(const DepthMap& depth) {
    return cv::Mat1b(bridged_levels(Levels(depth), depth.valid));
}

DssFeatures dss_features(const cv::Mat1b& levels, const Context& context, cv::Mat1f* gradient) {
    DssFeatures features{.area = static_cast<double>(levels.total())};
    if (gradient) gradient->create(levels.size());
    measure_scale(levels, 0, features, gradient, context.part(0, 0.6));
    cv::Mat1b image = levels;
    for (int scale = 1; scale < DssFeatures::scales; ++scale) {
        image = next_dss_scale(image, {context.stop});
        measure_scale(image, scale, features, nullptr, {context.stop});
    }
    return features;
}

}  // namespace depthlens
