#include "core/io/recordings/ros/bag.h"

#include <fmt/format.h>

#include <algorithm>
#include <utility>

#include "core/io/meaning/name_roles.h"
#include "core/io/recordings/ros/calibration.h"
#include "core/io/recordings/ros/images.h"
#include "core/io/recordings/stream_choice.h"

namespace depthlens::ros {
namespace {

double in_seconds(int64_t nanoseconds) {
    return static_cast<double>(nanoseconds) / 1e9;
}

StreamContent content_of(const std::string& name, const std::string& encoding, const Raster& first) {
    const std::optional<StreamContent> named = content_in_name(name);
    // A colour picture under another name is a preview, unless that is only the name of the device.
    const bool names_device = has_word(name.substr(0, name.find('/', 1)), {"camera", "cam"}) &&
                              !content_in_name(name.substr(std::min(name.find('/', 1), name.size())));
    if (first.samples.channels() == 3)
        return !named || named == StreamContent::Colour || named == StreamContent::Grey || names_device
                   ? StreamContent::Colour
                   : StreamContent::Other;
    // A ZED's runs the other way, with 100 for the least trusted.
    if (name.ends_with("confidence/confidence_map")) return StreamContent::Other;
    if (encoding.find("compressedDepth") != std::string::npos) return StreamContent::Depth;
    if (named) return named == StreamContent::Colour ? StreamContent::Grey : *named;
    return first.bits == 8 || encoding.starts_with("mono") ? StreamContent::Grey : StreamContent::Depth;
}

class Bag : public Recording {
public:
    Bag(std::vector<MessageLogPtr> logs, const std::string& kind) : logs_(std::move(logs)) {
        format = kind;
        join_logs();
        const Calibration calibration(topics_, notes);
        std::string complaint;
        for (auto& [name, topic] : topics_) {
            if (topic.messages.empty() ||
                (topic.type != MessageType::Image && topic.type != MessageType::CompressedImage))
                continue;
            try {
                add_stream(name, topic, calibration);
            } catch (const FormatError& error) {
                complaint = fmt::format("{}: {}", name, error.what());
                notes.push_back(fmt::format("Not used: {}.", complaint));
            }
        }
        if (streams.empty()) throw FormatError(complaint.empty() ? no_pictures() : complaint);
        if (topics_.contains("/file_version")) format = "RealSense recording";
        decide_times();
    }

    Raster read(size_t stream, int index) const override {
        const LoggedMessage& message = pictures_[stream]->messages[index];
        return decode_image(read_image_message(message.log->read(message), *pictures_[stream]));
    }

private:
    void join_logs() {
        for (const MessageLogPtr& log : logs_) {
            for (auto& [name, topic] : log->topics) {
                Topic& joined = topics_.try_emplace(name, Topic{topic.type, topic.serialisation}).first->second;
                for (const LoggedMessage& message : std::exchange(topic.messages, {})) joined.add(message);
            }
            is_cut_off_ = is_cut_off_ || log->is_cut_off;
            seconds_to_peek_ += log->seconds_to_peek_at_all;
        }
        for (auto& [name, topic] : topics_) std::ranges::stable_sort(topic.messages, {}, &LoggedMessage::nanoseconds);
        if (is_cut_off_) notes.emplace_back("The recording was cut off, and is read up to its last whole frame.");
    }

    std::string no_pictures() const {
        std::string names;
        for (const auto& [name, topic] : topics_) names += (names.empty() ? "; its topics are " : ", ") + name;
        if (is_cut_off_) return "it is damaged, or was cut off before its first whole picture";
        return fmt::format("it has no sensor_msgs Image or CompressedImage in ROS's own serialisation{:.400}", names);
    }

