#include "app/cli/command.h"

#include <fmt/format.h>

#include "core/model/error.h"
#include "core/pipeline/open_input.h"

namespace depthlens::cli {

Invocation::Invocation(InputSpec spec, bool may_overwrite_input)
    : spec_(std::move(spec)), may_overwrite_input_(may_overwrite_input) {}

const FrameSource& Invocation::source() {
    if (!source_) source_ = open_input(spec_);
    return *source_;
}

FramePtr Invocation::frame() {
    FramePtr frame = source().frame(0, context_);
    notes_ = frame->notes;
    return frame;
}

void Invocation::require(bool present, std::string_view flag) {
    if (!present) throw InputError(fmt::format("this command needs {}; see --help", flag));
}

void Invocation::protect_inputs(const Path& output) const {
    if (!may_overwrite_input_) refuse_to_replace(output, spec_.paths());
}

void Invocation::finish() {
    results.set("notes", notes_);
    results.set("elapsed_ms", elapsed_.count());
}

}  // namespace depthlens::cli
