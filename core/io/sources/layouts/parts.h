#pragma once

#include <functional>
#include <map>

#include "core/io/sources/layouts/layout.h"
#include "core/io/text/versioned_json.h"

namespace depthlens {

// What several layouts need. Each throws InputError, naming the file.

bool is_file(const Path& path);

/// By the shell's patterns, in any letter case. A star matches slashes too.
bool matches(const std::string& name, const char* pattern);

/// The file of this name in the folder of `picture`, or in the nearest of so many above it. Empty if there is none.
Path found_above(const Path& picture, const Path& name, int levels);

/// Parses a file and calls `take`, whose complaints, like those of the JSON library, get the file's name.
void read_json(const Path& path, const std::function<void(const Json&)>& take);

/// For `take`: these throw without a name.
Camera stated_camera(double fx, double fy, double cx, double cy, cv::Size size = {});
cv::Size stated_size(double width, double height);
double stated_scale(double scale);

/// Camera from world, for the first three rows of a world-from-camera matrix. Nothing if they are no rigid motion,
/// as where tracking was lost.
std::optional<cv::Matx34d> pose_from_placement(const cv::Matx34d& world_from_camera);

/// The same placement for a camera with y down and z forward, where it was given with y up and z backward.
cv::Matx34d from_opengl_axes(cv::Matx34d world_from_camera);

/// The rows of a text file of numbers. Rows with anything else are empty.
std::vector<std::vector<double>> number_rows(const Path& path);

/// Gives the roles that `input` leaves open.
Recognition with_pictures(InputSpec input, const Path& texture, const Path& depth, const std::string& reason);

/// For LayoutFacts::of_frame: what a table has under each picture's key.
template <class Key, class KeyOf>
auto looked_up(std::map<Key, FrameFacts> table, KeyOf key_of) {
    return [table = std::move(table), key_of](const NumberedFile& picture) {
        const auto found = table.find(key_of(picture));
        return found == table.end() ? FrameFacts() : found->second;
    };
}

inline auto looked_up_by_number(std::map<int64_t, FrameFacts> table) {
    return looked_up(std::move(table), [](const NumberedFile& picture) { return picture.number.value_or(-1); });
}

/// The number in a picture's name, or -1.
inline int64_t number_of(const Path& picture) {
    return as_sequence({picture})[0].number.value_or(-1);
}

}  // namespace depthlens