    void add_stream(const std::string& name, Topic& topic, const Calibration& calibration) {
        for (size_t index = 0;; ++index) {
            try {
                const std::vector<uchar> bytes = topic.messages[index].log->read(topic.messages[index]);
                const ImageMessage image = read_image_message(bytes, topic);
                const Raster first = decode_image(image);
                RecordedStream stream{name, content_of(name, image.encoding, first), first.samples.size(),
                                      topic.messages.size()};
                if (first.bits != 8 && stream.content != StreamContent::Grey &&
                    !has_word(name, {"disparity", "disp", "relative"})) {
                    stream.known = {.kind = DepthKind::Depth,
                                    .scale = first.bits > 0 ? 1000 : 1,
                                    .reason = "ROS's unit",
                                    .scale_holds_for_floats = true};
                }
                calibration.describe(stream, image.header.frame);
                streams.push_back(stream);
                pictures_.push_back(&topic);
                return;
            } catch (const FormatError&) {
                if (index + 1 >= std::min<size_t>(topic.messages.size(), 5)) throw;
            }
        }
    }

    /// How long after its stamp each of the first `count` messages was recorded.
    static std::vector<double> delays_of(const Topic& topic, size_t count) {
        std::vector<double> delays;
        for (const LoggedMessage& message : std::span(topic.messages).first(std::min(count, topic.messages.size()))) {
            try {
                const int64_t stamp = stamp_of(message.log->read(message, stamp_bytes), topic.serialisation);
                delays.push_back(in_seconds(message.nanoseconds) - in_seconds(stamp));
            } catch (const FormatError&) {
                delays.push_back(delays.empty() ? 0 : delays.back());
            }
        }
        return delays;
    }

    /// The index has the times of recording, which lag the sensor's stamps by a delay that differs from topic to topic.
    void decide_times() {
        constexpr double patience = 1.5;  // seconds
        constexpr size_t sampled = 9;
        const bool reads_all = seconds_to_peek_ < patience;
        std::vector<std::vector<double>> delays;
        std::vector<double> usual;
        for (const Topic* topic : pictures_) {
            std::vector<double> sorted = delays.emplace_back(delays_of(*topic, reads_all ? SIZE_MAX : sampled));
            std::ranges::sort(sorted);
            usual.push_back(sorted[sorted.size() / 2]);
            if (!reads_all) delays.back().assign(topic->messages.size(), usual.back());
        }
        const auto [least, most] = std::ranges::minmax(usual);
        bool stamps_serve = most - least < 2;
        for (size_t i = 0; i < streams.size(); ++i) {
            // Stamps that stand still were never set.
            const auto stamp = [&](size_t index) {
                return in_seconds(pictures_[i]->messages[index].nanoseconds) - delays[i][index];
            };
            stamps_serve = stamps_serve && (streams[i].frames == 1 || stamp(streams[i].frames - 1) - stamp(0) > 1e-4);
        }
        for (size_t i = 0; i < streams.size(); ++i) {
            std::vector<std::pair<double, LoggedMessage>> timed;
            for (const LoggedMessage& message : pictures_[i]->messages)
                timed.emplace_back(in_seconds(message.nanoseconds) - (stamps_serve ? delays[i][timed.size()] : 0),
                                   message);
            std::ranges::stable_sort(timed, {}, &std::pair<double, LoggedMessage>::first);
            for (const auto& [seconds, message] : timed) {
                pictures_[i]->messages[streams[i].seconds.size()] = message;
                streams[i].seconds.push_back(seconds);
            }
        }
        if (streams.size() > 1 && !stamps_serve)
            notes.emplace_back("The stamps are not on one clock, so the times of recording are used.");
        else if (streams.size() > 1 && !reads_all)
            notes.emplace_back(
                "To open without inflating it all, each time is that of recording, less the topic's usual delay.");
    }

    std::vector<MessageLogPtr> logs_;
    Topics topics_;
    std::vector<Topic*> pictures_;  ///< of each stream
    bool is_cut_off_ = false;
    double seconds_to_peek_ = 0;
};

}  // namespace

std::shared_ptr<Recording> bag_of(std::vector<MessageLogPtr> logs, const std::string& format) {
    return std::make_shared<Bag>(std::move(logs), format);
}

}  // namespace depthlens::ros
