#include "core/methods/coding/multiview/group_encoder.h"

#include <opencv2/imgproc.hpp>

#include "core/base/parallel.h"
#include "core/methods/coding/multiview/group_decoder.h"
#include "core/methods/coding/multiview/side_blocks.h"
#include "core/methods/coding/multiview/side_plan.h"
#include "core/methods/coding/multiview/unified_depth.h"
#include "core/methods/noise/mcnrr.h"
#include "core/methods/noise/noise_level.h"
#include "core/methods/truth/view_fidelity.h"

namespace depthlens {
namespace {

// What only a side view has shows in fewer virtual views than what the base view has, and so is quantised more
// coarsely.
constexpr int side_qp_offset = 6;

void separate_noise(PreparedGroup& group, const CodedRig& rig, const Context& context) {
    const McnrrOptions options;
    const std::vector<CodecViews> original = group.frames;
    const auto count = static_cast<int>(original.size());
    for (int now = 0; now < count; ++now) {
        context.report(1.0 * now / count);
        const int first = std::max(0, now - options.reach), last = std::min(count - 1, now + options.reach);
        std::vector<cv::Mat1f> noise;
        for (size_t view = 0; view < rig.views.size(); ++view) {
            std::vector<TexturePtr> clip;
            for (int i = first; i <= last; ++i) clip.push_back(std::make_shared<Texture>(original[i][view].picture));
            group.frames[now][view].picture = mcnrr(clip, now - first, options, {context.stop}).picture;
            noise.push_back(removed_noise(original[now][view].picture, group.frames[now][view].picture));
        }
        group.noise.push_back(model_noise(noise, group.frames[now], rig));
    }
}

std::vector<cv::Mat> depth_samples(const PreparedGroup& group, int view, const CodedCamera& camera,
                                   const MultiviewOptions& options, CodedView& coded) {
    constexpr int nodes = 15;
    const auto inverse_depth_of = [&](const CodecViews& frame) {
        return cv::Mat1f((frame[view].disparity - camera.offset) / camera.gain);
    };
    ValueRange range = no_range;
    double mean = 0;
    for (const CodecViews& frame : group.frames) {
        const cv::Mat1f inverse_depth = inverse_depth_of(frame);
        range = joined(range, full_range(inverse_depth));
        mean += cv::mean(inverse_depth)[0] / static_cast<double>(group.frames.size());
    }
    coded.scale = LevelScale::for_encoding(camera.encoding, range);
    const bool is_near = (mean - coded.scale.origin) * coded.scale.gain >= least_mean_level;
    const DepthCurve law = options.power_law
                               ? DepthCurve{DepthLaw::Power, thesis_gamma(options.qp + options.depth_qp_offset)}
                               : DepthCurve{DepthLaw::Exponential, options.alpha};
    if (options.nonlinear == NonlinearUse::On || (options.nonlinear == NonlinearUse::Automatic && is_near))
        coded.deviations = fit_deviations(law, nodes);
    std::vector<cv::Mat> samples;
    for (const CodecViews& frame : group.frames)
        samples.push_back(coded.curve().samples_of(coded.scale.levels_of(inverse_depth_of(frame)), 8));
    return samples;
}

CodedView encode_view(const PreparedGroup& group, int view, const SidePlan& plan, const MultiviewHeader& header,
                      const MultiviewOptions& options, const Context& context) {
    CodedView coded{.uses = plan.uses, .shade = plan.shade};
    if (!plan.uses.empty() && cv::countNonZero(plan.uses) == 0) return coded;
    std::array<std::vector<cv::Mat>, 2> clips{{{}, depth_samples(group, view, header.rig.views[view], options, coded)}};
    for (const CodecViews& frame : group.frames) clips[0].push_back(frame[view].picture);
    const int qp = options.qp + (plan.uses.empty() ? 0 : side_qp_offset), qps[] = {qp, qp + options.depth_qp_offset};
    parallel_blocks(2, 1, context, [&](int stream, int) {
        for (size_t i = 0; i < plan.sent.size(); ++i)
            clips[stream][i] = with_unsent_smoothed(clips[stream][i], plan.sent[i]);
        const VideoSettings settings{VideoStandard::Hevc, std::clamp(qps[stream], 0, 51), header.frames_per_second};
        (stream == 0 ? coded.texture : coded.depth) = encode_video(clips[stream], settings, {context.stop});
    });
    return coded;
}

/// The PSNR of the view half-way to a side view, less what its bytes would buy if they were spent on a lower QP.
double merit_of(const CodedView& coded, int side, double base_bytes, const PreparedGroup& group,
                const std::vector<CodecView>& decoded_base, const MultiviewHeader& header, const Context& context) {
    constexpr double gain_of_twice_the_bytes = 3;  // dB; virtual views gain 2 to 4
    const DecodedView decoded(coded, side, header, context);
    const size_t frame = group.frames.size() / 2;
    cv::Mat1b sent;
    const auto half_way = [&](const CodecView& base, const CodecView& other) {
        return view_between(base, other, header.rig, side, header.rig.views[side].position / 2, context);
    };
    const double psnr = luma_psnr(
        half_way(decoded_base[frame], decoded.side_at(static_cast<int>(frame), decoded_base[frame], sent, context)),
        half_way(group.frames[frame][0], group.frames[frame][side]));
    return psnr - gain_of_twice_the_bytes * std::log2(base_bytes + static_cast<double>(coded.stream_bytes()));
}

}  // namespace

PreparedGroup prepare_group(std::vector<CodecViews> frames, const CodedRig& rig, const MultiviewOptions& options,
                            const Context& context) {
    PreparedGroup group{std::move(frames)};
    if (options.models_noise && group.frames.size() > 1) separate_noise(group, rig, context.part(0, 0.5));
    if (!options.unifies_depth) return group;
    parallel_blocks(static_cast<int>(group.frames.size()), 1, context.part(0.5, 1), [&](int frame, int) {
        unify_depth(group.frames[frame], rig, options.plain_mid_levels, {context.stop});
    });
    return group;
}

CodedGroup encode_group(const PreparedGroup& group, const MultiviewHeader& header, const MultiviewOptions& options,
                        const Context& context) {
    const auto count = static_cast<int>(header.rig.views.size());
    const auto part = [&](int view) { return context.part(1.0 * view / count, (view + 1.0) / count); };
    CodedGroup coded{{encode_view(group, 0, {}, header, options, part(0))}};
    const Context quiet{context.stop};
    std::vector<CodecView> decoded_base;
    if (options.sides != SideCoding::Whole) {
        const DecodedView base(coded.views[0], 0, header, quiet);
        for (int frame = 0; frame < std::ssize(group.frames); ++frame)
            decoded_base.push_back(base.whole_at(frame, quiet));
    }
    const double base_share = static_cast<double>(coded.views[0].stream_bytes()) / (count - 1);
    for (int side = 1; side < count; ++side) {
        const SidePlan plan =
            decoded_base.empty() ? SidePlan() : plan_side(group.frames, decoded_base, side, header, options, quiet);
        coded.views.push_back(encode_view(group, side, plan, header, options, part(side)));
        if (options.sides != SideCoding::Automatic) continue;
        const CodedView whole = encode_view(group, side, {}, header, options, quiet);
        const auto merit = [&](const CodedView& view) {
            return merit_of(view, side, base_share, group, decoded_base, header, quiet);
        };
        if (merit(whole) > merit(coded.views.back())) coded.views.back() = whole;
    }
    std::vector<cv::Mat> energies;
    for (const NoiseModel& model : group.noise) {
        energies.push_back(model.energy);
        coded.envelopes.push_back(model.envelope);
    }
    constexpr int energy_qp = 26;  // keeps sigma within about a tenth
    if (!energies.empty()) coded.noise_energy = encode_video(energies, {.qp = energy_qp}, {context.stop});
    return coded;
}

}  // namespace depthlens
