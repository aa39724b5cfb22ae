#pragma once

#include "core/base/value_range.h"
#include "core/data/distance.h"
#include "core/geometry/warp.h"
#include "core/methods/synthesis/options.h"

namespace depthlens {

/// A frame's cameras and the virtual one: what depth means in pixels, and how each view reaches the new one.
class ViewRig {
public:
    /// Whatever must be assumed is taken from `sample`, so one sample for a whole sequence keeps it steady.
    /// It has the encoding of the maps that are rendered. Throws InputError if cameras are asked for but not there.
    ViewRig(const Frame& frame, const DepthMap& sample, const SynthesisOptions& options);

    /// In pixels per baseline; NaN where missing.
    cv::Mat1f disparity_of(const DepthMap& depth) const;

    /// Of the second view. Throws InputError if its depth cannot be related to the first's.
    cv::Mat1f second_disparity_of(const DepthMap& depth) const;

    /// The laws by which those two take their maps.
    const DistanceLaw& law() const { return law_; }
    DistanceLaw second_law(const DepthEncoding& encoding) const;

    double pixels_of(double inverse_depth, const DistanceLaw& law) const;
    double distance_of(double disparity) const { return focal_baseline_ / (disparity + disparity_offset_); }

    /// The disparities that the sample spans, without its wildest.
    ValueRange disparity_range() const { return disparity_range_; }

    ViewChange from_first() const { return change_from(first_, 0); }
    ViewChange from_second() const { return change_from(second_, second_position_.value()); }

    /// Nothing if there is no second texture, or if it is not on the virtual camera's path.
    std::optional<double> second_position() const { return second_position_; }

    /// Whether the second texture shows what the virtual camera sees.
    bool is_at_second() const;

    /// What was assumed, for the user.
    const std::vector<std::string>& remarks() const { return remarks_; }

private:
    void choose_baseline(const SynthesisOptions& options, double nearest);

    cv::Mat1f disparity_under(const DepthMap& depth, const DistanceLaw& law) const;
    ViewChange change_from(const Camera& camera, double camera_position) const;

    Camera first_, second_;
    DepthEncoding encoding_;
    DistanceLaw law_;
    double position_;
    bool uses_cameras_;
    double focal_baseline_ = 0;
    double disparity_offset_ = 0;  ///< disparity = focal_baseline_ / Z - disparity_offset_
    double still_disparity_ = 0;   ///< of the convergence distance
    ValueRange disparity_range_;
    std::optional<double> second_position_;
    std::vector<std::string> remarks_;
};

}  // namespace depthlens
