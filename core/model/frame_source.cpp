#include "core/model/frame_source.h"

#include <set>

#include "core/model/error.h"

namespace depthlens {

FramePtr first_readable_frame(const FrameSource& source, const Context& context, int* index) {
    return first_that_works(source.frame_count(), [&](int i) {
        if (index) *index = i;
        return source.frame(i, context);
    });
}

std::vector<std::filesystem::path> files_of(const FrameSource& source) {
    std::set<std::filesystem::path> files;
    for (int i = 0; i < source.frame_count(); ++i) {
        for (const auto& file : source.info(i).files) files.insert(file);
    }
    return {files.begin(), files.end()};
}

}  // namespace depthlens
