#pragma once

#include "core/methods/diagnosis/verdict.h"

namespace depthlens {

/// A frame at one size.
struct SampledFrame {
    DepthMap depth;
    Texture texture;          ///< empty if the input has none
    cv::Mat1f inverse_depth;  ///< with the holes bridged
    cv::Mat1f tolerance;      ///< the error of inverse depth beyond which a pixel is wrong

    cv::Size size() const { return depth.size(); }

    /// Of the measured pixels.
    double share_of(const cv::Mat1b& mask) const;

    /// 255 where both maps have a value, and differ by more than so many tolerances.
    cv::Mat1b differs_from(const DepthMap& other, double tolerances = 1) const;

    /// A picture of any size at this one, by nearest neighbour.
    cv::Mat fitted(const cv::Mat& picture) const;
};

/// What the findings are measured on. Large pictures are reduced to one size, so that size does not sway the verdict.
struct Examination : SampledFrame {
    Examination(const MethodInput& input, Care care, const Context& context);

    const MethodInput& input;
    Care care;
    Context context;
    double zoom = 1;  ///< the input's pixels to one of these
    ValueRange span;
    std::vector<DepthStep> steps;

    /// For what is slow and needs no fine detail. At a glance it is smaller, and else the same.
    SampledFrame rough;
    DepthMap registered;  ///< its depth, moved by this frame's alignment

    std::shared_ptr<const Alignment> alignment;         ///< of this frame; null without a texture
    std::shared_ptr<const SequenceAlignment> sequence;  ///< null without one, or for a single frame

    bool is_aligned() const { return alignment && alignment->outcome == Alignment::Outcome::Found; }

    /// A length in this picture, in whole pixels of the rough one.
    int rough_length(int pixels) const { return cvCeil(1.0 * pixels * rough.size().width / size().width); }

    /// A difference of so many tolerances, in the map's own terms, such as "1.5 px" or "2 % of the distance".
    std::string amount_text(double tolerances) const;
};

/// One kind of fault as measured, however slight.
struct Measurement {
    Finding finding;
    cv::Mat1f wrong_chance;  ///< that it makes each pixel wrong, at any size; empty for none

    /// Findings of these kinds, up to these sizes, are only its symptoms.
    std::vector<std::pair<FindingKind, double>> explains;

    /// The share of the pixels that look like this fault but show in the colour, as leaves, grass and wires do.
    double fine_detail = 0;
};

inline Severity severity_of(double size, double note_from, double fault_from) {
    return size >= fault_from ? Severity::Fault : (size >= note_from ? Severity::Note : Severity::None);
}

/// 1 under the mask, or `chance`, and else 0.
inline cv::Mat1f chance_under(const cv::Mat1b& mask, double chance = 1) {
    cv::Mat1f chances;
    mask.convertTo(chances, CV_32F, chance / 255);
    return chances;
}

/// With one decimal below 10, such as "0.4" or "23".
std::string rounded_text(double value);

// Each has a file in findings/, and a line in verdict.cpp.
Measurement measure_offset(const Examination& examined);
Measurement measure_lag(const Examination& examined);
Measurement measure_mismatch(const Examination& examined);
Measurement measure_fattening(const Examination& examined);
Measurement measure_soft_edges(const Examination& examined);
Measurement measure_holes(const Examination& examined);
Measurement measure_noise(const Examination& examined);
Measurement measure_outliers(const Examination& examined);
Measurement measure_terraces(const Examination& examined);
Measurement measure_flicker(const Examination& examined);

}  // namespace depthlens
