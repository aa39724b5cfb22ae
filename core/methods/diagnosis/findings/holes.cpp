#include <fmt/format.h>
#include <opencv2/imgproc.hpp>

#include "core/methods/diagnosis/examination.h"

namespace depthlens {
namespace {

std::string cause_of(const Examination& examined) {
    const cv::Mat1b& valid = examined.rough.depth.valid;
    const cv::Mat1b holes = ~valid;
    const double count = cv::countNonZero(holes);
    if (cv::countNonZero(valid) == 0) return "The file is empty, or its mark for a missing pixel was mistaken.";
    cv::Mat1b solid, closed, beside_steps = cv::Mat1b::zeros(valid.size());
    cv::erode(valid, solid, cv::Mat());
    if (cv::countNonZero(solid) < 0.3 * cv::countNonZero(valid))
        return "The depth is sparse, as a lidar's or a feature matcher's is.";
    if (cv::countNonZero(holes(cv::boundingRect(valid))) < count / 2)
        return "Most is at the border, outside what the depth camera or the matcher covers.";
    for (const DepthStep& step : examined.steps) {
        const cv::Point2f place = resized_place(step.place, examined.size(), valid.size());
        cv::line(beside_steps, place, place + step.normal * (valid.cols / 40), 255);
    }
    cv::dilate(beside_steps, beside_steps, cv::getStructuringElement(cv::MORPH_CROSS, {3, 3}), {-1, -1},
               examined.rough_length(2));
    if (cv::countNonZero(holes & beside_steps) > count * 0.6)
        return "Most is beside near objects, in their shadow from the projector or the second camera.";
    return "Such surfaces are dark, shiny, transparent, plain or out of range, or lie in a near object's shadow.";
}

}  // namespace

Measurement measure_holes(const Examination& examined) {
    const cv::Mat1b& valid = examined.input.depth->valid;
    const double share = 1 - cv::countNonZero(valid) / static_cast<double>(valid.total());
    Finding finding{.kind = FindingKind::Holes,
                    .severity = severity_of(share, 0.02, 0.15),
                    .size = share,
                    .unit = "share",
                    .sentence = fmt::format("{} % of the picture has no depth.", rounded_text(100 * share)),
                    .cause = cause_of(examined),
                    .remedy = {"Fill the holes that are near measured pixels, by colour. What is filled is a guess.",
                               "Fill", "auto"},
                    .where = ~examined.depth.valid,
                    // A missing pixel misleads less than a wrong one.
                    .gravity = share / 2};
    if (share == 1 || examined.texture.empty())
        finding.remedy = {share == 1 ? "Check how the file is read."
                                     : "Give the colour image, by which holes can be filled."};
    return {finding};
}

}  // namespace depthlens
