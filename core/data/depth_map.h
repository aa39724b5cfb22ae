#pragma once

#include <opencv2/core.hpp>

#include "core/data/depth_encoding.h"

namespace depthlens {

/// A depth map as its file holds it. Once shared, a map is never changed.
struct DepthMap {
    cv::Mat1f stored;  ///< the file's numbers; where `valid` is 0 they mean nothing, and may be NaN
    cv::Mat1b valid;   ///< 255 where there is a measurement
    DepthEncoding encoding;

    /// Marks as missing what the encoding says is missing, and any distance that is not positive.
    static DepthMap from_stored(cv::Mat1f stored, const DepthEncoding& encoding);

    cv::Size size() const { return stored.size(); }

    /// In the kind's unit.
    double value_at(cv::Point pixel) const { return stored(pixel) / encoding.scale; }

    /// In the kind's unit, with NaN where missing.
    cv::Mat1f values() const;

    /// A quantity that is linear in 1/Z and large when near: 1/metres for depth, else the value. 0 where missing.
    /// Planes are planes in it, and a step's height is its effect on a rendered view, so methods work on it.
    cv::Mat1f inverse_depth() const;

    double inverse_depth_at(cv::Point pixel) const {
        return encoding.near_is_large() ? value_at(pixel) : 1 / value_at(pixel);
    }

    /// A map in this one's encoding, from the result of a method that worked on `inverse_depth()`.
    /// Pixels whose inverse depth did not change keep their stored number exactly.
    DepthMap with_inverse_depth(const cv::Mat1f& changed, const cv::Mat1b& now_valid) const;
};

}  // namespace depthlens
