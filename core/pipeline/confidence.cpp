#include "core/pipeline/confidence.h"

#include "core/io/text/csv.h"

namespace depthlens {

MapPtr chance_of_being_wrong(const LayerId& id, const EvaluationRequest& request, StageCache& cache,
                             const Context& context) {
    if (!request.frame->first().texture) return nullptr;
    EvaluationRequest verified = request;
    verified.recipe.detector = &detector_named("verified");
    return assessment_of(id, verified, cache, context)->drawn->detection->confidence;
}

std::string sparsification_csv(const Sparsification& sparsification) {
    std::string csv = sparsification.curve.empty() ? "" : csv_line({"density", "error", "optimal"});
    for (const Sparsification::Point& point : sparsification.curve)
        csv += csv_line({csv_number(point.density), csv_number(point.error), csv_number(point.optimal)});
    return csv;
}

}  // namespace depthlens
