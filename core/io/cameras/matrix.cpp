#include <fmt/format.h>

#include "core/io/cameras/readers.h"

#include <algorithm>
#include "core/base/text.h"
#include "core/io/cameras/parts.h"

namespace depthlens::cameras {

Reading read_matrix(const Source& source) {
    const std::vector<Field> lines = content_lines(source.path, source.text);
    if (lines.empty() || lines.size() > 16) return std::nullopt;
    std::string all;
    for (const Field& line : lines) all += line.text + ' ';
    // FoundationStereo's K.txt has the baseline, in metres, after the nine.
    const auto is_square = [](size_t count) { return count == 9 || count == 10 || count == 16; };
    const std::vector<std::string_view> words = split(all);
    const size_t spaced_count = split(all, " \t;[]").size();  // differs where there are decimal commas
    if (words.empty() || (!is_square(words.size()) && !is_square(spaced_count))) return std::nullopt;
    // A pose has the same shape, but starts with a cosine. Other tables lack the zeros.
    const auto zeros = std::ranges::count_if(words, [](std::string_view word) { return parse_number(word) == 0.0; });
    if (parse_number(words[0]).value_or(0) < 1.5 || zeros < 3) return std::nullopt;

    for (const Field& line : lines) line.numbers();  // so that a bad number is named with its own line
    const size_t count = is_square(spaced_count) ? spaced_count : words.size();
    const std::vector<double> values = Field{&source.path, lines[0].line, "", all}.numbers(count);
    const cv::Matx33d k = count < 16 ? cv::Matx33d(values.data()) : cv::Matx44d(values.data()).get_minor<3, 3>(0, 0);
    Camera camera = pinhole(lines[0], k);
    if (count == 10 && values[9] > 0) std::tie(camera.baseline, camera.in_metres) = std::pair(values[9], true);
    return CameraFile{"Intrinsic matrix", {{camera}}};
}

Reading read_pincam(const Source& source) {
    const std::vector<Field> lines = content_lines(source.path, source.text);
    if (extension_of(source.path) != ".pincam" || lines.empty()) return std::nullopt;
    const std::vector<double> values = lines[0].numbers(6);
    Camera camera = pinhole(lines[0], values[2], values[3], values[4], values[5]);
    camera.size = size_of({&source.path, lines[0].line, "the size", fmt::format("{} {}", values[0], values[1])});
    return CameraFile{"ARKitScenes camera", {{camera}}};
}

}  // namespace depthlens::cameras
