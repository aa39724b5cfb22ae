#include "core/methods/flat_target/methods.h"

#include <fmt/format.h>
#include <opencv2/imgproc.hpp>

#include <cmath>

#include "core/base/error.h"
#include "core/base/stage_cache.h"
#include "core/data/distance.h"
#include "core/geometry/pixel_option.h"
#include "core/methods/flat_target/temporal_noise.h"

namespace depthlens {
namespace {

struct TargetOptions {
    int length = 30;
    double baseline = 0;
    int left = 0, top = 0, width = 0, height = 0;
};

const OptionTable<TargetOptions>& target_option_table() {
    static const OptionTable<TargetOptions> table{
        option(&TargetOptions::length, "length", "Length", "Noise over time is measured in runs of this many frames.",
               {.min = 2, .max = 1000, .unit = "frames", .slider_max = 100}),
        option(&TargetOptions::baseline, "baseline", "Baseline",
               "A stereo sensor's baseline, for the error in sub-pixels. 0 takes the input's, if it has one.",
               {.min = 0, .max = 10000, .step = 0.1, .unit = "mm", .slider_max = 200}),
        {&TargetOptions::left, pixel_option("left", "Left", "The rectangle's first column.")},
        {&TargetOptions::top, pixel_option("top", "Top", "The rectangle's first row.")},
        {&TargetOptions::width,
         pixel_option("width", "Width", "The rectangle's width; 0 for the middle 40 % of the picture's.")},
        {&TargetOptions::height,
         pixel_option("height", "Height", "The rectangle's height; 0 for the middle 40 % of the picture's.")},
    };
    return table;
}

cv::Rect target_area(const TargetOptions& options, cv::Size size) {
    const auto span = [](int start, int length, int side) {
        return length > 0 ? cv::Range(start, start + length) : cv::Range(side * 3 / 10, side - side * 3 / 10);
    };
    const cv::Range across = span(options.left, options.width, size.width),
                    down = span(options.top, options.height, size.height);
    const cv::Rect area = cv::Rect(across.start, down.start, across.size(), down.size()) & cv::Rect({}, size);
    if (area.empty())
        throw InputError(fmt::format("the rectangle lies outside the {}x{} picture; check --left and --top", size.width,
                                     size.height));
    return area;
}

/// The target in a run of frames.
struct TargetRun {
    int frames = 0;
    double noise = NAN;
    cv::Mat1f deviations;
    std::vector<cv::Point2d> distances;  ///< against the frame
};

class TargetTest {
public:
    TargetTest(const MethodInput& input, const OptionValues& values)
        : input_(input),
          values_(values),
          options_(target_option_table().read(values)),
          view_(input.frame.first()),
          law_(law_for(*input.depth, input.frame)),
          area_(target_area(options_, input.depth->size())),
          rays_(rays_of(view_.camera, area_)),
          middle_(view_.camera.back_project(cv::Point2d(area_.tl() + area_.br() - cv::Point(1, 1)) / 2, 1)),
          counted_(input.frame.region().size() == input.depth->size() ? cv::Mat1b(input.frame.region()(area_) != 0)
                                                                      : cv::Mat1b(area_.size(), 255)) {
        if (cv::countNonZero(counted_) == 0)
            throw InputError("the rectangle holds no pixel of the region; check --left, --top and --region");
    }

    MethodResult run(const Context& context) const {
        const cv::Mat1f z = distances_in(*input_.depth);
        const std::optional<PlaneFit> fit = fit_plane(z, rays_);
        const TargetRun over_time = fit ? *run_of_frames(context) : TargetRun();
        const double distance = fit ? fit->plane.reach_along(middle_) : NAN;
        // Without metres, lengths are shares of the distance.
        const double per_length = in_metres() ? 1000 : 100 / distance;

        MethodResult result{
            .content = whole_map(fit ? fit->residuals : cv::Mat1f(), per_length, MapStyle::Signed,
                                 fit ? 3 * fit->rms : 0, "The rectangle has too few pixels with a value for a plane."),
            .stages = {{"temporal", "Noise over time",
                        whole_map(over_time.deviations, per_length, MapStyle::Magnitude, 2.5 * over_time.noise,
                                  "Noise over time needs at least two frames that show the plane.")}},
            .figures = figures(z, fit, over_time)};
        result.series = {{"rectangle", {1.0 * area_.x, 1.0 * area_.y, 1.0 * area_.width, 1.0 * area_.height}}};
        if (fit) result.remarks = remarks(z, *fit, over_time);
        if (over_time.frames > 1)
            result.charts = {{"Frame",
                              in_metres() ? "Distance, m" : "Distance",
                              {{"Plane", over_time.distances, Curve::Style::LineWithDots}},
                              "The plane over time"}};
        return result;
    }

private:
    bool in_metres() const { return !law_.unit.empty(); }

