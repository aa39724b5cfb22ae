#include "core/pipeline/catalogue.h"

#include <fmt/format.h>

#include "core/base/error.h"
#include "core/methods/alignment/methods.h"
#include "core/methods/baselines/methods.h"
#include "core/methods/coding/methods.h"
#include "core/methods/correction/methods.h"
#include "core/methods/detection/methods.h"
#include "core/methods/diagnosis/methods.h"
#include "core/methods/dss/methods.h"
#include "core/methods/flat_target/methods.h"
#include "core/methods/judging/methods.h"
#include "core/methods/mid_level/methods.h"
#include "core/methods/misalignment/methods.h"
#include "core/methods/noise/methods.h"
#include "core/methods/sharpening/sharpening.h"
#include "core/methods/smoothing/smoothing.h"
#include "core/methods/stereo/methods.h"
#include "core/methods/synthesis/methods.h"
#include "core/methods/two_stage/methods.h"
#include "core/methods/vqm/methods.h"
#include "core/scenes/damage/methods.h"

namespace depthlens {

const std::vector<Method>& methods() {
    static const std::vector<Method> all{
        paper_detector(),
        verified_detector(),
        auto_method(),
        fill_method(),
        jbf_method(),
        tsf1_method(),
        tsf2_method(),
        tsf3_method(),
        smooth_method(),
        sharpen_method(),
        median_method(),
        guided_method(),
        mlh_method(),
        smoothed_mlh_method(),
        align_method(),
        distort_method(),
        synth_method(),
        vqm_method(),
        dss_method(),
        judge_method(),
        diagnose_method(),
        plane_method(),
        mcnrr_method(),
        sbnr_method(),
        noise_method(),
        measured_stereo_method(),
        luminance_stereo_method(),
        classical_stereo_method(),
        wta_stereo_method(),
        sgbm_stereo_method(),
        code_method(),
        bitstream_method(),
        paint_method(),
    };
    return all;
}

std::vector<const Method*> methods_of(MethodGroup group) {
    std::vector<const Method*> found;
    for (const Method& method : methods()) {
        if (method.group == group) found.push_back(&method);
    }
    return found;
}

const Method& method_named(std::string_view id) {
    std::vector<std::string_view> ids;
    for (const Method& method : methods()) {
        if (method.group == MethodGroup::Detect) continue;
        if (method.id == id) return method;
        ids.push_back(method.id);
    }
    throw InputError(fmt::format("there is no method '{}'; choose one of {}", id, fmt::join(ids, ", ")));
}

const std::vector<const Method*>& detectors() {
    static const std::vector<const Method*> all = methods_of(MethodGroup::Detect);
    return all;
}

const Method& detector_named(std::string_view id) {
    std::vector<std::string_view> ids;
    for (const Method* detector : detectors()) {
        if (ids.emplace_back(detector->id) == id) return *detector;
    }
    throw InputError(fmt::format("--detector is '{}', but must be {}", id, fmt::join(ids, " or ")));
}

}  // namespace depthlens
