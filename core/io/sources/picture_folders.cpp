#include "core/io/sources/source_kind.h"

namespace depthlens {

SourceKind picture_folders() {
    const auto recognise = [](const Path& path, InputSpec input) -> Recognition {
        if (!is_folder(path)) return {};
        const std::vector<Candidate> streams = classified(candidates_in(path), input.raw, input.reasons);
        return {streams.empty() ? Sureness::No : Sureness::Possible, input, streams};
    };
    return {recognise, open_files};
}

}  // namespace depthlens
