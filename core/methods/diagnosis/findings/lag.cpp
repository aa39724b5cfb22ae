#include <fmt/format.h>

#include "core/methods/alignment/lag.h"
#include "core/methods/diagnosis/examination.h"

namespace depthlens {

Measurement measure_lag(const Examination& examined) {
    if (!examined.sequence || std::isnan(examined.sequence->lag)) return {};
    const double lag = examined.sequence->lag;
    const int whole = cvRound(lag);
    cv::Mat1b where;
    if (const auto due = examined.input.neighbour(whole != 0 ? whole : (lag > 0 ? 1 : -1)); due && due->depth)
        where = examined.differs_from(resampled_depth(*due->depth, examined.size()));
    Finding finding{.kind = FindingKind::Lag,
                    .severity = severity_of(std::abs(lag), 0.4, 0.75),
                    .size = lag,
                    .unit = "frames",
                    .sentence = fmt::format("The depth is {}{} frames {} the colour.",
                                            std::abs(lag) < longest_lag ? "" : "at least ", rounded_text(std::abs(lag)),
                                            lag > 0 ? "behind" : "ahead of"),
                    .cause = "The two cameras' clocks differ, or their frames were paired by number.",
                    .remedy = Remedy{"Synchronise the cameras; a lag of less than a frame cannot be paired away."},
                    .where = where,
                    .gravity = (where.empty() ? 0 : examined.share_of(where)) + 0.1 * std::abs(lag)};
    if (finding.severity == Severity::Fault)
        finding.remedy = {.advice = fmt::format("Pair each colour frame with the depth {} {} (--depth-lag).",
                                                std::abs(whole), whole > 0 ? "later" : "earlier"),
                          .action = "Pair anew",
                          .depth_lag = whole};
    return {finding};
}

}  // namespace depthlens
