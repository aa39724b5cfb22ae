#include "core/pipeline/confidence.h"

#include "core/io/text/csv.h"

namespace depthlens {

MapPtr chance_of_being_wrong(const LayerId& id, const EvaluationRequest& request, StageCache& cache,
                             const Context& context) {
    if (!request.frame->first().texture) return nullptr;
    const Method* detector = &detector_named("verified");
    const Step step{.method = detector, .options = request.recipe.detector_settings.at(detector), .input = id};
    return result_of(step, request, cache, context)->detection->confidence;
}

std::string sparsification_csv(const Sparsification& sparsification) {
    std::string csv = sparsification.curve.empty() ? "" : csv_line({"density", "error", "optimal"});
    for (const Sparsification::Point& point : sparsification.curve)
        csv += csv_line({csv_number(point.density), csv_number(point.error), csv_number(point.optimal)});
    return csv;
}

}  // namespace depthlens
