#include "core/methods/synthesis/rig.h"

#include <fmt/format.h>

#include "core/base/error.h"
#include "core/base/parallel.h"

namespace depthlens {
namespace {

constexpr double eye_distance = 0.065;       // metres
constexpr double baselines_to_nearest = 30;  // the stereographer's rule
constexpr float largest_disparity = 1e6F;

Camera usable(const Camera& camera, cv::Size size) {
    return camera.fx != 0 ? camera : Camera::assume(size);
}

}  // namespace

ViewRig::ViewRig(const Frame& frame, const DepthMap& sample, const SynthesisOptions& options)
    : first_(usable(frame.first().camera, frame.size())),
      second_(usable(frame.view(1).camera, frame.size())),
      encoding_(sample.encoding),
      law_(law_for(sample, first_)),
      position_(options.position),
      uses_cameras_(frame.view(1).is_calibrated && !law_.assumed && options.geometry != ViewGeometry::Shift) {
    if (options.geometry == ViewGeometry::Cameras && !uses_cameras_)
        throw InputError(frame.view(1).is_calibrated
                             ? "rendering between cameras needs depth with known distances; give --near and --far"
                             : "rendering between cameras needs a calibrated second camera (--other-camera)");
    const ValueRange stored = robust_range(sample.stored, sample.valid);
    ValueRange inverse_depth{stored.low / encoding_.scale, stored.high / encoding_.scale};
    if (!encoding_.near_is_large() && inverse_depth.low > 0)
        inverse_depth = {1 / inverse_depth.high, 1 / inverse_depth.low};
    choose_baseline(options, inverse_depth.high > law_.offset ? law_.distance(inverse_depth.high) : 1);
    disparity_range_ = {pixels_of(inverse_depth.low, law_), pixels_of(inverse_depth.high, law_)};
    if (first_.level_axis && !law_.assumed && encoding_.kind == DepthKind::Level) {
        // The sample does not say where its pixels lie, so they count as in the middle.
        const double tilt = law_.tilt_at(cv::Point(frame.size() / 2));
        const auto along_axis = [&](double value) {
            return focal_baseline_ * tilt / (law_.distance(value) - law_.origin) - disparity_offset_;
        };
        const ValueRange tilted{along_axis(inverse_depth.low), along_axis(inverse_depth.high)};
        if (tilted.span() > 0 && std::isfinite(tilted.span())) disparity_range_ = tilted;
    }

    if (options.convergence > 0 && uses_cameras_)
        remarks_.emplace_back("Calibrated cameras converge as they stand; the convergence distance is not used.");
    else if (options.convergence > 0)
        still_disparity_ = focal_baseline_ / options.convergence - disparity_offset_;

    if (!frame.view(1).texture) return;
    if (frame.view(1).texture->size() != frame.size())
        remarks_.emplace_back("The second view is not used, because its size is not the first's.");
    else if (uses_cameras_)
        second_position_ = 1;
    else if (!frame.view(1).is_calibrated)
        second_position_ = frame.view(1).position;
    else if (encoding_.kind == DepthKind::Disparity)
        second_position_ = 1;  // disparity is measured against it
    else
        remarks_.emplace_back("The second view is not used, because a horizontal shift does not lead to its camera.");
}

void ViewRig::choose_baseline(const SynthesisOptions& options, double nearest) {
    const double focal = std::abs(first_.fx);
    if (uses_cameras_) {
        const double apart =
            cv::norm(transform(first_.world_from_camera(), {}) - transform(second_.world_from_camera(), {}));
        focal_baseline_ = focal * (apart > 0 ? apart : nearest / baselines_to_nearest);
    } else if (encoding_.kind == DepthKind::Disparity) {
        focal_baseline_ = law_.gain;
        disparity_offset_ = -law_.offset;
    } else if (options.baseline > 0) {
        focal_baseline_ = focal * options.baseline;
    } else if (first_.baseline && !law_.assumed) {
        focal_baseline_ = focal * std::abs(*first_.baseline);
        disparity_offset_ = first_.disparity_offset;
    } else if (law_.unit == "m") {
        focal_baseline_ = focal * eye_distance;
        remarks_.emplace_back("The baseline is assumed: 0.065 m, as between the eyes.");
    } else {
        focal_baseline_ = focal * nearest / baselines_to_nearest;
        remarks_.push_back(fmt::format("The baseline is assumed: {:.3g}, a thirtieth of the nearest distance.",
                                       nearest / baselines_to_nearest));
    }
    if (law_.assumed && encoding_.kind != DepthKind::Disparity)
        remarks_.emplace_back("The depth gives no distances, so they are assumed to run from 1 to 3.");
}

double ViewRig::pixels_of(double inverse_depth, const DistanceLaw& law) const {
    return focal_baseline_ * (inverse_depth - law.offset) / law.gain - disparity_offset_;
}

cv::Mat1f ViewRig::disparity_under(const DepthMap& depth, const DistanceLaw& law) const {
    const bool tilted = law.tilt != DistanceLaw().tilt || law.origin != 0;
    const bool inverse = tilted || !depth.encoding.near_is_large();
    const cv::Mat1f numbers = tilted ? distances(depth, law) : depth.stored;
    const double scale = inverse ? depth.encoding.scale : 1 / depth.encoding.scale;
    const auto gain = static_cast<float>(tilted ? focal_baseline_ : focal_baseline_ / law.gain * scale);
    const auto offset = static_cast<float>(tilted ? -disparity_offset_ : pixels_of(0, law));
    cv::Mat1f disparity(depth.size());
    parallel_blocks(disparity.rows, 64, {}, [&](int begin, int end) {
        for (int y = begin; y < end; ++y) {
            const float* in = numbers[y];
            const uchar* valid = depth.valid[y];
            float* out = disparity[y];
            for (int x = 0, width = disparity.cols; x < width; ++x) {
                const float value = (inverse ? gain / in[x] : gain * in[x]) + offset;
                const float sane = std::abs(value) < largest_disparity ? value : NAN;
                out[x] = valid[x] ? sane : NAN;
            }
        }
    });
    return disparity;
}

cv::Mat1f ViewRig::disparity_of(const DepthMap& depth) const {
    return disparity_under(depth, law_);
}

cv::Mat1f ViewRig::second_disparity_of(const DepthMap& depth) const {
    return disparity_under(depth, second_law(depth.encoding));
}

DistanceLaw ViewRig::second_law(const DepthEncoding& encoding) const {
    const auto own = known_law(encoding, second_);
    const bool alike = same_quantity(encoding, encoding_);
    if (own && !law_.assumed && !(alike && encoding_.kind == DepthKind::Disparity)) return *own;
    if (alike) return law_;
    throw InputError("the two views' depth maps are of kinds that cannot be related; leave one out (--second-view no)");
}

ViewChange ViewRig::change_from(const Camera& camera, double camera_position) const {
    ViewChange change{position_ - camera_position, position_ * still_disparity_};
    if (uses_cameras_) change.cameras = {camera, camera_between(first_, second_, position_), focal_baseline_};
    return change;
}

bool ViewRig::is_at_second() const {
    return second_position_ && std::abs(*second_position_ - position_) < 1e-6 && still_disparity_ == 0;
}

}  // namespace depthlens
