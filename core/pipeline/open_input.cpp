#include "core/pipeline/open_input.h"

#include "core/model/error.h"
#include "core/scenes/demos.h"

namespace depthlens {

FrameSourcePtr open_input(const InputSpec& spec) {
    if (spec.demo.empty()) return open_files(spec);
    for (const Path& path : spec.paths()) {
        if (!path.empty()) throw InputError(path, "a demo is opened without files; leave out this or --demo");
    }
    return open_demo(spec.demo);
}

}  // namespace depthlens
