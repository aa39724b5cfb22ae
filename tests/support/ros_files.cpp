#include "tests/support/ros_files.h"

#include <bzlib.h>
#include <fmt/format.h>
#include <lz4frame.h>
#include <sqlite3.h>
#include <zstd.h>

#include <algorithm>
#include <bit>
#include <functional>
#include <map>

#include "tests/support/sample_files.h"

namespace depthlens::test {
namespace {

std::string counted(const std::string& bytes) {
    return little(bytes.size(), 4) + bytes;
}

size_t nanoseconds_in(double seconds) {
    return static_cast<size_t>(std::llround(seconds * 1e9));
}

std::string ros_time(double seconds) {
    return little(nanoseconds_in(seconds) / 1'000'000'000, 4) + little(nanoseconds_in(seconds) % 1'000'000'000, 4);
}

std::string ros1_fields(const std::vector<std::string>& fields) {
    std::string all;
    for (const std::string& field : fields) all += counted(field);
    return all;
}

std::string ros1_record(int operation, std::vector<std::string> fields, const std::string& data) {
    fields.push_back("op=" + little(operation, 1));
    return counted(ros1_fields(fields)) + counted(data);
}

std::string mcap_record(int operation, const std::string& content) {
    return little(operation, 1) + little(content.size(), 8) + content;
}

/// How one format spells the parts that both have.
struct ChunkedFormat {
    std::function<std::string(size_t channel, const BagMessage&)> definition, message;
    std::function<std::string(const BagMessage&, size_t offset)> index_entry;
    std::function<std::string(size_t channel, const std::string& entries)> index;
    std::function<std::string(const std::string& records)> chunk;
};

/// The chunks with their indices, and the definitions once more.
std::pair<std::string, std::string> chunks_of(const BagMessages& messages, const ChunkedFormat& format) {
    std::map<std::string, size_t> channels;
    std::string body, summary;
    for (size_t first = 0; first < messages.size(); first += 2) {
        std::string records;
        std::map<size_t, std::string> entries;
        for (size_t i = first; i < std::min(first + 2, messages.size()); ++i) {
            const auto [channel, is_new] = channels.try_emplace(messages[i].topic, channels.size() + 1);
            const std::string definition = is_new ? format.definition(channel->second, messages[i]) : "";
            records += definition;
            summary += definition;
            entries[channel->second] += format.index_entry(messages[i], records.size());
            records += format.message(channel->second, messages[i]);
        }
        body += format.chunk(records);
        for (const auto& [channel, listed] : entries) body += format.index(channel, listed);
    }
    return {body, summary};
}

std::string ros2_type(std::string type) {
    return type.insert(type.find('/'), "/msg");
}

}  // namespace

MessageWriter& MessageWriter::number(size_t value, int bytes) {
    while (is_cdr_ && bytes_.size() % bytes != 0) bytes_ += '\0';
    bytes_ += little(value, bytes);
    return *this;
}

MessageWriter& MessageWriter::reals(const std::vector<double>& values) {
    for (const double value : values) number(std::bit_cast<uint64_t>(value), 8);
    return *this;
}

MessageWriter& MessageWriter::bytes(const std::string& data) {
    number(data.size());
    bytes_ += data;
    return *this;
}

MessageWriter& MessageWriter::text(const std::string& letters) {
    return bytes(is_cdr_ ? letters + '\0' : letters);
}

MessageWriter& MessageWriter::header(double seconds, const std::string& frame) {
    if (!is_cdr_) number(0);
    return number(nanoseconds_in(seconds) / 1'000'000'000).number(nanoseconds_in(seconds) % 1'000'000'000).text(frame);
}

std::string MessageWriter::done() const {
    return is_cdr_ ? little(0x100, 4) + bytes_ : bytes_;
}

std::string image_message(bool is_cdr, double seconds, const std::string& frame, const std::string& encoding,
                          const cv::Mat& samples) {
    return MessageWriter(is_cdr)
        .header(seconds, frame)
        .number(samples.rows)
        .number(samples.cols)
        .text(encoding)
        .number(0, 1)
        .number(samples.cols * samples.elemSize())
        .bytes(bytes_of(samples))
        .done();
}

std::string compressed_message(bool is_cdr, const std::string& format, const std::string& data) {
    return MessageWriter(is_cdr).header(1, "camera").text(format).bytes(data).done();
}

std::string camera_info_message(bool is_cdr, const std::string& frame, cv::Size size, double focal) {
    const double cx = (size.width - 1) / 2.0, cy = (size.height - 1) / 2.0;
    MessageWriter message(is_cdr);
    message.header(100, frame)
        .number(size.height)
        .number(size.width)
        .text("plumb_bob")
        .number(5)
        .reals({0, 0, 0, 0, 0});
    message.reals({focal, 0, cx, 0, focal, cy, 0, 0, 1})
        .reals({1, 0, 0, 0, 1, 0, 0, 0, 1})
        .reals({focal, 0, cx, 0, 0, focal, cy, 0, 0, 0, 1, 0});
    for (int i = 0; i < 6; ++i) message.number(0);
    return message.number(0, 1).done();
}

cv::Mat1w rig_depth(int frame) {
    cv::Mat1w depth(30, 40, 2000);
    depth(cv::Rect(15, 10, 10, 10)) = 1000 + frame;
    return depth;
}

cv::Mat3b rig_colour(int frame) {
    cv::Mat3b colour(60, 80, cv::Vec3b(cv::saturate_cast<uchar>(10 * frame), 0, 200));
    return colour;
}

BagMessages rig_messages(bool is_cdr, int frames) {
    // Both hang from a base, turned a quarter about z, so that the right answer needs the whole chain.
    MessageWriter links(is_cdr);
    const double half = std::sqrt(0.5);
    links.number(2).header(100, "base").text("depth_frame").reals({1, 2, 3, 0, 0, half, half});
    links.header(100, "/base").text("colour_frame").reals({1, 2.1, 3, 0, 0, half, half});
    BagMessages messages{{"/tf_static", "tf2_msgs/TFMessage", 100, links.done()},
                         {"/camera/depth/camera_info", "sensor_msgs/CameraInfo", 100,
                          camera_info_message(is_cdr, "depth_frame", {40, 30}, 25)},
                         {"/camera/color/camera_info", "sensor_msgs/CameraInfo", 100,
                          camera_info_message(is_cdr, "colour_frame", {80, 60}, 60)}};
    for (int k = 0; k < frames; ++k) {
        const double time = 100 + k / 10.0;
        messages.push_back({"/camera/depth/image_raw", "sensor_msgs/Image", time + 0.01,
                            image_message(is_cdr, time, "depth_frame", "16UC1", rig_depth(k))});
        messages.push_back({"/camera/color/image_raw", "sensor_msgs/Image", time + 0.12,
                            image_message(is_cdr, time, "colour_frame", "bgr8", rig_colour(k))});
    }
    std::ranges::stable_sort(messages, {}, &BagMessage::seconds);
    return messages;
}

std::string compressed(const std::string& bytes, const std::string& compression) {
    std::string out(bytes.size() + bytes.size() / 50 + 1024, '\0');
    if (compression == "zstd")
        return out.substr(0, ZSTD_compress(out.data(), out.size(), bytes.data(), bytes.size(), 1));
    if (compression == "lz4")
        return out.substr(0, LZ4F_compressFrame(out.data(), out.size(), bytes.data(), bytes.size(), nullptr));
    if (compression != "bz2") return bytes;
    auto length = static_cast<unsigned>(out.size());
    BZ2_bzBuffToBuffCompress(out.data(), &length, std::string(bytes).data(), static_cast<unsigned>(bytes.size()), 1, 0,
                             0);
    return out.substr(0, length);
}

std::string ros1_bag(const BagMessages& messages, const std::string& compression) {
    const auto conn = [](size_t channel) { return "conn=" + little(channel, 4); };
    const auto [body, summary] = chunks_of(
        messages,
        {[&](size_t channel, const BagMessage& first) {
             return ros1_record(7, {conn(channel), "topic=" + first.topic},
                                ros1_fields({"topic=" + first.topic, "type=" + first.type}));
         },
         [&](size_t channel, const BagMessage& message) {
             return ros1_record(2, {conn(channel), "time=" + ros_time(message.seconds)}, message.data);
         },
         [](const BagMessage& message, size_t offset) { return ros_time(message.seconds) + little(offset, 4); },
         [&](size_t channel, const std::string& entries) {
             return ros1_record(4, {"ver=" + little(1, 4), conn(channel), "count=" + little(entries.size() / 12, 4)},
                                entries);
         },
         [&](const std::string& records) {
             return ros1_record(5, {"compression=" + compression, "size=" + little(records.size(), 4)},
                                compressed(records, compression));
         }});
    const auto start = [](size_t index) {
        return "#ROSBAG V2.0\n" + ros1_record(3, {"index_pos=" + little(index, 8)}, "    ");
    };
    return start(start(0).size() + body.size()) + body + summary;
}

std::string mcap_file(const BagMessages& messages, const std::string& compression, bool is_indexed) {
    const auto time = [](const BagMessage& message) { return little(nanoseconds_in(message.seconds), 8); };
    const auto [body, summary] = chunks_of(
        messages,
        {[](size_t channel, const BagMessage& first) {
             return mcap_record(
                        3, little(channel, 2) + counted(ros2_type(first.type)) + counted("ros2msg") + counted("")) +
                    mcap_record(4, little(channel, 2) + little(channel, 2) + counted(first.topic) + counted("cdr") +
                                       counted(""));
         },
         [&](size_t channel, const BagMessage& message) {
             return mcap_record(5, little(channel, 2) + little(0, 4) + time(message) + time(message) + message.data);
         },
         [&](const BagMessage& message, size_t offset) { return time(message) + little(offset, 8); },
         [&](size_t channel, const std::string& entries) {
             return is_indexed ? mcap_record(7, little(channel, 2) + counted(entries)) : "";
         },
         [&](const std::string& records) {
             const std::string packed = compressed(records, compression);
             return mcap_record(6, std::string(16, '\0') + little(records.size(), 8) + little(0, 4) +
                                       counted(compression) + little(packed.size(), 8) + packed);
         }});
    const std::string magic = "\x89MCAP0\r\n", data = magic + mcap_record(1, counted("ros2") + counted("")) + body +
                                                      mcap_record(15, little(0, 4));
    return data + summary + mcap_record(2, little(data.size(), 8) + std::string(12, '\0')) + magic;
}

void write_db3(const std::filesystem::path& path, const BagMessages& messages) {
    std::string script =
        "PRAGMA page_size = 1024; PRAGMA synchronous = OFF; BEGIN;"
        "CREATE TABLE topics(id INTEGER PRIMARY KEY, name TEXT, type TEXT, serialization_format TEXT);"
        "CREATE TABLE messages(id INTEGER PRIMARY KEY, topic_id INTEGER, timestamp INTEGER, data BLOB);";
    std::map<std::string, size_t> ids;
    for (const BagMessage& message : messages) {
        const auto [id, is_new] = ids.try_emplace(message.topic, ids.size());
        if (is_new)
            script += fmt::format("INSERT INTO topics VALUES({}, '{}', '{}', 'cdr');", id->second, message.topic,
                                  ros2_type(message.type));
        script += fmt::format("INSERT INTO messages VALUES(NULL, {}, {}, x'{:02x}');", id->second,
                              nanoseconds_in(message.seconds),
                              fmt::join(std::vector<uchar>(message.data.begin(), message.data.end()), ""));
    }
    std::filesystem::remove(path);
    sqlite3* database = nullptr;
    sqlite3_open(path.c_str(), &database);
    sqlite3_exec(database, (script + "COMMIT;").c_str(), nullptr, nullptr, nullptr);
    sqlite3_close(database);
}

}  // namespace depthlens::test
