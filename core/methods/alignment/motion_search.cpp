#include "core/methods/alignment/motion_search.h"

#include <algorithm>

#include "core/base/parallel.h"
#include "core/base/vectorised.h"

namespace depthlens {
namespace {

constexpr int chunk = 16;  // shifts along a row that are summed at once

struct Peak {
    double height = 0;  ///< in standard deviations over the shifts
    EdgeFit fit;
};

/// Everything but the shift, so closely spaced that no step is much more than a pixel from one of them.
std::vector<EdgeFit> shapes_to_try(ValueRange span, SearchRange range, cv::Size size) {
    const double step = 3.0 / std::max(size.width, size.height);
    const auto [least, most] = range == SearchRange::Near ? std::pair(0.94, 1.06) : std::pair(0.6, 1.62);
    std::vector<EdgeFit> shapes;
    for (int i = cvCeil(std::log(least) / step); i <= std::log(most) / step; ++i) {
        const DepthMotion scaled{.scale = std::exp(i * step), .inverse_depths = span};
        shapes.push_back({scaled});
        shapes.push_back({scaled, 1.5 / size.width});
        for (const int side : {-1, 1}) {
            for (const double turn : {0.02, 0.04}) shapes.emplace_back(EdgeFit{scaled}).motion.turn = side * turn;
            // Cameras mostly stand side by side.
            for (const cv::Point2d parallax : {cv::Point2d(0.018, 0), {0.04, 0}, {0, 0.025}})
                shapes.emplace_back(EdgeFit{scaled}).motion.parallax = side * parallax;
        }
    }
    return shapes;
}

DEPTHLENS_VECTORISED void add_window(const float* values, size_t stride, float weight, int rows, int columns,
                                     float* __restrict sums) {
    for (int y = 0; y < rows; ++y, values += stride) {
        for (int x = 0; x < columns; x += chunk, sums += chunk) {
            for (int i = 0; i < chunk; ++i) sums[i] += weight * values[x + i];
        }
    }
}

/// The agreement at every whole shift.
class ShiftTable {
public:
    explicit ShiftTable(PooledEdges edges)
        : edges_(edges),
          size_(edges[0].evidence->size()),
          reach_(std::max(size_.width, size_.height) / 8),
          columns_((2 * reach_ + chunk) / chunk * chunk) {
        for (const EdgeLevel& level : edges) {
            std::vector<uchar>& directions = directions_.emplace_back();
            for (const DepthStep& step : *level.steps) directions.push_back(EdgeEvidence::direction_of(step.normal));
            for (int direction = 0; direction < EdgeEvidence::directions; ++direction)
                cv::copyMakeBorder(level.evidence->plane(direction), padded_.emplace_back(), 2 * reach_, 2 * reach_,
                                   2 * reach_, reach_ + columns_, cv::BORDER_CONSTANT);
        }
    }

    std::vector<Peak> peaks(const EdgeFit& shape) const {
        cv::Mat1f sums = sums_for(shape).colRange(0, 2 * reach_ + 1);
        cv::Scalar mean, deviation;
        cv::meanStdDev(sums, mean, deviation);
        std::vector<Peak> found;
        while (deviation[0] > 0 && found.size() < 2) {
            double most = 0;
            cv::Point at;
            cv::minMaxLoc(sums, nullptr, &most, nullptr, &at);
            found.push_back({(most - mean[0]) / deviation[0], shape});
            found.back().fit.motion.shift = cv::Point2d(at.x - reach_, at.y - reach_) / size_.width;
            sums(cv::Rect(at.x - 2, at.y - 2, 5, 5) & cv::Rect({}, sums.size())) = mean[0];
        }
        return found;
    }

private:
    cv::Mat1f sums_for(const EdgeFit& shape) const {
        cv::Mat1f sums = cv::Mat1f::zeros(2 * reach_ + 1, columns_);
        const cv::Rect reachable({}, size_ + cv::Size(2 * reach_, 2 * reach_));
        for (size_t frame = 0; frame < edges_.size(); ++frame) {
            const std::vector<DepthStep>& steps = *edges_[frame].steps;
            for (size_t i = 0; i < steps.size(); ++i) {
                const cv::Point corner = cv::Point(shape.place_of(steps[i], size_)) + cv::Point(reach_, reach_);
                const cv::Mat1f& plane = padded_[frame * EdgeEvidence::directions + directions_[frame][i]];
                if (reachable.contains(corner))
                    add_window(&plane(corner), plane.step1(), steps[i].weight, sums.rows, columns_, sums[0]);
            }
        }
        return sums;
    }

    PooledEdges edges_;
    cv::Size size_;
    int reach_, columns_;
    std::vector<cv::Mat1f> padded_;
    std::vector<std::vector<uchar>> directions_;
};

}  // namespace

std::vector<EdgeFit> search_motions(PooledEdges edges, ValueRange span, SearchRange range, size_t count,
                                    const Context& context) {
    const cv::Size size = edges[0].evidence->size();
    const ShiftTable table(edges);
    const std::vector<EdgeFit> shapes = shapes_to_try(span, range, size);
    std::vector<std::vector<Peak>> found(shapes.size());
    parallel_blocks(static_cast<int>(shapes.size()), 4, context, [&](int begin, int end) {
        for (int i = begin; i < end; ++i) found[i] = table.peaks(shapes[i]);
    });
    std::vector<Peak> peaks;
    for (const std::vector<Peak>& some : found) peaks.insert(peaks.end(), some.begin(), some.end());
    std::ranges::stable_sort(peaks, std::greater(), &Peak::height);

    std::vector<EdgeFit> fits;
    for (const Peak& peak : peaks) {
        const auto is_alike = [&](const EdgeFit& kept) {
            const DepthMotion &a = kept.motion, &b = peak.fit.motion;
            return (cv::norm(a.shift - b.shift) +
                    (std::abs(a.scale - b.scale) + std::abs(a.turn - b.turn) + cv::norm(a.parallax - b.parallax)) / 4) *
                       size.width <
                   2;
        };
        if (fits.size() < count && std::ranges::none_of(fits, is_alike)) fits.push_back(peak.fit);
    }
    return fits;
}

}  // namespace depthlens
