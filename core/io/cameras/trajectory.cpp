#include "core/io/cameras/trajectory.h"

#include <fmt/format.h>
#include <opencv2/core/quaternion.hpp>

#include <array>

#include "core/base/error.h"
#include "core/base/text.h"

namespace depthlens {
namespace {

std::optional<std::array<double, 8>> eight_numbers(std::string_view line) {
    constexpr std::string_view separators = " \t,";
    std::array<double, 8> numbers{};
    for (double& number : numbers) {
        const size_t end = std::min(line.find_first_of(separators), line.size());
        const std::optional<double> read = parse_number(line.substr(0, end));
        if (!read || !std::isfinite(*read)) return std::nullopt;
        number = *read;
        line.remove_prefix(std::min(line.find_first_not_of(separators, end), line.size()));
    }
    return line.empty() ? std::optional(numbers) : std::nullopt;
}

}  // namespace

Trajectory::Trajectory(const Path& path) {
    const std::string text = read_text(path);
    int line_number = 0;
    for (const std::string_view whole : lines_of(text)) {
        ++line_number;
        const std::string_view line = trimmed(whole.substr(0, whole.find('#')));
        if (line.empty()) continue;
        const auto numbers = eight_numbers(line);
        if (!numbers)
            throw InputError(
                path, fmt::format("line {} is not the eight numbers time, tx, ty, tz, qx, qy, qz, qw", line_number));
        const auto [seconds, tx, ty, tz, qx, qy, qz, qw] = *numbers;
        const cv::Vec4d turn(qw, qx, qy, qz);
        if (std::abs(cv::norm(turn) - 1) > 0.05)
            throw InputError(path, fmt::format("line {} does not end in a quaternion of length 1", line_number));
        poses_.push_back({seconds, {tx, ty, tz}, cv::normalize(turn)});
    }
    if (poses_.empty()) throw InputError(path, "this trajectory has no poses");
    std::ranges::stable_sort(poses_, {}, &Pose::seconds);
}

std::optional<cv::Matx34d> Trajectory::at(double seconds) const {
    constexpr double same_instant = 0.002, longest_gap = 0.15;
    const auto after = std::ranges::lower_bound(poses_, seconds - same_instant, {}, &Pose::seconds);
    if (after == poses_.end()) return std::nullopt;
    if (after->seconds <= seconds + same_instant) return after->camera_from_world();
    if (after == poses_.begin() || after->seconds - after[-1].seconds > longest_gap) return std::nullopt;
    const Pose& before = after[-1];
    const double share = (seconds - before.seconds) / (after->seconds - before.seconds);
    // A quaternion and its negative are one turn.
    const cv::Vec4d turn = before.turn.dot(after->turn) < 0 ? -after->turn : after->turn;
    return Pose{seconds, before.position + share * (after->position - before.position),
                cv::normalize(before.turn + share * (turn - before.turn))}
        .camera_from_world();
}

std::optional<cv::Matx34d> Trajectory::of_frame(size_t index) const {
    return index < poses_.size() ? std::optional(poses_[index].camera_from_world()) : std::nullopt;
}

cv::Matx34d Trajectory::Pose::camera_from_world() const {
    return inverse_motion(rigid_motion(cv::Quatd(turn).toRotMat3x3(), position));
}

}  // namespace depthlens
