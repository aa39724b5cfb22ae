#include "app/commands/command.h"
#include "core/geometry/frame_cloud.h"
#include "core/io/writers/ply_file.h"

namespace depthlens::cli {
namespace {

class Cloud : public Command {
public:
    void declare(Flags& flags, Recipe&) override {
        flags.output("-o,--output", output_, "The PLY file.");
        flags.text("--style", "points|surface", "With surface, triangles join the points. Default: points.",
                   [this](const std::string& text) { options_.parse("style", text); });
        flags.text("--views", "first|both", "With both, the second view's points are added. Default: first.",
                   [this](const std::string& text) { options_.parse("views", text); });
        flags.text("--edge-cut", "0..100",
                   "Leave out points and triangles on steps larger than this many per cent of the distance. Default: "
                   "none of the points, and 4 for a surface.",
                   [this](const std::string& text) {
                       options_.parse("edge-cut", text);
                       cut_given_ = true;
                   });
    }

    void run(Invocation& invocation) override {
        CloudOptions options = cloud_option_table().read(options_);
        if (!cut_given_ && options.style == CloudStyle::Points) options.edge_cut = 0;
        Invocation::require(!output_.empty(), "-o");
        Invocation::require(invocation.first_frame()->first().depth != nullptr, "--depth");
        const auto output = invocation.writer(output_, ".ply");

        invocation.each_frame([&](const Invocation::Turn& turn) {
            const Frame& frame = *turn.frame;
            const PointCloud cloud =
                invocation.compute([&] { return world_cloud(frame, *frame.first().depth, options); });
            const std::string geometry = describe_geometry(frame, *frame.first().depth);
            write_ply(output->file_for(turn.index), cloud, geometry);
            turn.results.set("points", static_cast<double>(cloud.points.size()));
            turn.results.set("triangles", static_cast<double>(cloud.triangles.size()));
            turn.results.set("geometry", geometry);
        });
    }

private:
    OptionValues options_ = cloud_option_table().values();
    bool cut_given_ = false;
    Path output_;
};

}  // namespace

std::unique_ptr<Command> make_cloud_command() {
    return std::make_unique<Cloud>();
}

}  // namespace depthlens::cli
