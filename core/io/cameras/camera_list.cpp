#include "core/io/cameras/readers.h"

#include <fmt/format.h>
#include <array>
#include <cmath>
#include "core/base/text.h"
#include "core/io/cameras/parts.h"

namespace depthlens::cameras {
namespace {

/// A name on a line, then K, two unused numbers and [R t]. VSRS and MSR share this layout.
struct Entry {
    Camera camera;  ///< without its pose
    cv::Matx34d motion;
    size_t line_count = 0;
};

std::vector<Entry> entries_of(const std::vector<Field>& lines) {
    constexpr size_t count = 9 + 2 + 12;
    std::vector<Entry> entries;
    for (size_t next = 0; next < lines.size();) {
        const size_t first = next++;
        const Field where{lines[first].file, lines[first].line, "camera " + lines[first].text, ""};
        if (split(lines[first].text).size() != 1) lines[first].fail("a camera's name is needed here, as one word");
        std::vector<double> values;
        for (; values.size() < count && next < lines.size(); ++next) {
            const bool in_k = values.size() < 9, in_motion = values.size() >= 11;
            const std::vector<double> row =
                in_k || in_motion ? lines[next].numbers(in_k ? 3 : 4) : lines[next].numbers();
            values.insert(values.end(), row.begin(), row.end());
        }
        if (values.size() != count)
            where.fail(fmt::format("{} numbers are needed, but there are {}", count, values.size()));
        Entry entry{pinhole(where, cv::Matx33d(values.data())), motion_of(where, cv::Matx34d(&values[11])),
                    next - first};
        entry.camera.name = lines[first].text;
        entries.push_back(entry);
        // Some lists give [R t] a fourth row.
        if (next < lines.size() && split(lines[next].text).size() == 4 &&
            lines[next].numbers() == std::vector<double>{0, 0, 0, 1})
            ++next;
    }
    return entries;
}

struct KnownSet {
    std::string_view name, word;
    double first_fx;
    DepthRange range;
};
constexpr std::array<KnownSet, 2> msr_sets{
    {{"Breakdancers", "breakdanc", 1884.19, {44, 120}}, {"Ballet", "ballet", 1918.27, {42, 130}}}};

const KnownSet* known_set(const Path& path, const Camera& first) {
    for (const KnownSet& set : msr_sets) {
        if (std::abs(first.fx - set.first_fx) < 1e-3) return &set;
    }
    std::error_code ignored;
    for (const Path& name : {path.filename(), std::filesystem::absolute(path, ignored).parent_path().filename()}) {
        for (const KnownSet& set : msr_sets) {
            if (to_lower(name.string()).find(set.word) != std::string::npos) return &set;
        }
    }
    return nullptr;
}

CameraFile as_msr(const Source& source, const std::vector<Entry>& entries) {
    CameraFile file{"MSR calibration",
                    {},
                    {"The cameras are numbered as in Microsoft Research's files, so poses are taken as "
                     "camera-from-world, image y as upward and Z as the world's."}};
    const KnownSet* set = known_set(source.path, entries[0].camera);
    std::optional<DepthRange> range = source.hints.range;
    if (set != nullptr && !range) {
        range = set->range;
        file.notes.push_back(
            fmt::format("Near {} and far {} are those of the {} set, recognised by its first camera or its name.",
                        range->z_near, range->z_far, set->name));
    }
    cv::Size size = source.hints.picture_size;
    if (set != nullptr || size.empty()) size = {1024, 768};
    if (set == nullptr && source.hints.picture_size.empty())
        file.notes.emplace_back(
            "The pictures are taken as 1024x768, as in Microsoft Research's sets; the file does not say.");

    // Turning y over in the world as well as in the camera keeps the rotation proper.
    const cv::Matx33d flip = cv::Matx33d::diag({1, -1, 1});
    for (const Entry& entry : entries) {
        CameraRecord record{entry.camera};
        Camera& camera = record.camera;
        camera.size = size;
        camera.cy = size.height - 1 - camera.cy;
        camera.skew = -camera.skew;
        camera.camera_from_world = flip * entry.motion * cv::Matx44d::diag({1, -1, 1, 1});
        set_levels(record, range, true);
        file.records.push_back(record);
    }
    return file;
}

Camera as_vsrs(const Entry& entry) {
    Camera camera = entry.camera;
    camera.camera_from_world = inverse_motion(entry.motion);
    return camera;
}

bool starts_like_list(const std::vector<Field>& lines) {
    if (lines.size() < 5 || split(lines[0].text).size() != 1) return false;
    const auto is_row_of_k = [](const Field& line) {
        const std::vector<std::string_view> words = split(line.text);
        return (words.size() == 3 || split(line.text, " \t").size() == 3) && !words.empty() && parse_number(words[0]);
    };
    return std::count_if(lines.begin() + 1, lines.begin() + 4, is_row_of_k) >= 2 &&
           split(lines[4].text, " \t").size() <= 2;
}

}  // namespace

std::vector<Camera> vsrs_cameras(const Path& path, std::string_view text) {
    std::vector<Camera> cameras;
    for (const Entry& entry : entries_of(content_lines(path, text))) cameras.push_back(as_vsrs(entry));
    return cameras;
}

Reading read_camera_list(const Source& source) {
    const std::vector<Field> lines = content_lines(source.path, source.text);
    if (!starts_like_list(lines)) return std::nullopt;
    const std::vector<Entry> entries = entries_of(lines);

    const bool unused_share_a_line = entries[0].line_count == 8;
    const bool named_msr = to_lower(source.path.filename().string()).starts_with("calibparams");
    if (parse_number(entries[0].camera.name) && (unused_share_a_line || named_msr)) return as_msr(source, entries);

    CameraFile file{"VSRS cameras"};
    for (const Entry& entry : entries) {
        file.records.push_back({as_vsrs(entry)});
        set_levels(file.records.back(), source.hints.range, source.hints.range_from_world_origin);
    }
    return file;
}

}  // namespace depthlens::cameras
