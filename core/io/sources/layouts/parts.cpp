#include "core/io/sources/layouts/parts.h"

#include <cmath>

#include <fmt/format.h>
#include <fnmatch.h>

#include "core/base/text.h"
#include "core/io/cameras/fields.h"

namespace depthlens {

bool is_file(const Path& path) {
    std::error_code absent;
    return std::filesystem::is_regular_file(path, absent);
}

bool matches(const std::string& name, const char* pattern) {
    return ::fnmatch(pattern, to_lower(name).c_str(), 0) == 0;
}

Path found_above(const Path& picture, const Path& name, int levels) {
    for (Path folder = picture.parent_path(); !picture.empty() && levels-- >= 0; folder = folder.parent_path()) {
        if (is_file(folder / name)) return folder / name;
    }
    return {};
}

void read_json(const Path& path, const std::function<void(const Json&)>& take) {
    const std::string text = read_text(path);
    try {
        take(parse_shallow(text));
    } catch (const Json::exception& error) {
        const std::string_view message = error.what();
        throw InputError(path, fmt::format("it is damaged: {:.120}", message.substr(message.find(']') + 2)));
    } catch (const InputError& error) {
        throw InputError(path, error.what());
    }
}

Camera stated_camera(double fx, double fy, double cx, double cy, cv::Size size) {
    if (!(fx > 1e-3 && fy > 1e-3 && fx + fy + std::abs(cx) + std::abs(cy) < 1e12))
        throw InputError(
            fmt::format("the focal lengths must be positive numbers of pixels, but are {} and {}", fx, fy));
    return {.size = size, .fx = fx, .fy = fy, .cx = cx, .cy = cy};
}

cv::Size stated_size(double width, double height) {
    if (!(width >= 1 && height >= 1 && width <= max_side && height <= max_side))
        throw InputError(fmt::format("{}x{} is no picture's size", width, height));
    return {cvRound(width), cvRound(height)};
}

double stated_scale(double scale) {
    if (!(scale >= 1e-9 && scale <= 1e9)) throw InputError("the depth's scale must be a positive number");
    return scale;
}

std::optional<cv::Matx34d> pose_from_placement(const cv::Matx34d& world_from_camera) {
    const cv::Matx33d rotation = world_from_camera.get_minor<3, 3>(0, 0);
    const bool is_rigid = cv::checkRange(world_from_camera) &&
                          cv::norm(rotation * rotation.t() - cv::Matx33d::eye()) < 0.02 &&
                          cv::determinant(rotation) > 0;
    return is_rigid ? std::optional(inverse_motion(world_from_camera)) : std::nullopt;
}

cv::Matx34d from_opengl_axes(cv::Matx34d world_from_camera) {
    return world_from_camera * cv::Matx44d::diag({1, -1, -1, 1});
}

std::vector<std::vector<double>> number_rows(const Path& path) {
    std::vector<std::vector<double>> rows;
    for (const cameras::Field& line : cameras::content_lines(path, read_text(path))) {
        std::vector<double>& row = rows.emplace_back();
        const std::vector<std::string_view> words = cameras::split(line.text);
        for (const std::string_view word : words) {
            if (const std::optional<double> number = parse_number(word)) row.push_back(*number);
        }
        if (row.size() != words.size()) row.clear();
    }
    return rows;
}

Recognition with_pictures(InputSpec input, const Path& texture, const Path& depth, const std::string& reason) {
    if (input.texture.empty()) input.texture = texture;
    if (input.depth.empty()) input.depth = depth;
    input.reasons.push_back(reason);
    return {Sureness::Certain, input};
}

}  // namespace depthlens