    /// Whether distances are right but for a factor.
    bool has_shape() const {
        return !law_.assumed || (input_.depth->encoding.kind == DepthKind::Disparity && law_.offset == 0);
    }

    cv::Mat1f distances_in(const DepthMap& depth) const {
        cv::Mat1f z = distances(depth, law_)(area_).clone();
        z.setTo(NAN, counted_ == 0);
        return z;
    }

    /// Disparity is this times 1 / Z, in the pixels of the camera that measured it. NaN if that is not known.
    double disparity_gain() const {
        if (input_.depth->encoding.kind == DepthKind::Disparity) return law_.gain;
        const Camera& sensor = view_.recorded.map ? view_.recorded.camera : view_.camera;
        if (!in_metres() || sensor.assumed) return NAN;
        return sensor.fx * (options_.baseline > 0 ? options_.baseline / 1000
                                                  : (sensor.in_metres ? sensor.baseline.value_or(NAN) : NAN));
    }

    std::shared_ptr<const TargetRun> run_of_frames(const Context& context) const {
        // A short last run reaches back, so that it is as long as the others.
        const int first = std::max(
            0, std::min(input_.index / options_.length * options_.length, input_.frame_count - options_.length));
        const int count = std::min(options_.length, input_.frame_count);
        if (count < 2 || !input_.provenance.source) return std::make_shared<TargetRun>();
        StageCache::Key key{"flat target over time", {input_.provenance.source}, input_.provenance.settings};
        std::ranges::copy(values_.numbers(), std::back_inserter(key.options));
        key.options.push_back(first);
        return input_.cache.get<TargetRun>(key, [&] {
            TemporalNoise noise;
            const auto found = std::make_shared<TargetRun>();
            for (int index = first; index < first + count; ++index) {
                context.report(1.0 * (index - first) / count);
                const std::optional<FrameDepth> other = input_.neighbour(index - input_.index);
                if (!other || !other->depth || other->depth->size() != input_.depth->size()) continue;
                const cv::Mat1f z = distances_in(*other->depth);
                if (const std::optional<PlaneFit> fit = fit_plane(z, rays_)) {
                    noise.add(z, *fit);
                    found->distances.emplace_back(index, fit->plane.reach_along(middle_));
                }
            }
            if (noise.frames() > 1) *found = {noise.frames(), noise.pooled(), noise.deviations(), found->distances};
            return found;
        });
    }

    LayerContent whole_map(const cv::Mat1f& part, double factor, MapStyle style, double reach,
                           const std::string& why_blank) const {
        ScalarMap map{.values = cv::Mat1f(input_.depth->size(), NAN),
                      .style = style,
                      .unit = in_metres() ? "mm" : "%",
                      .backdrop = view_.texture};
        if (part.empty()) {
            map.why_blank = why_blank;
        } else {
            cv::Mat1f(part * factor).copyTo(map.values(area_));
            const double end = std::max(reach * factor, 1e-3);
            map.range = {style == MapStyle::Signed ? -end : 0, end};
        }
        return {.map = std::make_shared<ScalarMap>(map)};
    }

