#include "core/coding/multiview/group_encoder.h"

#include <opencv2/imgproc.hpp>

#include "core/coding/multiview/group_decoder.h"
#include "core/coding/multiview/side_blocks.h"
#include "core/coding/multiview/unified_depth.h"
#include "core/model/parallel.h"
#include "core/noise/mcnrr.h"
#include "core/noise/noise_level.h"
#include "core/quality/view_fidelity.h"

namespace depthlens {
namespace {

// What a pixel is reckoned to cost. A hole's background is smooth and small; a whole block brings its outlines and
// borders.
constexpr double hole_bits = 0.08, whole_block_bits = 2;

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

/// What is to be sent of a side view.
struct SidePlan {
    cv::Mat1b uses;
    std::vector<cv::Mat1b> sent;  ///< the pixels of each frame
};

/// Sends what is worth its bits. One choice holds for the whole group, because a block that comes and goes cannot be
/// predicted from other frames. `base_disparities` are the decoder's, so that both find the same holes.
SidePlan plan_side(const PreparedGroup& group, const std::vector<cv::Mat1f>& base_disparities, int side,
                   const MultiviewHeader& header, const MultiviewOptions& options, const Context& context) {
    const cv::Size blocks = blocks_in(header.size, options.block);
    cv::Mat1f loss_in_holes(blocks * options.block, 0.F), loss_elsewhere = loss_in_holes.clone();
    std::vector<cv::Mat1b> holes;
    for (size_t frame = 0; frame < group.frames.size(); ++frame) {
        // The uncoded picture is rendered: sending a block would not win back what quantisation takes.
        const SynthesizedView predicted =
            predict_side({group.frames[frame][0].picture, base_disparities[frame]}, header.rig, side, context);
        const cv::Mat1f error = luma_error(predicted.picture, group.frames[frame][side].picture);
        cv::accumulateSquare(error, loss_in_holes({{}, header.size}), predicted.holes);
        cv::accumulateSquare(error, loss_elsewhere({{}, header.size}), ~predicted.holes);
        holes.push_back(predicted.holes);
    }
    const auto outweighs = [&](const cv::Mat1f& loss, double bits_per_pixel) {
        const double price_of_a_bit = std::exp2((options.qp - 12) / 3.0);  // an encoder's lambda, in squared levels
        cv::Mat1f of_blocks;
        cv::resize(loss, of_blocks, blocks, 0, 0, cv::INTER_AREA);
        return cv::Mat1b(of_blocks > bits_per_pixel * price_of_a_bit * static_cast<double>(holes.size()));
    };
    SidePlan plan{cv::Mat1b(blocks, block_unsent)};
    plan.uses.setTo(+block_holes, outweighs(loss_in_holes, hole_bits));
    if (options.sides == SideCoding::Repaired)
        plan.uses.setTo(+block_whole, outweighs(loss_elsewhere, whole_block_bits));
    for (const cv::Mat1b& of_frame : holes) plan.sent.push_back(sent_pixels(plan.uses, options.block, of_frame));
    return plan;
}

std::vector<cv::Mat> depth_samples(const PreparedGroup& group, int view, const CodedCamera& camera,
                                   const MultiviewOptions& options, CodedView& coded) {
    constexpr int nodes = 15;
    const auto nearness_of = [&](const CodecViews& frame) {
        return cv::Mat1f((frame[view].disparity - camera.offset) / camera.gain);
    };
    ValueRange range = no_range;
    double mean = 0;
    for (const CodecViews& frame : group.frames) {
        const cv::Mat1f nearness = nearness_of(frame);
        range = joined(range, full_range(nearness));
        mean += cv::mean(nearness)[0] / static_cast<double>(group.frames.size());
    }
    coded.scale = LevelScale::for_encoding(camera.encoding, range);
    const bool is_near = (mean - coded.scale.origin) * coded.scale.gain >= least_mean_level;
    if (options.nonlinear == NonlinearUse::On || (options.nonlinear == NonlinearUse::Automatic && is_near))
        coded.deviations = fit_deviations({DepthLaw::Exponential, options.alpha}, nodes);
    std::vector<cv::Mat> samples;
    for (const CodecViews& frame : group.frames)
        samples.push_back(coded.curve().samples_of(coded.scale.levels_of(nearness_of(frame)), 8));
    return samples;
}

/// Without a plan, the whole view.
CodedView encode_view(const PreparedGroup& group, int view, const SidePlan& plan, const MultiviewHeader& header,
                      const MultiviewOptions& options, const Context& context) {
    CodedView coded{.uses = plan.uses};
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

}  // namespace

PreparedGroup prepare_group(std::vector<CodecViews> frames, const CodedRig& rig, const MultiviewOptions& options,
                            const Context& context) {
    PreparedGroup group{std::move(frames)};
    if (options.models_noise && group.frames.size() > 1) separate_noise(group, rig, context.part(0, 0.5));
    if (!options.unifies_depth) return group;
    parallel_blocks(static_cast<int>(group.frames.size()), 1, context.part(0.5, 1),
                    [&](int frame, int) { unify_depth(group.frames[frame], rig, {context.stop}); });
    return group;
}

CodedGroup encode_group(const PreparedGroup& group, const MultiviewHeader& header, const MultiviewOptions& options,
                        const Context& context) {
    const auto count = static_cast<int>(header.rig.views.size());
    const auto part = [&](int view) { return context.part(1.0 * view / count, (view + 1.0) / count); };
    CodedGroup coded{{encode_view(group, 0, {}, header, options, part(0))}};
    const Context quiet{context.stop};
    std::vector<cv::Mat1f> base_disparities;
    if (options.sides != SideCoding::Whole) {
        const DecodedView base(coded.views[0], 0, header, quiet);
        for (int frame = 0; frame < std::ssize(group.frames); ++frame)
            base_disparities.push_back(base.at(frame, quiet).disparity);
    }
    for (int side = 1; side < count; ++side) {
        const SidePlan plan =
            base_disparities.empty() ? SidePlan() : plan_side(group, base_disparities, side, header, options, quiet);
        coded.views.push_back(encode_view(group, side, plan, header, options, part(side)));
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
