#include "core/data/method.h"

#include "core/data/distance.h"

namespace depthlens {

DepthPtr MethodInput::steady_sample() const {
    for (const DepthPtr& sample : {sequence_sample, frame.first().depth}) {
        if (sample && same_quantity(sample->encoding, depth->encoding) &&
            sample->encoding.scale == depth->encoding.scale)
            return sample;
    }
    return depth;
}

}  // namespace depthlens
