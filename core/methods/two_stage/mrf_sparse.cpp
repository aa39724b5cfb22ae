// Factorising a whole frame takes long and cannot be stopped. So conjugate gradients solve the system, and only its
// ill-conditioned part, the unreliable pixels, is factorised, tile by tile, as their preconditioner.

#include <Eigen/SparseCholesky>

#include <algorithm>
#include <cmath>
#include <vector>

#include "core/base/parallel.h"
#include "core/methods/two_stage/mrf.h"

namespace depthlens {
namespace {

using Matrix = Eigen::SparseMatrix<double>;
using Vector = Eigen::VectorXd;

constexpr int tile_side = 128;
constexpr int most_iterations = 1000;
constexpr double tolerance = 1e-6;  // levels

/// A and b of eq. 11.
struct System {
    Matrix matrix;
    Vector right_side;
};

System system_of(const Mrf& field, const Context& context) {
    const cv::Rect frame({}, field.levels.size());
    System system{Matrix(frame.area(), frame.area()), Vector(frame.area())};
    system.matrix.reserve(Eigen::Index{5} * frame.area());
    for (int i = 0; i < frame.area(); ++i) {
        const cv::Point pixel(i % frame.width, i / frame.width);
        if (pixel.x == 0) context.throw_if_stopped();
        double diagonal = field.reliable(pixel) ? 1 : field.pull;  // eq. 9
        system.right_side[i] = diagonal * field.levels(pixel);
        const auto link = [&](int dx, int dy) {
            const cv::Point other = pixel + cv::Point(dx, dy);
            if (!frame.contains(other) || !field.valid(pixel) || !field.valid(other)) return;
            const double step = field.levels(pixel) - field.levels(other);
            const double exponent = -step * step / (2 * field.variance);
            if (exponent <= Mrf::least_exponent) return;
            const double weight = field.alpha * std::exp(exponent);  // eq. 6 and 8
            system.matrix.insertBack(other.y * frame.width + other.x, i) = -weight;
            diagonal += weight;
        };
        system.matrix.startVec(i);
        link(0, -1);
        link(-1, 0);
        double& entry = system.matrix.insertBack(i, i);  // stays in place: the room is reserved
        link(1, 0);
        link(0, 1);
        entry = diagonal;
    }
    system.matrix.finalize();
    return system;
}

class Preconditioner {
public:
    Preconditioner(const Mrf& field, const Matrix& matrix, const Context& context)
        : diagonal_(matrix.diagonal()),
          across_((field.levels.cols + tile_side - 1) / tile_side),
          tiles_(static_cast<size_t>(across_) * ((field.levels.rows + tile_side - 1) / tile_side)) {
        const cv::Mat1b unreliable = field.valid > field.reliable;
        for (int y = 0; y < unreliable.rows; ++y) {
            for (int x = 0; x < unreliable.cols; ++x) {
                if (unreliable(y, x))
                    tiles_[y / tile_side * across_ + x / tile_side].pixels.push_back(y * unreliable.cols + x);
            }
        }
        parallel_blocks(static_cast<int>(tiles_.size()), 1, context, [&](int i, int) { tiles_[i].factorise(matrix); });
    }

    void apply(const Vector& residual, Vector& result, const Context& context) const {
        result = residual.cwiseQuotient(diagonal_);
        parallel_blocks(static_cast<int>(tiles_.size()), 1, {context.stop}, [&](int i, int) {
            const Tile& tile = tiles_[i];
            if (tile.pixels.empty()) return;
            const Vector solved = tile.factors.solve(Vector(residual(tile.pixels)));
            result(tile.pixels) = solved;
        });
    }

private:
    struct Tile {
        std::vector<int> pixels;  ///< ascending
        Eigen::SimplicialLDLT<Matrix> factors;

        void factorise(const Matrix& matrix) {
            if (pixels.empty()) return;
            Matrix block(std::ssize(pixels), std::ssize(pixels));
            for (int i = 0; i < std::ssize(pixels); ++i) {
                block.startVec(i);
                for (Matrix::InnerIterator entry(matrix, pixels[i]); entry; ++entry) {
                    const auto found = std::lower_bound(pixels.begin() + i, pixels.end(), entry.row());
                    if (found != pixels.end() && *found == entry.row())
                        block.insertBack(found - pixels.begin(), i) = entry.value();
                }
            }
            block.finalize();
            factors.compute(block);
        }
    };

    Vector diagonal_;
    int across_;
    std::vector<Tile> tiles_;
};

}  // namespace

cv::Mat1f solve_sparse(const Mrf& field, const Context& context) {
    const System system = system_of(field, context);
    const Preconditioner preconditioner(field, system.matrix, context.part(0.1, 0.3));

    cv::Mat1d levels;
    field.levels.convertTo(levels, CV_64F);
    Eigen::Map<Vector> solution(levels[0], system.right_side.size());
    Vector residual = system.right_side - system.matrix * solution;
    Vector direction = Vector::Zero(residual.size());
    Vector correction, image;
    double last_energy = 1, done = 0;
    for (int iteration = 0; iteration < most_iterations; ++iteration) {
        preconditioner.apply(residual, correction, context);
        const double error = correction.lpNorm<Eigen::Infinity>();
        if (error < tolerance) break;
        done = std::max(done, std::log(error) / std::log(tolerance));
        context.report(0.3 + 0.7 * done);

        const double energy = residual.dot(correction);
        direction = correction + energy / last_energy * direction;
        image.noalias() = system.matrix.transpose() * direction;  // symmetric, and faster this way round
        const double length = energy / direction.dot(image);
        solution += length * direction;
        residual -= length * image;
        last_energy = energy;
    }
    cv::Mat1f result;
    levels.convertTo(result, CV_32F);
    return result;
}

}  // namespace depthlens
