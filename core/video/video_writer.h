#pragma once

#include <opencv2/core.hpp>

#include <memory>

#include "core/base/files.h"

namespace depthlens {

/// Writes a video, which appears under its name only on `commit`. Failures are InputErrors.
/// 8-bit blue, green, red goes to .mp4 or .mkv as H.264; an odd side gains one repeated row or column, as players need.
/// One channel of 8 or 16 bits goes to .mkv as lossless FFV1.
class VideoWriter {
public:
    VideoWriter(const Path& path, double frames_per_second);
    ~VideoWriter();

    /// The first frame settles the size and the type.
    void add(const cv::Mat& frame);
    void commit();

private:
    class Encoder;

    Path path_;
    double frames_per_second_;
    AtomicFile file_;
    std::unique_ptr<Encoder> encoder_;
};

}  // namespace depthlens
