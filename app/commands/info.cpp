#include <fmt/format.h>

#include <cmath>

#include "app/commands/command.h"
#include "core/base/error.h"
#include "core/io/recordings/recording.h"

namespace depthlens::cli {
namespace {

class Info : public Command {
public:
    void declare(Flags& flags, Recipe&) override {
        flags.text("--at", "X,Y", "A pixel whose value to give, counted from 0,0 at the top left.",
                   [this](const std::string& text) { at_ = parse_numbers("--at", text, 2); });
    }

    void run(Invocation& invocation) override {
        const FramePtr frame = invocation.first_frame();
        Results& results = invocation.results;
        results.set("width", frame->size().width);
        results.set("height", frame->size().height);
        results.set("frames", invocation.source()->frame_count());
        if (frame->first().depth) describe_depth(*frame->first().depth, results);
        const Camera& camera = frame->first().camera;
        if (!camera.assumed) results.set("intrinsics", std::vector{camera.fx, camera.fy, camera.cx, camera.cy});
        if (frame->first().time) results.set("seconds", *frame->first().time);
        describe_streams(invocation.spec().main_path(), results);
        std::vector<std::string> doubts;
        for (const Doubt& doubt : frame->doubts) doubts.push_back(doubt.sentence);
        if (!doubts.empty()) results.set("doubts", doubts);
        if (!at_.empty()) probe(*frame, invocation);
        for (const InputRole& role : input_roles()) {
            std::string key = fmt::format("{}_path", role.key);
            std::ranges::replace(key, '-', '_');
            if (const Path& path = invocation.spec().*role.path; !path.empty()) results.set(key, path.string());
        }
    }

private:
    static void describe_streams(const Path& path, Results& results) {
        const RecordingPtr recording = open_recording(path);
        if (!recording) return;
        std::vector<std::string> names;
        for (const RecordedStream& stream : recording->streams) names.push_back(stream.name);
        results.set("streams", names);
    }

    static void describe_depth(const DepthMap& depth, Results& results) {
        const DepthEncoding& encoding = depth.encoding;
        double lowest = 0, highest = 0;
        cv::minMaxLoc(depth.stored, &lowest, &highest, nullptr, nullptr, depth.valid);
        results.set("kind", std::string(name_of(encoding.kind)));
        results.set("scale", encoding.scale);
        results.set("unit", std::string(unit_of(encoding.kind)));
        results.set("bits", encoding.bits_in_file());
        results.set("valid", cv::countNonZero(depth.valid) / static_cast<double>(depth.valid.total()));
        results.set("min", lowest / encoding.scale);
        results.set("max", highest / encoding.scale);
    }

    void probe(const Frame& frame, Invocation& invocation) const {
        const cv::Size size = frame.size();
        const bool whole = at_[0] == std::floor(at_[0]) && at_[1] == std::floor(at_[1]);
        if (!whole || !cv::Rect2d(0, 0, size.width, size.height).contains({at_[0], at_[1]})) {
            throw InputError(frame.first().depth ? invocation.spec().depth : invocation.spec().texture,
                             fmt::format("--at {},{} is not one of its pixels, which run from 0,0 to {},{}", at_[0],
                                         at_[1], size.width - 1, size.height - 1));
        }
        const cv::Point pixel(static_cast<int>(at_[0]), static_cast<int>(at_[1]));
        if (const DepthPtr& depth = frame.first().depth) {
            invocation.results.set("stored", frame.first().number_in_file(pixel));
            invocation.results.set("value", depth->valid(pixel) ? depth->value_at(pixel) : std::nan(""));
        }
        if (frame.first().texture) {
            const cv::Vec3d colour = (*frame.first().texture)(pixel);
            invocation.results.set("rgb", std::vector{colour[2], colour[1], colour[0]});
        }
    }

    std::vector<double> at_;
};

}  // namespace

std::unique_ptr<Command> make_info_command() {
    return std::make_unique<Info>();
}

}  // namespace depthlens::cli
