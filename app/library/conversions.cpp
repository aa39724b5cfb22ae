#include "app/library/conversions.h"

#include <fmt/format.h>
#include <opencv2/imgproc.hpp>

#include "core/data/raster.h"
#include "core/io/cameras/camera_file.h"

namespace depthlens::v1 {
namespace {

template <class T>
std::vector<T> enlarged(const cv::Mat_<T>& small, cv::Size size) {
    cv::Mat_<T> large;
    if (!small.empty()) cv::resize(small, large, size, 0, 0, cv::INTER_NEAREST_EXACT);
    return row_by_row(large);
}

}  // namespace

void assign(const Options& options, const std::vector<OptionValues*>& tables) {
    for (const auto& option : options) {
        const auto owner =
            std::ranges::find_if(tables, [&](const OptionValues* table) { return table->has(option.first); });
        if (owner == tables.end()) throw InputError(fmt::format("there is no option '{}' here", option.first));
        (*owner)->parse(option.first, option.second);
    }
    for (const OptionValues* table : tables) table->validate();
}

Camera public_camera(const depthlens::Camera& camera) {
    return {camera.size.width, camera.size.height, camera.fx, camera.fy, camera.cx, camera.cy, camera.distortion};
}

depthlens::Camera engine_camera(const Camera& camera) {
    const bool is_finite = std::isfinite(camera.fx + camera.fy + camera.cx + camera.cy) &&
                           std::ranges::all_of(camera.distortion, [](double k) { return std::isfinite(k); });
    if (!(is_finite && camera.fx > 0 && camera.fy > 0 && camera.width > 0 && camera.height > 0))
        throw InputError("a camera needs its picture's size, positive focal lengths, and finite numbers");
    return {.size = checked_size(camera.width, camera.height),
            .fx = camera.fx,
            .fy = camera.fy,
            .cx = camera.cx,
            .cy = camera.cy,
            .distortion = camera.distortion};
}

Camera Camera::open(const std::filesystem::path& file, const std::string& name) {
    return with_public_errors([&] {
        for (const CameraRecord& record : read_camera_file(file).records) {
            if (!name.empty() && record.camera.name != name) continue;
            if (record.camera.projection != Projection::Perspective)
                throw InputError(file, "it is not a pinhole camera; give it to Sequence::open as the option camera");
            return public_camera(record.camera);
        }
        throw InputError(file, fmt::format("it has no camera named '{}'", name));
    });
}

Verdict public_verdict(const depthlens::Verdict& verdict, cv::Size size) {
    Verdict result{
        verdict.wrong_share, verdict.headline(), verdict.cannot_tell, {}, enlarged(verdict.wrong_chance, size)};
    for (const depthlens::Finding& one : verdict.findings) {
        const cv::Point example(static_cast<int>(std::round(one.example.x)),
                                static_cast<int>(std::round(one.example.y)));
        result.findings.push_back({std::string(one.name()), one.severity == Severity::Fault, one.sentence, one.cause,
                                   one.remedy.advice, one.size, std::string(one.unit), example.x, example.y,
                                   enlarged(one.where, size)});
    }
    return result;
}

MethodResultPtr run_alignment(const EvaluationRequest& request, const Options& options) {
    const Method& method = method_named("align");
    Step step{.method = &method, .options = method.defaults};
    assign(options, {&step.options});
    StageCache cache;
    return result_of(step, request, cache);
}

Alignment public_alignment(const MethodResult& result) {
    const auto figure = [&](std::string_view key) {
        const auto found = std::ranges::find(result.figures, key, &Figure::key);
        return found == result.figures.end() ? NAN : found->value;
    };
    return {figure("found") == 1,    figure("offset_px"),  figure("uncertainty_px"), figure("scale"),
            figure("turn_degrees"),  figure("shift_x_px"), figure("shift_y_px"),     figure("parallax_x_px"),
            figure("parallax_y_px"), figure("lag_frames")};
}

}  // namespace depthlens::v1
