#include "core/io/writers/multiview_writer.h"

#include "core/base/error.h"
#include "core/data/raster.h"
#include "core/methods/coding/multiview/group_encoder.h"

namespace depthlens {
namespace {

ViewReader reader_for(const FrameSource& source, const Context& context) {
    const FramePtr first = source.frame(0, {context.stop});
    return {*first, sample_depths(source, *first, context)};
}

}  // namespace

MultiviewInput::MultiviewInput(const FrameSource& source, const MultiviewOptions& options, const Context& context)
    : source_(source),
      reader_(reader_for(source, context)),
      header_{source.frame(0, {context.stop})->size(),
              source.frame_count(),
              options.period,
              source.frames_per_second(),
              options.block,
              reader_.rig(),
              options.sharpens_depth} {}

std::vector<CodecViews> MultiviewInput::read_group(int index, const Context& context,
                                                   const std::function<void(const Frame&)>& on_frame) const {
    std::vector<CodecViews> frames;
    for (int i = 0; i < header_.frames_in(index); ++i) {
        context.report(1.0 * i / header_.frames_in(index));
        const FramePtr frame = source_.frame(index * header_.period + i, {context.stop});
        frames.push_back(reader_.views_of(*frame, index * header_.period + i));
        if (on_frame) on_frame(*frame);
    }
    return frames;
}

std::vector<std::string> encode_multiview(const FrameSource& source, const MultiviewOptions& options,
                                          const Path& target, const Context& context) {
    const MultiviewInput input(source, options, context);
    const MultiviewHeader& header = input.header();
    AtomicFile file(target);
    file.write(multiview_file_start(header));
    for (int index = 0; index < header.group_count(); ++index) {
        const Context part = context.part(1.0 * index / header.group_count(), (index + 1.0) / header.group_count());
        const PreparedGroup group =
            prepare_group(input.read_group(index, part.part(0, 0.2)), header.rig, options, part.part(0.2, 0.4));
        file.write(multiview_file_group(encode_group(group, header, options, part.part(0.4, 1)), header, index));
    }
    file.commit();
    std::vector<std::string> remarks = input.remarks();
    if (options.models_noise && header.frames_in(0) == 1)
        remarks.emplace_back(
            "There is no noise layer, as noise is told from the scene by comparing frames of a group.");
    return remarks;
}

}  // namespace depthlens
