#include "core/io/meaning/encoding_guess.h"

#include <fmt/format.h>

#include <cmath>

#include "core/base/error.h"
#include "core/io/meaning/clues.h"
#include "core/io/meaning/packing.h"

namespace depthlens {
namespace {

void check(const EncodingOverrides& overrides) {
    if (overrides.scale && !(*overrides.scale >= 1e-9 && *overrides.scale <= 1e9)) {
        throw InputError(fmt::format("--depth-scale is {}, but must be a positive number up to 1e9", *overrides.scale));
    }
    if (const auto& range = overrides.range;
        range && !(range->z_near * range->z_far > 0 && std::abs(range->z_near) < std::abs(range->z_far))) {
        throw InputError(fmt::format("--near {} and --far {} must have one sign, with near the closer to 0",
                                     range->z_near, range->z_far));
    }
}

std::string_view in_words(DepthKind kind) {
    constexpr std::string_view words[] = {"distances", "disparity", "levels", "inverse depth", "affine depth"};
    return words[static_cast<size_t>(kind)];
}

/// The likeliest other kind under which the scene would look different, if it is close behind.
void doubt_kind(const Weighing<DepthKind>& kinds, EncodingOverrides overrides, std::vector<Doubt>& doubts) {
    const auto ranked = kinds.ranked();
    const bool near_is_large = make_encoding(ranked[0].answer).near_is_large();
    for (const auto& other : std::span(ranked).subspan(1)) {
        const bool swaps_near_and_far = make_encoding(other.answer).near_is_large() != near_is_large;
        if (ranked[0].points - other.points >= Weighing<DepthKind>::close || other.reason.empty()) continue;
        if (!swaps_near_and_far &&
            make_encoding(other.answer).needs_fit() == make_encoding(ranked[0].answer).needs_fit())
            continue;
        overrides.kind = other.answer;
        doubts.push_back(
            {fmt::format("The depth is read as {}, but could be {}{}: {}.", in_words(ranked[0].answer),
                         in_words(other.answer), swaps_near_and_far ? ", with near and far swapped" : "", other.reason),
             fmt::format("Read as {}", in_words(other.answer)), overrides});
        return;
    }
}

void doubt_scale(const Weighing<double>& scales, DepthKind kind, EncodingOverrides overrides,
                 std::vector<Doubt>& doubts) {
    if (scales.lead() >= Weighing<double>::close) return;
    const auto ranked = scales.ranked();
    overrides.kind = kind;
    overrides.scale = ranked[1].answer;
    doubts.push_back({fmt::format("The depth is read with {:g} = 1 {}, but {:g} could be meant: {}.", ranked[0].answer,
                                  unit_of(kind), ranked[1].answer, ranked[1].reason),
                      fmt::format("Read with {:g} = 1 {}", ranked[1].answer, unit_of(kind)), overrides});
}

/// Copies of SUN RGB-D go round with the rotation undone. Where it is not, the lowest bits count 8 m, and are mostly 0.
bool fits(const Packing& packing, const DepthSample& sample) {
    if (packing.order != BitOrder::RotatedByThree) return true;
    cv::Mat1w samples;
    sample.numbers.convertTo(samples, CV_16U);
    return sample.bits == 16 && 2 * cv::countNonZero(samples & 6) <= cv::countNonZero(samples) / 4;
}

void decide_packing(const DepthSample& sample, const std::optional<Packing>& stated, DepthEncoding& encoding) {
    Packing& packing = encoding.packing;
    if (stated && fits(*stated, sample))
        packing = *stated;
    else if (sample.negative > 0.98 && (encoding.kind == DepthKind::Depth || encoding.kind == DepthKind::Disparity))
        packing.gain = -1;
    if (encoding.kind == DepthKind::Affine && !stated) packing.offset = affine_shift(sample.numbers);
    const bool has_fractions = encoding.kind == DepthKind::Affine || packing.offset != std::rint(packing.offset) ||
                               (packing.offset > 0 && packing.gain > 0);
    const bool has_signs = sample.negative > 0 && packing.gain > 0 && encoding.kind != DepthKind::Depth;
    if (!has_fractions && !has_signs) return;
    packing.bits = has_signs ? 0 : encoding.bits;
    encoding.bits = 0;
}

}  // namespace

EncodingGuess guess_encoding(const Path& path, const cv::Mat1f& numbers, int bits, const EncodingOverrides& overrides,
                             const KnownEncoding& known, std::string_view stream) {
    check(overrides);
    const DepthSample sample(path, stream, numbers, bits);
    EncodingGuess guess;
    DepthKind kind = overrides.kind.value_or(DepthKind::Level);
    guess.reason = overrides.kind ? "the kind was given" : "near and far were given";
    if (!overrides.kind && !overrides.range) {
        const Weighing<DepthKind> kinds = weigh_kinds(sample, known);
        kind = kinds.ranked()[0].answer;
        guess.reason = kinds.ranked()[0].reason;
        if (!overrides.scale) doubt_kind(kinds, overrides, guess.doubts);
    }
    double scale = overrides.scale.value_or(1);
    if (overrides.scale) {
        guess.reason = overrides.kind ? "as given" : guess.reason + "; the scale was given";
    } else {
        const Weighing<double> scales = weigh_scales(sample, kind, known);
        const auto best = scales.ranked()[0];
        scale = best.answer;
        if (!best.reason.empty() && best.reason != guess.reason) guess.reason += "; " + best.reason;
        doubt_scale(scales, kind, overrides, guess.doubts);
    }

    DepthEncoding& encoding = guess.encoding = make_encoding(kind, scale, bits);
    const bool known_applies = known.kind.value_or(kind) == kind;
    // A scale that the user gives is that of the numbers as they stand in the file.
    const bool is_packed =
        known_applies && (!overrides.scale || (known.packing && known.packing->order == BitOrder::RedGreenBlue));
    decide_packing(sample, is_packed ? known.packing : std::nullopt, encoding);
    std::optional<double> mark = known_applies && known.invalid ? known.invalid : sample.mark;
    if (overrides.invalid) mark = overrides.invalid;
    if (mark)
        encoding.invalid =
            std::isnan(*mark) ? std::nullopt : std::optional(encoding.packing.gain * *mark + encoding.packing.offset);
    if (kind == DepthKind::Level) {
        encoding.range = overrides.range ? overrides.range : known.range;
        if (bits > 8 && known.bits > 8 && known.bits < bits && cv::norm(numbers, cv::NORM_INF) < (1 << *known.bits))
            encoding.bits = *known.bits;
    }
    return guess;
}

std::string describe(const DepthEncoding& encoding) {
    std::string text(name_of(encoding.kind));
    if (encoding.needs_fit()) text += encoding.near_is_large() ? " inverse depth" : " depth";
    if (const std::string_view unit = unit_of(encoding.kind); !unit.empty()) {
        text +=
            encoding.scale == 1 ? fmt::format(" in {}", unit) : fmt::format(", {:.6g} = 1 {}", encoding.scale, unit);
    }
    if (encoding.kind == DepthKind::Level) text += fmt::format("s, {:.6g} is nearest", encoding.full_scale());
    if (encoding.range) text += fmt::format(", Z from {:.6g} to {:.6g}", encoding.range->z_near, encoding.range->z_far);
    const Packing& packing = encoding.packing;
    if (packing.order != BitOrder::Plain)
        text += packing.order == BitOrder::RotatedByThree ? ", rotated by 3 bits" : ", in the three colour bytes";
    if (packing.gain < 0) text += packing.offset == 0 ? ", negated" : ", counted from the top";
    if (packing.gain > 0 && packing.offset != 0) text += fmt::format(", after adding {:.4g}", packing.offset);
    if (encoding.invalid)
        text += fmt::format(", {:.8g} is missing", (*encoding.invalid - packing.offset) / packing.gain + 0.0);
    return text;
}

}  // namespace depthlens
