#pragma once

#include "core/data/source.h"
#include "core/io/formats/multiview_file.h"
#include "core/methods/coding/multiview/options.h"

namespace depthlens {

/// A sequence as the multiview codec takes it.
class MultiviewInput {
public:
    /// Throws InputError unless it has two or three views with depth.
    MultiviewInput(const FrameSource& source, const MultiviewOptions& options, const Context& context = {});

    const MultiviewHeader& header() const { return header_; }
    const std::vector<std::string>& remarks() const { return reader_.remarks(); }

    /// Throws InputError for a frame that cannot be read. `on_frame` sees each as it is read.
    std::vector<CodecViews> read_group(int index, const Context& context,
                                       const std::function<void(const Frame&)>& on_frame = {}) const;

private:
    const FrameSource& source_;
    ViewReader reader_;
    MultiviewHeader header_;
};

/// Codes the whole source into a file, and returns remarks for the user. Throws InputError.
std::vector<std::string> encode_multiview(const FrameSource& source, const MultiviewOptions& options,
                                          const Path& target, const Context& context = {});

}  // namespace depthlens
