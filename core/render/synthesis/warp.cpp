#include "core/render/synthesis/warp.h"

#include <opencv2/core/hal/intrin.hpp>
#include <opencv2/imgproc.hpp>

#include <array>
#include <cstring>

#include "core/model/holes.h"
#include "core/model/parallel.h"

namespace depthlens {
namespace {

constexpr int taps = 6, phases = 32, margin = taps / 2 + 1;
constexpr float nothing = -std::numeric_limits<float>::infinity();

using Kernels = std::array<std::array<cv::Vec4f, taps>, phases>;

/// Lanczos-3, with each weight repeated for the channels.
Kernels lanczos_kernels() {
    const auto sinc = [](double x) { return x == 0 ? 1 : std::sin(CV_PI * x) / (CV_PI * x); };
    Kernels kernels;
    for (int phase = 0; phase < phases; ++phase) {
        float sum = 0;
        for (int tap = 0; tap < taps; ++tap) {
            const double x = tap - 2 - 1.0 * phase / phases;
            kernels[phase][tap] = cv::Vec4f::all(static_cast<float>(sinc(x) * sinc(x / 3)));
            sum += kernels[phase][tap][0];
        }
        for (cv::Vec4f& weight : kernels[phase]) weight /= sum;
    }
    return kernels;
}

/// Draws a row as a chain of line segments, broken at depth edges, so that slanted surfaces get no cracks.
void shift_disparity(const float* source, int width, const ViewChange& change, float* moved) {
    const auto baselines = static_cast<float>(change.baselines), offset = static_cast<float>(change.offset);
    const float edge = change.edge_step(), end = static_cast<float>(width);
    const auto pixel_from = [end](float x) { return cvCeil(std::min(end, std::max(0.F, x))); };
    const auto draw_flat = [&](float from, float to, float disparity) {
        for (int x = pixel_from(from), stop = pixel_from(to); x < stop; ++x) moved[x] = std::max(moved[x], disparity);
    };
    std::fill_n(moved, width, nothing);
    float left = offset - baselines * source[0];
    draw_flat(left - 0.5F, left, source[0]);
    int first = pixel_from(left);
    for (int x = 1; x < width; ++x) {
        const float right = static_cast<float>(x) + offset - baselines * source[x], rise = source[x] - source[x - 1];
        const int stop = pixel_from(right);
        if (std::abs(rise) > edge) {
            draw_flat(left, left + 0.5F, source[x - 1]);
            draw_flat(right - 0.5F, right, source[x]);
        } else {
            for (int to = first; to < stop; ++to)
                moved[to] = std::max(moved[to], source[x - 1] + rise * (static_cast<float>(to) - left) / (right - left));
        }
        left = right;
        first = stop;
    }
    draw_flat(left, left + 0.5F, source[width - 1]);
}

void fetch_row(const DisparityView& source, int y, const ViewChange& change, std::vector<cv::Vec4f>& row,
               DisparityView& view) {
    static const Kernels kernels = lanczos_kernels();
    const int width = source.picture.cols;
    const cv::Vec3b* colours = source.picture[y];
    for (int x = 0; x < width; ++x) row[x + margin] = cv::Vec4f(colours[x][0], colours[x][1], colours[x][2], 0);
    std::fill_n(row.begin(), margin, row[margin]);
    std::fill_n(row.begin() + margin + width, margin, row[margin + width - 1]);

    const auto baselines = static_cast<float>(change.baselines), offset = static_cast<float>(change.offset);
    const auto last = static_cast<float>(width - 1);
    const uchar* was_guessed = source.guessed[y];
    float* moved = view.disparity[y];
    uchar* guessed = view.guessed[y];
    cv::Vec3b* out = view.picture[y];
    for (int x = 0; x < width; ++x) {
        if (moved[x] == nothing) {
            moved[x] = NAN;
            guessed[x] = 0;
            out[x] = {};
            continue;
        }
        const float from = std::min(last, std::max(0.F, static_cast<float>(x) - offset + baselines * moved[x]));
        const auto fine = static_cast<unsigned>(cvRound(from * phases));
        const cv::Vec4f* samples = &row[fine / phases + margin - 2];
        const auto& kernel = kernels[fine % phases];
        cv::v_float32x4 sum = cv::v_setzero_f32();
        for (int tap = 0; tap < taps; ++tap)
            sum = cv::v_muladd(cv::v_load(samples[tap].val), cv::v_load(kernel[tap].val), sum);
        const cv::v_int16x8 words = cv::v_pack(cv::v_round(sum), cv::v_round(sum));
        std::array<uchar, 8> bytes;
        cv::v_pack_u_store(bytes.data(), words);
        std::memcpy(out[x].val, bytes.data(), 3);
        guessed[x] = was_guessed[(fine + phases / 2) / phases];
    }
}

}  // namespace

DisparityView warp_source(const Texture& picture, cv::Mat1f disparity, float edge_step, int grow) {
    cv::Mat1b valid;
    cv::compare(disparity, disparity, valid, cv::CMP_EQ);
    if (static_cast<size_t>(cv::countNonZero(valid)) < valid.total()) {
        disparity = disparity.clone();
        cv::patchNaNs(disparity, 0);
        bridge_holes(disparity, valid, edge_step);
    }
    cv::bitwise_not(valid, valid);
    if (grow == 0) return {picture, disparity, valid};
    cv::Mat1f grown(disparity.size());
    const cv::Mat1b square = cv::Mat1b::ones(2 * grow + 1, 2 * grow + 1);
    const float step = edge_step * static_cast<float>(grow);
    parallel_blocks(grown.rows, 64, {}, [&](int begin, int end) {
        cv::dilate(disparity.rowRange(begin, end), grown.rowRange(begin, end), square);
        for (int y = begin; y < end; ++y) {
            const float* own = disparity[y];
            float* out = grown[y];
            for (int x = 0, width = grown.cols; x < width; ++x) out[x] = out[x] - own[x] > step ? out[x] : own[x];
        }
    });
    return {picture, grown, valid};
}

DisparityView warp_by_shift(const DisparityView& source, const ViewChange& change, const Context& context) {
    const cv::Size size = source.picture.size();
    DisparityView view{Texture(size), cv::Mat1f(size), cv::Mat1b(size)};
    parallel_blocks(size.height, 32, context, [&](int begin, int end) {
        std::vector<cv::Vec4f> row(size.width + 2 * margin);
        for (int y = begin; y < end; ++y) {
            shift_disparity(source.disparity[y], size.width, change, view.disparity[y]);
            fetch_row(source, y, change, row, view);
        }
    });
    return view;
}

DisparityView warp(const DisparityView& source, const ViewChange& change, const Context& context) {
    return change.cameras ? warp_between_cameras(source, change, context) : warp_by_shift(source, change, context);
}

}  // namespace depthlens
