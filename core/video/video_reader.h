#pragma once

#include <memory>
#include <optional>

#include "core/base/files.h"
#include "core/data/raster.h"

namespace depthlens {

/// A video file's frames in any order. Safe to use from several threads. Failures are FormatErrors.
struct VideoReader {
    /// Passes once over the file's packets, without decoding them, to count and place the frames.
    static std::unique_ptr<VideoReader> open(const Path& path);
    virtual ~VideoReader() = default;

    virtual Raster read(int index, Purpose purpose) = 0;

    /// When a frame is shown, on the file's own clock. Nothing without `has_times`.
    virtual std::optional<double> seconds_of(int index) const = 0;

    size_t frames_cut_off = 0;  ///< at the start; they need a frame from before it, and do not count
    size_t frame_count = 0;     ///< counting stops just past max_frames
    std::optional<double> frames_per_second;
    bool is_truncated = false;  ///< within its last frame
    bool has_times = true;      ///< without them, going back decodes the file from its start
};

}  // namespace depthlens
