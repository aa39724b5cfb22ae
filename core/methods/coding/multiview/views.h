#pragma once

#include "core/data/frame.h"
#include "core/methods/synthesis/synthesis.h"

namespace depthlens {

/// A coded view's camera, and what its depth means: disparity = gain * inverse depth + offset.
struct CodedCamera {
    Camera camera;
    double position = 0;  ///< baselines to the right of the base view
    DepthEncoding encoding;
    double gain = 1, offset = 0;
};

/// The codec's cameras. The first is the base view's.
struct CodedRig {
    std::vector<CodedCamera> views;
    double focal_baseline = 0;  ///< between two calibrated cameras; 0 if the views are rectified

    /// From a view to a place that is `position` baselines from the base view.
    ViewChange change(int from, double position) const;
    ViewChange change_between(int from, int to) const { return change(from, views[to].position); }
};

/// One view at one instant. Disparity is in pixels per baseline, so that views can be compared, and has no holes.
struct CodecView {
    Texture picture;
    cv::Mat1f disparity;
};

using CodecViews = std::vector<CodecView>;  ///< in the order of the rig

/// Takes the views that have both colour and depth out of a sequence's frames.
class ViewReader {
public:
    /// `sample` is as for ViewRig. Throws InputError unless there are two or three such views.
    ViewReader(const Frame& first, const DepthPtr& sample);

    const CodedRig& rig() const { return rig_; }
    const std::vector<std::string>& remarks() const { return remarks_; }

    /// Throws InputError if the frame lacks one of the views.
    CodecViews views_of(const Frame& frame, int index) const;

private:
    void add_view(Camera camera, double position, const DepthEncoding& encoding, const DistanceLaw& law);

    ViewRig geometry_;
    CodedRig rig_;
    std::vector<std::string> remarks_;
};

/// The view at `position`, rendered from the base view and from side view number `side`.
Texture view_between(const CodecView& base, const CodecView& other, const CodedRig& rig, int side, double position,
                     const Context& context);

/// How many squares of `block` pixels cover a picture.
inline cv::Size blocks_in(cv::Size size, int block) {
    return {(size.width + block - 1) / block, (size.height + block - 1) / block};
}

}  // namespace depthlens
