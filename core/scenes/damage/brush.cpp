#include "core/scenes/damage/brush.h"

#include <opencv2/imgproc.hpp>

#include <cfloat>

#include "core/base/error.h"

namespace depthlens {
namespace {

cv::Mat1b covered_by(const Stroke& stroke, cv::Size size) {
    cv::Mat1b covered = cv::Mat1b::zeros(size);
    for (size_t i = 0; i < stroke.path.size(); ++i)
        cv::line(covered, stroke.path[i > 0 ? i - 1 : 0], stroke.path[i], 255, 2 * stroke.brush.radius);
    return covered;
}

/// The path in steps that are short beside the brush, so that it drags and does not tear.
std::vector<cv::Point2f> small_steps(const Stroke& stroke) {
    std::vector<cv::Point2f> places{stroke.path.front()};
    for (const cv::Point2f to : stroke.path) {
        const cv::Point2f from = places.back();
        const int count = cvCeil(cv::norm(to - from) / std::max(1.0, stroke.brush.radius / 4.0));
        for (int i = 1; i <= count; ++i) places.push_back(from + (to - from) * i / count);
    }
    return places;
}

/// Where the pixel that the stroke brings to `place` comes from.
cv::Point2f pushed_from(cv::Point2f place, const std::vector<cv::Point2f>& steps, float radius) {
    for (size_t i = steps.size() - 1; i > 0; --i) {
        const cv::Point2f offset = place - steps[i];
        const float outward = offset.dot(offset) / (radius * radius);
        if (outward < 1) place -= (steps[i] - steps[i - 1]) * (1 - outward) * (1 - outward);
    }
    return place;
}

void push(cv::Mat1f& inverse_depth, const Stroke& stroke, const cv::Mat1b& covered, const Context& context) {
    const std::vector<cv::Point2f> steps = small_steps(stroke);
    const cv::Mat1f before = inverse_depth.clone();
    for (int y = 0; y < before.rows; ++y) {
        context.throw_if_stopped();
        for (int x = 0; x < before.cols; ++x) {
            if (!covered(y, x)) continue;
            const cv::Point from = pushed_from(cv::Point(x, y), steps, static_cast<float>(stroke.brush.radius));
            inverse_depth(y, x) =
                before(std::clamp(from.y, 0, before.rows - 1), std::clamp(from.x, 0, before.cols - 1));
        }
    }
}

void fatten(cv::Mat1f& inverse_depth, const Stroke& stroke, const cv::Mat1b& covered) {
    const int side = 2 * std::max(1, stroke.brush.radius / 3) + 1;
    const cv::Rect area = cv::boundingRect(covered);
    if (area.empty()) return;
    cv::Mat1f grown;
    cv::dilate(inverse_depth(area), grown, cv::Mat1b::ones(side, side));
    grown.copyTo(inverse_depth(area), covered(area));
}

}  // namespace

std::vector<double> numbers_of(std::span<const Stroke> strokes) {
    std::vector<double> numbers;
    for (const auto& [brush, path] : strokes) {
        numbers.insert(numbers.end(),
                       {static_cast<double>(brush.tool), 1.0 * brush.radius, static_cast<double>(path.size())});
        for (const cv::Point& point : path) numbers.insert(numbers.end(), {1.0 * point.x, 1.0 * point.y});
    }
    return numbers;
}

std::vector<Stroke> strokes_from(std::span<const double> numbers) {
    const auto next = [&](int low, int high) {
        if (numbers.empty() || !(numbers[0] >= low && numbers[0] <= high))
            throw InputError("the brush's strokes are damaged; clear them");
        return static_cast<int>(std::exchange(numbers, numbers.subspan(1))[0]);
    };
    constexpr int far_away = 1 << 15;
    std::vector<Stroke> strokes;
    while (!numbers.empty()) {
        Stroke& stroke = strokes.emplace_back(Stroke{{static_cast<BrushTool>(next(0, 2)), next(1, largest_brush)}});
        for (int left = next(1, INT_MAX); left > 0; --left)
            stroke.path.push_back({next(-far_away, far_away), next(-far_away, far_away)});
    }
    return strokes;
}

DepthMap painted(const DepthMap& depth, std::span<const Stroke> strokes, const Context& context) {
    constexpr float hole = -FLT_MAX;  // farther than anything, so that fattening does not spread it
    cv::Mat1f inverse_depth = depth.inverse_depth();
    inverse_depth.setTo(hole, ~depth.valid);
    for (const Stroke& stroke : strokes) {
        context.throw_if_stopped();
        const cv::Mat1b covered = covered_by(stroke, depth.size());
        if (stroke.brush.tool == BrushTool::Push) push(inverse_depth, stroke, covered, context);
        if (stroke.brush.tool == BrushTool::Fatten) fatten(inverse_depth, stroke, covered);
        if (stroke.brush.tool == BrushTool::Punch) inverse_depth.setTo(hole, covered);
    }
    return depth.with_inverse_depth(inverse_depth, inverse_depth > hole);
}

}  // namespace depthlens
