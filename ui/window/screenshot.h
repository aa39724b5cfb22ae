#pragma once

#include "core/base/files.h"
#include "ui/document/job_slot.h"

class QImage;

namespace depthlens::ui {

/// Writes a PNG atomically. Throws InputError.
void save_image(const QImage& image, const Path& path);

/// Runs the event loop until the window has finished its work and drawn the result.
void wait_until_settled(JobSlot::Priority down_to = JobSlot::Priority::Foreground);

}  // namespace depthlens::ui
