#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "core/base/text.h"
#include "core/io/cameras/trajectory.h"
#include "core/io/sources/layouts/parts.h"
#include "core/io/text/table_text.h"

namespace depthlens {
namespace {

/// Lines of "timestamp path", with # comments.
std::vector<NumberedFile> read_tum_list(const Path& path) {
    const std::string text = read_table_text(path).text;
    std::vector<NumberedFile> files;
    int line_number = 0;
    for (const std::string_view whole : lines_of(text)) {
        ++line_number;
        const std::string_view line = trimmed(whole);
        if (line.empty() || line.starts_with('#')) continue;
        const size_t gap = std::min(line.find_first_of(" \t"), line.size());
        const std::optional<double> seconds = parse_number(line.substr(0, gap));
        std::string name(trimmed(line.substr(gap)));
        std::ranges::replace(name, '\\', '/');
        if (!seconds || !std::isfinite(*seconds) || !has_raster_extension(name)) {
            throw InputError(
                path,
                fmt::format("line {} is not a time stamp followed by a picture's path, as in a TUM list", line_number));
        }
        files.push_back({path.parent_path() / name, {}, seconds});
    }
    if (files.empty()) throw InputError(path, "this list names no pictures");
    std::ranges::stable_sort(files, [](const NumberedFile& a, const NumberedFile& b) { return a.seconds < b.seconds; });
    return files;
}

Recognition recognise_tum(const Path& folder, InputSpec input) {
    const Path colour = folder / "rgb.txt", depth = folder / "depth.txt";

    if (!is_file(colour) || !is_file(depth)) return {};
    const auto streams = classified({candidate_for(colour), candidate_for(depth)}, input.raw, input.reasons);
    if (const Path poses = folder / "groundtruth.txt"; input.trajectory.empty() && is_file(poses)) {
        try {
            input.reasons.push_back(
                fmt::format("Trajectory: groundtruth.txt, with {} poses.", Trajectory(poses).size()));
            input.trajectory = poses;
        } catch (const InputError& error) {
            input.reasons.push_back(fmt::format("Not used: {}.", error.what()));
        }
    }
    return {Sureness::Certain, input, streams};
}

std::optional<LayoutFacts> describe_tum(const FirstPictures& pictures) {
    if (extension_of(pictures.spec.main_path()) != ".txt") return std::nullopt;
    LayoutFacts facts{{.kind = DepthKind::Depth,
                       .scale = 5000,
                       .reason = "TUM's unit, as it comes with a TUM list",
                       .is_convention = true}};
    if (pictures.size != cv::Size(640, 480)) return facts;
    facts.camera = stated_camera(525, 525, 319.5, 239.5, pictures.size);
    facts.is_usual_camera = true;
    facts.note = "The camera is TUM's default: f 525, centre 319.5, 239.5.";
    return facts;
}

}  // namespace

DataSetLayout tum_layout() {
    return {describe_tum, recognise_tum, [](const Path& path, Purpose) {
                return extension_of(path) == ".txt" ? std::optional(read_tum_list(path)) : std::nullopt;
            }};
}

}  // namespace depthlens
