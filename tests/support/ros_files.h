#pragma once

#include <opencv2/core.hpp>

#include <filesystem>
#include <string>
#include <vector>

namespace depthlens::test {

// ROS's messages and the files that hold them, written from their specifications.

/// A message in ROS 1's serialisation, or in CDR.
class MessageWriter {
public:
    explicit MessageWriter(bool is_cdr) : is_cdr_(is_cdr) {}

    MessageWriter& number(size_t value, int bytes = 4);
    MessageWriter& reals(const std::vector<double>& values);
    MessageWriter& bytes(const std::string& data);
    MessageWriter& text(const std::string& letters);
    MessageWriter& header(double seconds, const std::string& frame);
    std::string done() const;

private:
    bool is_cdr_;
    std::string bytes_;
};

struct BagMessage {
    std::string topic, type;
    double seconds = 0;  ///< when it was recorded
    std::string data;
};

using BagMessages = std::vector<BagMessage>;

std::string image_message(bool is_cdr, double seconds, const std::string& frame, const std::string& encoding,
                          const cv::Mat& samples);
std::string compressed_message(bool is_cdr, const std::string& format, const std::string& data);
std::string camera_info_message(bool is_cdr, const std::string& frame, cv::Size size, double focal);

/// A rig of two cameras before a wall at 2 m. The depth's has 40x30 pixels and f 25, and sees a board of 0.4 m a side
/// straight ahead, at 1000 + k mm in frame k. The colour's has 80x60 and f 60, and stands 0.1 m to the right, so it
/// sees the board from column 21.5 to 45.5. Frame k's colour is all (10 k, 0, 200), as blue, green, red.
cv::Mat1w rig_depth(int frame);
cv::Mat3b rig_colour(int frame);

/// That rig at 10 frames a second from second 100. The colour reaches the recorder 0.12 s late.
BagMessages rig_messages(bool is_cdr, int frames);

std::string compressed(const std::string& bytes, const std::string& compression);

/// With two messages in each chunk. `compression` is none, bz2 or lz4.
std::string ros1_bag(const BagMessages& messages, const std::string& compression = "none");
/// The same, with an empty name, lz4 or zstd.
std::string mcap_file(const BagMessages& messages, const std::string& compression = "", bool is_indexed = true);
void write_db3(const std::filesystem::path& path, const BagMessages& messages);

}  // namespace depthlens::test
