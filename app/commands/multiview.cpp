#include <fmt/format.h>

#include "app/commands/command.h"
#include "core/io/sources/multiview_source.h"
#include "core/io/writers/depth_file.h"
#include "core/io/writers/multiview_writer.h"

namespace depthlens::cli {
namespace {

void describe_file(const MultiviewFile& file, Results& results) {
    const MultiviewHeader& header = file.header();
    const StreamSizes& sizes = file.sizes();
    results.set("version", multiview_version);
    results.set("width", header.size.width);
    results.set("height", header.size.height);
    results.set("frames", header.frames);
    results.set("bytes", static_cast<double>(sizes.total));
    results.set("block_map_bytes", static_cast<double>(sizes.block_maps));
    results.set("noise_bytes", static_cast<double>(sizes.noise));
    std::vector<Results> views;
    for (const CodedCamera& camera : header.rig.views) {
        const StreamSizes::OfView& bytes = sizes.views[views.size()];
        Results& view = views.emplace_back();
        view.set("position", camera.position);
        view.set("kind", std::string(name_of(camera.encoding.kind)));
        view.set("scale", camera.encoding.scale);
        if (const auto& range = camera.encoding.range) view.set("near_far", std::vector{range->z_near, range->z_far});
        view.set("texture_bytes", static_cast<double>(bytes.texture));
        view.set("depth_bytes", static_cast<double>(bytes.depth));
    }
    results.set("views", views);
}

class Encode : public Command {
public:
    void declare(Flags& flags, Recipe&) override {
        flags.output("-o,--output", output_, "The coded file, named like views.dlmv.");
        flags.group("Options of the codec");
        flags.options(options_);
    }

    void run(Invocation& invocation) override {
        const MultiviewOptions options = multiview_option_table().read(options_);
        Invocation::require(!output_.empty(), "-o");
        invocation.first_frame();
        invocation.guard().check(output_);
        const auto remarks = invocation.compute(
            [&] { return encode_multiview(*invocation.source(), options, output_, invocation.context()); });
        for (const std::string& remark : remarks) invocation.note(remark);
        if (std::filesystem::is_regular_file(output_)) describe_file(MultiviewFile(output_), invocation.results);
    }

private:
    Path output_;
    OptionValues options_ = multiview_option_table().values();
};

class Decode : public Command {
public:
    void declare(Flags& flags, Recipe&) override {
        flags.output("-o,--output", folder_, "A folder for each view's colour and depth.");
        flags.path("--base-view", base_view_, "Write the base view as a raw HEVC stream, which any player reads.");
        flags.toggle("--no-noise", without_noise_, "Leave the modelled noise out of the views.");
    }

    void run(Invocation& invocation) override {
        const InputSpec& spec = invocation.spec();
        Invocation::require(!spec.recording.empty(),
                            "a multiview file: --input views.dlmv, or --coded under another ending");
        const MultiviewFile file(spec.recording);
        if (!base_view_.empty()) {
            invocation.guard().check(base_view_);
            file.write_base_view(base_view_);
        }
        if (!folder_.empty()) write_views(invocation, file.header().rig);
        describe_file(file, invocation.results);
    }

private:
    void write_views(Invocation& invocation, const CodedRig& rig) const {
        const FrameSource& source = *invocation.source();
        std::error_code reported_by_the_write;
        std::filesystem::create_directories(folder_, reported_by_the_write);
        const char* number = source.frame_count() > 1 ? "_%04d" : "";
        std::vector<std::unique_ptr<SequenceWriter>> textures, depths;
        for (size_t i = 0; i < rig.views.size(); ++i) {
            const DepthEncoding& encoding = rig.views[i].encoding;
            const char* ending = has_integer_samples(encoding) ? "png" : "pfm";
            textures.push_back(invocation.writer(folder_ / fmt::format("view{}_color{}.png", i, number)));
            depths.push_back(invocation.writer(
                folder_ / fmt::format("view{}_{}{}.{}", i,
                                      encoding.kind == DepthKind::Disparity ? "disparity" : "depth", number, ending)));
        }
        for (int index = 0; index < source.frame_count(); ++index) {
            invocation.context().report(1.0 * index / source.frame_count());
            const FramePtr frame = invocation.compute([&] { return source.frame(index, {}); });
            const std::vector<View>& views = frame->views;
            for (size_t i = 0; i < views.size(); ++i) {
                textures[i]->write(index, {.picture = without_noise_ ? coding_record_of(*frame)->views[i].without_noise
                                                                     : views[i].texture});
                depths[i]->write(index, {.depth = views[i].depth}, views[i]);
            }
        }
        for (const auto& writer : depths) writer->commit();
    }

    Path folder_, base_view_;
    bool without_noise_ = false;
};

}  // namespace

std::unique_ptr<Command> make_encode_command() {
    return std::make_unique<Encode>();
}

std::unique_ptr<Command> make_decode_command() {
    return std::make_unique<Decode>();
}

}  // namespace depthlens::cli
