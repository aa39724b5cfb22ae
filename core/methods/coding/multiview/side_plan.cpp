#include "core/methods/coding/multiview/side_plan.h"

#include <opencv2/imgproc.hpp>

#include "core/methods/coding/multiview/group_decoder.h"
#include "core/methods/coding/multiview/side_blocks.h"
#include "core/methods/truth/view_fidelity.h"

namespace depthlens {
namespace {

// What a pixel is reckoned to cost. A hole's background is smooth; a whole block brings its outlines and its borders.
constexpr double hole_bits = 0.08, whole_block_bits = 2;

CodedVideo coded_shade(const std::vector<CodecViews>& frames, const std::vector<SynthesizedView>& predicted, int side,
                       const MultiviewOptions& options) {
    constexpr double largest = 16;  // levels; more is a wrong surface, and no shade
    cv::Mat3f sum(predicted[0].picture.size(), cv::Vec3f());
    for (size_t i = 0; i < frames.size(); ++i) {
        cv::Mat difference = cv::Mat3f(frames[i][side].picture) - cv::Mat3f(predicted[i].picture),
                numbers = difference.reshape(1);
        numbers.setTo(0, cv::abs(numbers) > largest);
        cv::accumulate(difference, sum, ~predicted[i].holes);
    }
    // A sample stands for a whole block, so it deserves a far finer step than a pixel does.
    const cv::Mat shade = shade_of(sum / static_cast<double>(frames.size()), options.block);
    return encode_video({&shade, 1}, {.qp = std::max(options.qp - 14, 0)});
}

}  // namespace

SidePlan plan_side(const std::vector<CodecViews>& frames, const std::vector<CodecView>& decoded_base, int side,
                   const MultiviewHeader& header, const MultiviewOptions& options, const Context& context) {
    // The uncoded picture is rendered: sending a block would not win back what quantisation takes.
    std::vector<SynthesizedView> predicted;
    for (size_t i = 0; i < frames.size(); ++i)
        predicted.push_back(predict_side({frames[i][0].picture, decoded_base[i].disparity}, header.rig, side, context));
    const bool repairs = options.sides != SideCoding::Disoccluded;
    const cv::Size blocks = blocks_in(header.size, header.block);
    SidePlan plan{cv::Mat1b(blocks, block_unsent),
                  repairs ? coded_shade(frames, predicted, side, options) : CodedVideo()};

    const cv::Mat3b shade = decode_shade(plan.shade, header);
    cv::Mat1f loss_in_holes(blocks * header.block, 0.F), loss_elsewhere = loss_in_holes.clone();
    for (size_t i = 0; i < frames.size(); ++i) {
        add_shade(predicted[i].picture, shade);
        const cv::Mat1f error = luma_error(predicted[i].picture, frames[i][side].picture);
        cv::accumulateSquare(error, loss_in_holes({{}, header.size}), predicted[i].holes);
        cv::accumulateSquare(error, loss_elsewhere({{}, header.size}), ~predicted[i].holes);
    }
    const auto outweighs = [&](const cv::Mat1f& loss, double bits_per_pixel) {
        const double price_of_a_bit = std::exp2((options.qp - 12) / 3.0);  // an encoder's lambda, in squared levels
        cv::Mat1f of_blocks;
        cv::resize(loss, of_blocks, blocks, 0, 0, cv::INTER_AREA);
        return cv::Mat1b(of_blocks > bits_per_pixel * price_of_a_bit * static_cast<double>(frames.size()));
    };
    plan.uses.setTo(+block_holes, outweighs(loss_in_holes, hole_bits));
    if (repairs) plan.uses.setTo(+block_whole, outweighs(loss_elsewhere, whole_block_bits));
    for (const SynthesizedView& view : predicted) plan.sent.push_back(sent_pixels(plan.uses, header.block, view.holes));
    return plan;
}

}  // namespace depthlens
