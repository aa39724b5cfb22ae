#include "core/geometry/warp.h"

#include <opencv2/imgproc.hpp>

#include <array>
#include <cstring>

#include "core/base/four_floats.h"
#include "core/base/parallel.h"
#include "core/base/vectorised.h"
#include "core/geometry/holes.h"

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

/// The first pixel at or after `x`, within 0..end.
int pixel_from(float x, float end) {
    const float inside = std::min(end, std::max(0.F, x));
    const auto whole = static_cast<int>(inside);
    return whole + (static_cast<float>(whole) < inside ? 1 : 0);
}

/// Room for one row's work.
struct RowScratch {
    std::vector<float> places;  ///< where each source pixel lands
    std::vector<int> pixels;    ///< pixel_from of those
    std::vector<cv::Vec4f> colours;

    explicit RowScratch(int width) : places(width), pixels(width), colours(width + 2 * margin) {}
};

DEPTHLENS_VECTORISED void land(const float* source, int width, float baselines, float offset, float* places,
                               int* pixels) {
    for (int x = 0; x < width; ++x) {
        places[x] = static_cast<float>(x) + offset - baselines * source[x];  // eq. 1 of the 3VQM paper
        pixels[x] = pixel_from(places[x], static_cast<float>(width));
    }
}

/// Draws a row as a chain of line segments, broken at depth edges, so that slanted surfaces get no cracks.
void shift_disparity(const float* source, int width, const ViewChange& change, RowScratch& scratch, float* moved) {
    const float edge = change.edge_step(), end = static_cast<float>(width);
    const auto draw_flat = [&](float from, float to, float disparity) {
        for (int x = pixel_from(from, end), stop = pixel_from(to, end); x < stop; ++x)
            moved[x] = std::max(moved[x], disparity);
    };
    float* places = scratch.places.data();
    int* pixels = scratch.pixels.data();
    land(source, width, static_cast<float>(change.baselines), static_cast<float>(change.offset), places, pixels);
    std::fill_n(moved, width, nothing);
    draw_flat(places[0] - 0.5F, places[0], source[0]);
    for (int x = 1; x < width; ++x) {
        const float left = places[x - 1], right = places[x], start = source[x - 1], rise = source[x] - start;
        if (std::abs(rise) > edge) {
            draw_flat(left, left + 0.5F, start);
            draw_flat(right - 0.5F, right, source[x]);
            continue;
        }
        // Such a segment is at most two pixels long.
        const auto draw = [&](int to) {
            moved[to] = std::max(moved[to], start + rise * (static_cast<float>(to) - left) / (right - left));
        };
        if (pixels[x - 1] < pixels[x]) draw(pixels[x - 1]);
        if (pixels[x - 1] + 1 < pixels[x]) draw(pixels[x - 1] + 1);
    }
    draw_flat(places[width - 1], places[width - 1] + 0.5F, source[width - 1]);
}

void fetch_row(const DisparityView& source, int y, const ViewChange& change, std::vector<cv::Vec4f>& row,
               DisparityView& view) {
    static const Kernels kernels = lanczos_kernels();
    const int width = source.picture.cols;
    colours_as_floats(source.picture[y], width, &row[margin]);
    std::fill_n(row.begin(), margin, row[margin]);
    std::fill_n(row.begin() + margin + width, margin, row[margin + width - 1]);

    const auto baselines = static_cast<float>(change.baselines), offset = static_cast<float>(change.offset);
    const auto last = static_cast<float>(width - 1);
    const cv::Vec4f* first_taps = &row[margin - 2];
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
        const cv::Vec4f* samples = first_taps + fine / phases;
        const auto& kernel = kernels[fine % phases];
        const auto term = [&](int tap) { return cv::v_load(samples[tap].val) * cv::v_load(kernel[tap].val); };
        const cv::v_float32x4 sum = (term(0) + term(1) + term(2)) + (term(3) + term(4) + term(5));
        const cv::v_int16x8 words = cv::v_pack(cv::v_round(sum), cv::v_round(sum));
        const unsigned bytes = cv::v_reinterpret_as_u32(cv::v_pack_u(words, words)).get0();
        std::memcpy(out[x].val, &bytes, 3);
        guessed[x] = was_guessed[(fine + phases / 2) / phases];
    }
}

}  // namespace

void colours_as_floats(const cv::Vec3b* colours, int count, cv::Vec4f* floats) {
    for (int x = 0; x < count - 1; ++x) cv::v_store(floats[x].val, four_floats(colours[x].val));
    const cv::Vec3f last = colours[count - 1];
    floats[count - 1] = {last[0], last[1], last[2], 0};
}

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
        RowScratch scratch(size.width);
        for (int y = begin; y < end; ++y) {
            shift_disparity(source.disparity[y], size.width, change, scratch, view.disparity[y]);
            fetch_row(source, y, change, scratch.colours, view);
        }
    });
    return view;
}

DisparityView warp(const DisparityView& source, const ViewChange& change, const Context& context) {
    return change.cameras ? warp_between_cameras(source, change, context) : warp_by_shift(source, change, context);
}

}  // namespace depthlens
