#pragma once

#include <map>
#include <memory>
#include <string>
#include <vector>

#include "core/base/files.h"
#include "core/data/raster.h"

namespace depthlens {

enum class Serialisation { Ros1, Cdr, Other };

/// The types of message that are read. Those of any other are not even indexed.
enum class MessageType { Image, CompressedImage, CameraInfo, Transforms, Transform, Float32, Other };

/// From a name such as "sensor_msgs/Image" or "sensor_msgs/msg/Image".
MessageType message_type_named(std::string name);

class MessageLog;

struct LoggedMessage {
    int64_t nanoseconds = 0;  ///< when the recorder got it
    const MessageLog* log = nullptr;
    uint64_t block = 0, offset = 0;  ///< where that finds it again
};

struct Topic {
    MessageType type = MessageType::Other;
    Serialisation serialisation = Serialisation::Ros1;
    std::vector<LoggedMessage> messages;

    /// Throws FormatError if there are too many.
    void add(const LoggedMessage& message);
};

/// A file of serialised messages, with an index of them by topic. Safe to use from several threads.
class MessageLog {
public:
    virtual ~MessageLog() = default;
    /// Its first `most` bytes. Throws FormatError.
    virtual std::vector<uchar> read(const LoggedMessage& message, uint64_t most = UINT64_MAX) const = 0;

    std::map<std::string, Topic> topics;
    bool is_cut_off = false;
    double seconds_to_peek_at_all = 0;  ///< roughly what it costs to read the start of every message
};

using MessageLogPtr = std::unique_ptr<MessageLog>;

// Each throws FormatError.
MessageLogPtr open_ros1_log(const Path& path);
MessageLogPtr open_mcap_log(const Path& path);
MessageLogPtr open_sqlite_log(const Path& path);

}  // namespace depthlens
