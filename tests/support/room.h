#pragma once

#include "core/data/frame.h"
#include "tests/support/samples.h"

namespace depthlens::test {

// A room of 160x120 pixels at f 120: a floor 1 m below the camera, a slanting wall, and a red board at 1.5 m.

inline const cv::Point on_board{48, 40};
inline const cv::Rect board{30, 20, 40, 40};

cv::Mat1f room_metres();
Texture room_photo();

/// The room's metres, times `scale`, in 16 bits.
cv::Mat1w room_integers(double scale);

/// The first frame of what is dropped.
FramePtr dropped(const std::filesystem::path& path);

bool has_note(const Frame& frame, const std::string& part);

}  // namespace depthlens::test
