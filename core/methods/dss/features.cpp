#include "core/methods/dss/features.h"

#include <algorithm>
#include <cmath>
#include <cstring>

#include "core/base/parallel.h"
#include "core/base/vectorised.h"
#include "core/geometry/bridged_levels.h"
#include "core/methods/dss/pyramid.h"

namespace depthlens {
namespace {

constexpr int side = 8;  // of a block
constexpr int no_bin = DssFeatures::orientations;

using Block = std::array<std::array<float, side>, side>;
using BlockRow = float __attribute__((vector_size(side * sizeof(float))));

struct Sums {
    std::array<double, DssFeatures::bands> energy{};
    std::array<double, no_bin + 1> orientation{};
};

/// The orthonormal Tchebichef polynomials as [position][order], by their three-term recurrence.
Block tchebichef_basis() {
    const auto weight = [](double n) { return n / 2 * std::sqrt((side * side - n * n) / (4 * n * n - 1)); };
    Block basis{};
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

/// Eq. 6 without the arctangent: the squared tangents of 30 and 60 degrees are 1/3 and 3. 180 degrees is in no bin.
inline int bin_of(float gx, float gy) {
    const int steepness = (3 * gy * gy > gx * gx ? 1 : 0) + (gy * gy > 3 * gx * gx ? 1 : 0);
    const int leftward = gy > 0 ? 11 - steepness : no_bin;
    const int from_zero = gx > 0 ? 6 + steepness : leftward;
    const int below_zero = gx < 0 ? steepness : 5 - steepness;
    return gy < 0 ? below_zero : from_zero;
}

/// Eqs. 1, 2 and 6 for a row. Differences are central and halved, and one-sided at the border.
DEPTHLENS_VECTORISED void gradient_row(const cv::Mat1b& image, int y, float* __restrict magnitude,
                                       int* __restrict bins) {
    const int last = image.cols - 1, up = std::max(y - 1, 0), down = std::min(y + 1, image.rows - 1);
    const uchar *above = image[up], *row = image[y], *below = image[down];
    const float vertical = down - up == 2 ? 0.5F : 1.F;
    for (int x = 1; x < last; ++x) {
        const float gx = 0.5F * static_cast<float>(row[x + 1] - row[x - 1]);
        const float gy = vertical * static_cast<float>(below[x] - above[x]);
        magnitude[x] = std::sqrt(gx * gx + gy * gy);
        bins[x] = bin_of(gx, gy);
    }
    for (const int x : {0, last}) {
        const auto gx = static_cast<float>(row[std::min(x + 1, last)] - row[std::max(x - 1, 0)]);
        const float gy = vertical * static_cast<float>(below[x] - above[x]);
        magnitude[x] = std::sqrt(gx * gx + gy * gy);
        bins[x] = bin_of(gx, gy);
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
DEPTHLENS_VECTORISED void add_energies(const cv::Mat1f& strip, const Block& basis, Sums& sums) {
    BlockRow polynomials[side], power[side] = {};
    std::memcpy(polynomials, basis.data(), sizeof polynomials);
    for (int left = 0; left + side <= strip.cols; left += side) {
        BlockRow across[side] = {};
        for (int y = 0; y < side; ++y) {
            const float* row = strip[y] + left;
            for (int x = 0; x < side; ++x) across[y] += row[x] * polynomials[x];
        }
        for (int p = 0; p < side; ++p) {
            BlockRow moments = {};
            for (int y = 0; y < side; ++y) moments += basis[y][p] * across[y];
            power[p] += moments * moments;
        }
    }
    for (int p = 0; p < side; ++p) {
        for (int q = p == 0 ? 1 : 0; q < side; ++q) sums.energy[(p + q) / 5] += power[p][q];
    }
}

void measure_scale(const cv::Mat1b& image, int scale, DssFeatures& features, cv::Mat1f* gradient,
                   const Context& context) {
    static const Block basis = tchebichef_basis();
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
