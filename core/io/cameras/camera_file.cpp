#include "core/io/cameras/camera_file.h"

#include <algorithm>
#include <array>
#include <cmath>
#include "core/base/error.h"
#include "core/base/text.h"
#include "core/io/cameras/document.h"
#include "core/io/cameras/parts.h"
#include "core/io/cameras/readers.h"

namespace depthlens {
namespace {

using namespace cameras;

constexpr std::uintmax_t largest_camera_file = 1U << 20U;

/// Whether a document that cannot be parsed was meant to describe a camera.
bool has_camera_words(std::string_view text) {
    const std::string lower = to_lower(text);
    constexpr std::array words{"\"intrinsic_matrix\"", "\"depth_range\"", "\"fx\"", "\nfx:",
                               "camera_matrix:",       "\nintrinsics:",   "t_bs:",  "depthlens calibration"};
    return lower.starts_with("fx:") || lower.find("opencv-matrix") != std::string::npos ||
           lower.find("\ndistortion_model:") != std::string::npos ||
           std::ranges::any_of(words, [&](const char* word) { return lower.find(word) != std::string::npos; });
}

Reading read_any_text(const Source& source) {
    for (const auto read : {read_middlebury, read_matlab, read_kitti, read_realsense, read_vsrs_config,
                            read_camera_list, read_matrix, read_pincam}) {
        if (Reading file = read(source)) return file;
    }
    const Document document = parse_document(source.path, source.text);
    if (!document.fault.empty()) {
        if (has_camera_words(source.text)) throw InputError(source.path, document.fault);
        return std::nullopt;
    }
    for (const auto read : {read_calibration, read_immersive_video, read_open3d, read_opencv_storage, read_ros,
                            read_named_matrix, read_euroc, read_plain}) {
        if (Reading file = read(document.fields)) return file;
    }
    return read_plain(named_lines(source.path, source.text, "="));
}

}  // namespace

std::string cameras::camera_text(const Path& path) {
    std::error_code unreadable;  // read_text says why
    const std::uintmax_t size = std::filesystem::file_size(path, unreadable);
    if (!unreadable && size > largest_camera_file)
        throw InputError(path, "this is too large for a camera file (over 1 MB)");
    std::string text = read_text(path);
    if (trimmed(text).empty()) throw InputError(path, "the file is empty");
    return text;
}

CameraFile read_camera_file(const Path& path, const CameraHints& hints) {
    if (hints.range) range_of({&path, 0, "the range given for it", ""}, hints.range->z_near, hints.range->z_far);
    Reading file = read_sintel(path);
    if (!file) file = read_any_text({path, camera_text(path), hints});
    if (!file)
        throw InputError(path,
                         "no camera was found in it; the simplest camera file has the lines fx: 525, fy: 525, cx: "
                         "319.5 and cy: 239.5");
    if (hints.range) {
        for (CameraRecord& record : file->records)
            record.range = {std::abs(hints.range->z_near), std::abs(hints.range->z_far)};
    }
    return std::move(*file);
}

bool looks_like_camera_file(const Path& path) {
    bool readers_turn = false;  // what a reader throws is about a format that it has recognised
    try {
        if (is_sintel(path)) return true;
        const std::string text = camera_text(path);
        readers_turn = true;
        return read_any_text({path, text, {}}).has_value();
    } catch (const std::exception&) {
        return readers_turn;
    }
}

}  // namespace depthlens
