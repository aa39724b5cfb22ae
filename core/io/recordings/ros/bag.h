#pragma once

#include "core/io/recordings/recording.h"
#include "core/io/recordings/ros/message_log.h"

namespace depthlens::ros {

/// The pictures of one log, or of those into which a recorder split a bag. Throws FormatError if there are none.
std::shared_ptr<Recording> bag_of(std::vector<MessageLogPtr> logs, const std::string& format);

}  // namespace depthlens::ros
