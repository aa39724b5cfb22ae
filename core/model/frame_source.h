#pragma once

#include <string>

#include "core/model/context.h"
#include "core/model/frame.h"

namespace depthlens {

/// Something that has been opened: files on disk, or a generated scene. Safe to use from several threads.
class FrameSource {
public:
    virtual ~FrameSource() = default;

    /// What to call it in a title bar.
    virtual std::string name() const = 0;
    virtual int frame_count() const = 0;

    /// Reads or renders a frame. Throws InputError if it cannot be read.
    virtual FramePtr frame(int index, const Context& context) const = 0;
};

using FrameSourcePtr = std::shared_ptr<const FrameSource>;

}  // namespace depthlens
