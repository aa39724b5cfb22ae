#include "core/pipeline/method_list.h"

#include <fmt/format.h>

#include "core/model/error.h"
#include "core/pipeline/methods/auto_method.h"
#include "core/pipeline/methods/baseline_methods.h"
#include "core/pipeline/methods/bilateral_methods.h"
#include "core/pipeline/methods/bitstream_method.h"
#include "core/pipeline/methods/code_method.h"
#include "core/pipeline/methods/denoise_methods.h"
#include "core/pipeline/methods/distort_method.h"
#include "core/pipeline/methods/dss_method.h"
#include "core/pipeline/methods/judge_method.h"
#include "core/pipeline/methods/mlh_method.h"
#include "core/pipeline/methods/noise_method.h"
#include "core/pipeline/methods/paint_method.h"
#include "core/pipeline/methods/stereo_methods.h"
#include "core/pipeline/methods/synth_method.h"
#include "core/pipeline/methods/tsf_methods.h"
#include "core/pipeline/methods/vqm_method.h"

namespace depthlens {

const std::vector<Method>& methods() {
    static const std::vector<Method> all{
        auto_method(),
        fill_method(),
        jbf_method(),
        tsf1_method(),
        tsf2_method(),
        tsf3_method(),
        median_method(),
        guided_method(),
        mlh_method(),
        smoothed_mlh_method(),
        distort_method(),
        synth_method(),
        vqm_method(),
        dss_method(),
        judge_method(),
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
        if (method.id == id) return method;
        ids.push_back(method.id);
    }
    throw InputError(fmt::format("there is no method '{}'; choose one of {}", id, fmt::join(ids, ", ")));
}

}  // namespace depthlens
