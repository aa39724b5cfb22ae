#include "core/methods/alignment/motion_search.h"

#include <algorithm>
#include <cstdint>

#include "core/base/parallel.h"

namespace depthlens {
namespace {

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

/// The agreement at every whole shift.
class ShiftTable {
public:
    explicit ShiftTable(PooledEdges edges)
        : edges_(edges),
          size_(edges[0].evidence->size()),
          reach_(std::max(size_.width, size_.height) / 8),
          columns_((2 * reach_ + window_width) / window_width * window_width) {
        double strongest = 1e-6;
        for (const auto& [steps, evidence] : edges) {
            for (int direction = 0; direction < EdgeEvidence::directions; ++direction)
                strongest = std::max(strongest, cv::norm(evidence->plane(direction), cv::NORM_INF));
        }
        // A little under the whole range, for what rounding adds.
        constexpr double full_scale = 28000;
        for (const EdgeLevel& level : edges) {
            for (int direction = 0; direction < EdgeEvidence::directions; ++direction) {
                cv::Mat1s plane;
                level.evidence->plane(direction).convertTo(plane, CV_16S, full_scale / strongest);
                cv::copyMakeBorder(plane, padded_.emplace_back(), 2 * reach_, 2 * reach_, 2 * reach_, reach_ + columns_,
                                   cv::BORDER_CONSTANT);
            }
        }
    }

    std::vector<Peak> peaks(const EdgeFit& shape) const {
        cv::Mat1s sums = sums_for(shape).colRange(0, 2 * reach_ + 1);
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
    cv::Mat1s sums_for(const EdgeFit& shape) const {
        const cv::Rect reachable({}, size_ + cv::Size(2 * reach_, 2 * reach_));
        const auto per_weight = static_cast<float>(INT16_MAX / weight_of(edges_));
        std::vector<EvidenceWindow> windows;
        for (size_t frame = 0; frame < edges_.size(); ++frame) {
            const StepColumns& steps = *edges_[frame].steps;
            std::vector<int32_t> columns(steps.x.size()), rows(columns.size());
            place_steps(steps, placement_of(shape, size_), columns.data(), rows.data());
            for (size_t i = 0; i < columns.size(); ++i) {
                const cv::Point corner(columns[i] + reach_, rows[i] + reach_);
                if (steps.weight[i] > 0 && reachable.contains(corner))
                    windows.push_back({&padded_[frame * EdgeEvidence::directions + steps.direction[i]](corner),
                                       cv::saturate_cast<int16_t>(per_weight * steps.weight[i])});
            }
        }
        cv::Mat1s sums = cv::Mat1s::zeros(2 * reach_ + 1, columns_);
        add_windows(windows, padded_[0].cols, sums.rows, sums.cols, sums[0]);
        return sums;
    }

    PooledEdges edges_;
    cv::Size size_;
    int reach_, columns_;

    std::vector<cv::Mat1s> padded_;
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
