#include <fmt/format.h>

#include "core/methods/diagnosis/examination.h"

namespace depthlens {
namespace {

std::string cause_of(const Alignment& found, const DepthMap& depth, bool has_calibration) {
    const DepthMotion& motion = found.motion;
    const double width = depth.size().width;
    const std::string_view cameras =
        has_calibration ? "the calibration is stale or wrong" : "a second camera, not registered";
    // Each part's size is about its mean move, in pixels.
    const double by_scale = std::abs(motion.scale - 1) * width / 3, by_turn = std::abs(motion.turn) * width / 3;
    const double by_parallax = cv::norm(motion.parallax) * width / 3, by_shift = cv::norm(motion.shift) * width;
    const double most = std::max({by_scale, by_turn, by_parallax, by_shift / 1.5});
    if (most == by_scale)
        return fmt::format("It is {} % too {}: {}.", rounded_text(100 * std::abs(1 / motion.scale - 1)),
                           motion.scale > 1 ? "small" : "large",
                           has_calibration ? cameras : "a second camera, not registered, or a crop");
    if (most == by_turn)
        return fmt::format("It is turned by {}°: {}.", rounded_text(std::abs(motion.turn) * 180 / CV_PI), cameras);
    if (most == by_parallax) return fmt::format("Near things are off otherwise than far ones: {}.", cameras);
    const bool is_sideways = std::abs(motion.shift.x) > std::abs(motion.shift.y);
    return fmt::format("It lies too far {}: {}.",
                       is_sideways ? (motion.shift.x > 0 ? "left" : "right") : (motion.shift.y > 0 ? "up" : "down"),
                       has_calibration ? cameras : "a second camera, a stale calibration or a crop");
}

}  // namespace

Measurement measure_offset(const Examination& examined) {
    if (!examined.alignment) return {};
    // A single frame cannot tell an offset from a lag, so a sequence has the last word on it.
    const bool is_pooled = examined.sequence && examined.sequence->alignment.outcome == Alignment::Outcome::Found;
    const Alignment& found = is_pooled ? examined.sequence->alignment : *examined.alignment;
    const SampledFrame& rough = examined.rough;
    const DepthMap by_found =
        is_pooled ? moved_depth(rough.depth, found.motion, examined.context) : examined.registered;
    Measurement measured;
    if (!(examined.is_aligned() ? examined.alignment->motion : found.motion).is_identity()) {
        const DepthMap& moved = examined.is_aligned() ? examined.registered : by_found;
        const cv::Mat1b differs = rough.differs_from(moved);
        // What the move uncovers is as often wrong as the rest.
        measured.wrong_chance =
            chance_under(differs) + chance_under(~moved.valid, cv::mean(differs, moved.valid)[0] / 255);
    }
    if (found.motion.is_identity()) return measured;

    const cv::Mat1b where = rough.differs_from(by_found);
    const double size = found.offset / examined.zoom;
    // A matcher fattens some sides more than others, which looks like an offset of about that size.
    const double beyond_doubt = std::max(4.5 * found.uncertainty, 1.5 * found.fattening);
    measured.finding = {
        .kind = FindingKind::Offset,
        .severity = severity_of(size, 1.2, std::max(2.5, beyond_doubt / examined.zoom)),
        .size = found.offset,
        .unit = "px",
        .sentence = fmt::format("The depth {} {} px off the colour.",
                                found.offset > beyond_doubt ? "is" : "seems to be", rounded_text(found.offset)),
        .cause = cause_of(found, *examined.input.depth, examined.input.frame.first().is_registered()),
        .remedy = Remedy{"Register the depth to the colour; better still, give both cameras' calibration.", "Register",
                         "align"},
        .where = where,
        .arrows = arrows_of(found.motion, *examined.input.depth),
        // It also spoils whatever else would be done to the map.
        .gravity = rough.share_of(where) + 0.03 * size};
    return measured;
}

}  // namespace depthlens
