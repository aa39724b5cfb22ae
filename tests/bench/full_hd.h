#pragma once

#include "core/scenes/demos.h"

namespace depthlens::test {

/// The stereo demo at 1920x1088.
inline const FramePtr& full_hd_frame() {
    static const FramePtr frame = open_demo("stereo", {1920, 1088})->frame(0, {});
    return frame;
}

}  // namespace depthlens::test