    std::vector<Figure> figures(const cv::Mat1f& z, const std::optional<PlaneFit>& fit,
                                const TargetRun& over_time) const {
        const double measured = cv::countNonZero(z > 0);
        const PlaneFit found = fit.value_or(PlaneFit());
        const double distance = found.plane.reach_along(middle_);
        const std::string no_plane = fit ? "" : "no plane", no_metres = fit && !in_metres() ? "no metres" : no_plane,
                          no_shape = fit && !has_shape() ? "unknown scale" : no_plane,
                          no_run = no_metres.empty() && over_time.frames < 2 ? "one frame" : no_metres,
                          no_gain = fit && std::isnan(disparity_gain())
                                        ? (in_metres() && view_.camera.assumed ? "no camera" : "no baseline")
                                        : no_plane;
        std::vector<Figure> all{
            {"fill_percent", "Fill rate, %", "The share of the rectangle that has a value. Higher is better.",
             100 * measured / cv::countNonZero(counted_)},
            {"distance_m", "Distance, m", "The plane's Z in the middle of the rectangle.", distance, no_metres},
            {"tilt_deg", "Tilt, degrees", "The angle between the plane's normal and the optical axis.",
             found.plane.tilt_from(view_.camera.projection == Projection::Perspective ? cv::Vec3d(0, 0, 1) : middle_),
             no_shape},
            {"rms_mm", "RMS, mm",
             "The points' root mean square distance from the plane, without the outliers. Lower is better.",
             1000 * found.rms, no_metres},
            {"rms_percent", "RMS, %", "The same, as a share of the distance.", 100 * found.rms / distance, no_shape},
            {"rms_subpixel", "RMS, sub-pixels", "The same in disparity, which hardly changes with the distance.",
             disparity_gain() * found.inverse_rms, no_gain},
            {"temporal_noise_mm", "Over time, mm",
             "The standard deviation of a pixel's Z from frame to frame. Lower is better.", 1000 * over_time.noise,
             no_run},
            {"outlier_percent", "Outliers, %",
             "The share of the measured pixels that lie too far from the plane to count.",
             fit ? 100 * outlier_share(z, found) : NAN, no_plane}};
        for (Figure& figure : all) {
            if (!figure.why_none.empty()) figure.value = NAN;
        }
        return all;
    }

    static double outlier_share(const cv::Mat1f& z, const PlaneFit& fit) {
        return 1 - 1.0 * cv::countNonZero(fit.inliers) / cv::countNonZero(z > 0);
    }

    /// Noise changes its sign from place to place, and a bend or a second surface does not.
    static bool is_bent(const PlaneFit& fit, double distance) {
        cv::Mat1f residuals = cv::Mat1f::zeros(fit.residuals.size()), coarse;
        fit.residuals.copyTo(residuals, fit.inliers);
        cv::resize(residuals, coarse, {4, 4}, 0, 0, cv::INTER_AREA);
        return cv::norm(coarse) / 4 > std::max(0.5 * fit.rms, 0.005 * distance);
    }

    std::vector<std::string> remarks(const cv::Mat1f& z, const PlaneFit& fit, const TargetRun& over_time) const {
        std::vector<std::string> said;
        if (outlier_share(z, fit) > 0.05 || is_bent(fit, fit.plane.reach_along(middle_)))
            said.emplace_back("The rectangle does not hold one flat surface. Put it on a wall, clear of other things.");
        cv::Scalar mean, deviation;
        if (over_time.frames > 1) cv::meanStdDev(over_time.distances, mean, deviation);
        if (deviation[1] > 0.5 * over_time.noise)
            said.emplace_back("The whole plane moves from frame to frame, and the noise over time includes that.");
        if (view_.camera.assumed) said.emplace_back("The camera is assumed, so the tilt is a guess.");
        if (!has_shape())
            said.emplace_back("The map has no known scale or shift, so the residuals are of assumed distances.");
        if (view_.is_registered())
            said.emplace_back("This depth is registered to the colour. Open it alone to test the sensor's own pixels.");
        return said;
    }

    const MethodInput& input_;
    const OptionValues& values_;
    TargetOptions options_;
    const View& view_;
    DistanceLaw law_;
    cv::Rect area_;
    cv::Mat3f rays_;
    cv::Vec3d middle_;  ///< the ray through it
    cv::Mat1b counted_;
};

}  // namespace

Method plane_method() {
    return {.id = "plane",
            .title = "Flat-target test",
            .help =
                "Fits a plane to a rectangle on a wall, and gives the fill rate, the distance, the tilt, the roughness "
                "and the noise over time.",
            .defaults = target_option_table().values(),
            .run = [](const MethodInput& input, const OptionValues& values,
                      const Context& context) { return TargetTest(input, values).run(context); },
            .group = MethodGroup::Target,
            .command = CommandInfo{"plane", "Test a sensor on a flat target.",
                                   "Each pixel's distance from the plane, positive behind it."}};
}

}  // namespace depthlens
