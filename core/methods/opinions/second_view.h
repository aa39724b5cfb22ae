#pragma once

#include "core/data/method.h"
#include "core/methods/opinions/opinion.h"
#include "core/methods/stereo/stereo_input.h"

namespace depthlens {

/// What a frame's second view says of the first view's depth, whatever map is then set against it.
class SecondView {
public:
    /// Matches the pair. Throws InputError if it is none.
    SecondView(const MethodInput& input, const Context& context);

    /// Our own estimate: disparity, or depth if the pair had to be rectified.
    const DepthMap& estimate() const { return estimate_; }

    /// 255 where both views give the same match.
    const cv::Mat1b& trusted() const { return trusted_; }

    /// The estimate's inverse depth is gain times the map's, plus offset.
    struct Relation {
        double gain = 1, offset = 0;
        bool overrules_stated = false;  ///< the encoding and the camera give another, under which the two hardly agree
    };

    /// As the encoding and the camera state it, or else fitted. Nothing if the two agree too little under any.
    std::optional<Relation> relation_to(const DepthMap& depth) const;

    /// `estimate` is this one's, or an improvement of it.
    Opinion opinion_on(const DepthMap& depth, const Relation& relation, const DepthMap& estimate) const;

private:
    std::vector<cv::Mat1b> photo_planes(const cv::Mat1f& given, const cv::Mat1f& ours) const;

    StereoInput pair_;
    Camera camera_;
    DepthMap estimate_;
    /// As the estimate's inverse depth: before filling, at half the size, and by another matcher.
    cv::Mat1f matched_, coarse_, semi_global_;
    cv::Mat1b trusted_, semi_global_trusted_;
    double pixel_ = 1;  ///< one pixel of the matched pictures' disparity, in the estimate's inverse depth
};

}  // namespace depthlens
