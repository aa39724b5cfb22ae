#include "ui/cloud/cloud_scene.h"

#include <cmath>

#include "core/base/value_range.h"
#include "core/geometry/frame_cloud.h"

namespace depthlens::ui {

CloudScene::CloudScene(CloudSubject subject, const CloudOptions& options)
    : subject_(std::move(subject)), options_(options) {
    const Frame& frame = *subject_.frame;
    law_ = law_for(*subject_.depth, frame);
    z_ = distances(*subject_.depth, law_);
    const DepthPtr& input = frame.first().depth;
    const DepthMap& reference =
        input && same_quantity(input->encoding, subject_.depth->encoding) ? *input : *subject_.depth;
    const ValueRange middle =
        robust_range(&reference == subject_.depth.get() ? z_ : distances(reference, law_), {}, 0.15);
    // The harmonic mean keeps near things in view when the background is very far.
    const double distance = 2 / (1 / middle.low + 1 / middle.high);
    pivot_distance_ = std::isfinite(distance) && distance > 0 ? distance : 1;
}

bool CloudScene::is_for(const CloudSubject& subject, const CloudOptions& options) const {
    return subject == subject_ && options.views == options_.views && options.style == options_.style &&
           options.edge_cut == options_.edge_cut;
}

std::shared_ptr<const PointCloud> CloudScene::cloud(double most_points, int& stride) {
    stride = static_cast<int>(std::ceil(std::sqrt(static_cast<double>(z_.total()) / most_points)));
    for (const auto& [made_with, cloud] : by_stride_) {
        if (made_with == stride) return cloud;
    }
    const Frame& frame = *subject_.frame;
    const bool is_side = is_of_side_view(frame, *subject_.depth);
    const auto made = std::make_shared<PointCloud>(
        is_side ? PointCloud() : make_cloud(z_, frame.first().camera, *subject_.colours, options_, stride));
    if (is_side || (options_.views == CloudViews::Both && frame.view(1).depth)) {
        const TexturePtr& colours = is_side ? subject_.colours : frame.view(1).texture;
        PointCloud other = side_cloud(frame, is_side ? *subject_.depth : *frame.view(1).depth,
                                      colours ? *colours : Texture(), options_, stride);
        other.pixels.assign(other.pixels.size(), {-1, -1});  // the probe knows only the first view's pixels
        made->append(other);
    }
    return by_stride_.emplace_back(stride, made).second;
}

}  // namespace depthlens::ui
