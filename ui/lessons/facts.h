#pragma once

#include <QString>

#include "core/methods/synthesis/rig.h"
#include "core/pipeline/assessment.h"

namespace depthlens::ui {

/// What the window has computed, as a lesson's equations read it. Whatever is not there throws an InputError that says
/// why.
class Facts {
public:
    /// `place` is the picked pair's, or else the focus; `pixel` is under the cursor, or else picked, or else the focus.
    Facts(SnapshotPtr snapshot, Recipe recipe, cv::Point2f place, cv::Point pixel)
        : snapshot_(std::move(snapshot)), recipe_(std::move(recipe)), place_(place), pixel_(pixel) {}

    const Frame& frame() const { return *snapshot_->frame; }
    cv::Point2f place() const { return place_; }
    cv::Point pixel() const;

    const Layer& layer(const LayerId& id) const;
    const DepthMap& depth(const LayerId& id = depth_layer) const { return *layer(id).content.depth; }
    const cv::Mat1f& map(const LayerId& id) const { return layer(id).content.map->values; }
    const Assessment& assessment(const LayerId& id = depth_layer) const;
    const Misalignment& edges() const { return *assessment().misalignment; }

    /// The index of the pair at the place.
    int pair() const;

    double figure(const LayerId& id, std::string_view key) const;
    const Step& step(const LayerId& id) const;
    double option(const LayerId& id, std::string_view key) const { return step(id).options.get(key); }

    /// What a layer's depth means in pixels and distances.
    ViewRig rig(const LayerId& id = depth_layer) const { return {frame(), depth(id), {}}; }
    cv::Mat1f disparity(const LayerId& id = depth_layer) const { return rig(id).disparity_of(depth(id)); }

    /// With its unit, if it has one.
    QString distance_text(double distance) const;

private:
    SnapshotPtr snapshot_;
    Recipe recipe_;
    cv::Point2f place_;
    cv::Point pixel_;
};

/// A place for close-ups: on a badly aligned edge that has a large step from left to right, if there is one.
cv::Point2f focus_of(const Frame& frame, const Context& context);

/// `text` with the numbers in place of %1, %2, ...: whole ones in full, others to three digits.
QString with_numbers(QString text, std::initializer_list<double> numbers);

}  // namespace depthlens::ui
