#include "core/methods/stereo/histograms.h"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <bit>
#include <climits>
#include <cmath>

#include "core/base/error.h"
#include "core/base/text.h"
#include "core/base/text_encoding.h"

namespace depthlens::stereo {
namespace {

constexpr std::string_view signature = "depthlens-stereo-model";
constexpr int version = 1;

void count_differences(Model& model, Histogram Evidence::*kind, const Features& first, const Features& side,
                       cv::Point pixel, int sample) {
    const auto difference = [&](int plane) {
        return std::abs(first.planes[plane](pixel) - side.planes[plane](pixel.y, sample));
    };
    int bits = 0;
    for (const Plane plane : {Census0, Census1, Census2})
        bits += std::popcount(static_cast<unsigned>(first.planes[plane](pixel) ^ side.planes[plane](pixel.y, sample)));
    ++(model.census.*kind)[bits];
    ++(model.colour.*kind)[std::min(std::max({difference(Blue), difference(Green), difference(Red)}), colour_bins - 1)];
    ++(model.gradient.*kind)[std::min(difference(Gradient), gradient_bins - 1)];
}

void count_pairs(Model& model, const Features& first, const SideView& view, const cv::Mat1f& disparity, Labels labels) {
    const Features side = features_of(view.picture, labels.per_pixel);
    const int samples = side.planes[Luminance].cols;
    cv::RNG random(1);
    for (int y = 0; y < disparity.rows; ++y) {
        double nearest = INFINITY;  // the scan starts on the side from which points get covered
        const int direction = view.position > 0 ? 1 : -1;
        for (int i = 0; i < disparity.cols; ++i) {
            const int x = direction > 0 ? disparity.cols - 1 - i : i;
            const double there = x - view.position * disparity(y, x);
            if (!(there >= 0 && there <= disparity.cols - 1) || direction * there > nearest + 0.5) continue;
            nearest = std::min(nearest, direction * there);
            const int sample = cvRound(there * labels.per_pixel);
            ++model.luminances[256 * first.planes[Luminance](y, x) + side.planes[Luminance](y, sample)];
            count_differences(model, &Evidence::matched, first, side, {x, y}, sample);
            // A true match competes with the other candidates, not any pixel of the picture.
            const int mismatch = cvRound(x * labels.per_pixel - view.position * random.uniform(0, labels.count()));
            count_differences(model, &Evidence::unrelated, first, side, {x, y}, std::clamp(mismatch, 0, samples - 1));
        }
    }
}

void count_steps(Model& model, const Contrast& contrast, const cv::Mat1f& disparity, Labels labels) {
    const auto label_at = [&](int y, int x) {
        if (y >= disparity.rows || x >= disparity.cols) return -1;
        const float label = disparity(y, x) * static_cast<float>(labels.per_pixel);
        return label >= 0 && label <= static_cast<float>(labels.count() - 1) ? cvRound(label) : -1;
    };
    const int last = Model::longest_step * labels.per_pixel;
    for (int y = 0; y < disparity.rows; ++y) {
        for (int x = 0; x < disparity.cols; ++x) {
            const int here = label_at(y, x), right = label_at(y, x + 1), below = label_at(y + 1, x);
            if (here < 0) continue;
            ++model.disparities[here];
            if (right >= 0) ++model.steps[contrast.right(y, x)][std::min(std::abs(here - right), last)];
            if (below >= 0) ++model.steps[contrast.down(y, x)][std::min(std::abs(here - below), last)];
        }
    }
}

/// Calls `visit(name, histogram)` in the order of the file.
template <class AnyModel, class Visit>
void each_histogram(AnyModel& model, Visit visit) {
    visit("disparities", model.disparities);
    for (int i = 0; i < contrast_classes; ++i) visit(fmt::format("steps-{}", i), model.steps[i]);
    for (const auto& [name, evidence] : {std::pair{"census", &model.census}, std::pair{"colour", &model.colour},
                                         std::pair{"gradient", &model.gradient}}) {
        visit(fmt::format("{}-matched", name), evidence->matched);
        visit(fmt::format("{}-unrelated", name), evidence->unrelated);
    }
    visit("luminances", model.luminances);
}

Model empty_model(int per_pixel) {
    Model model{.per_pixel = per_pixel};
    model.steps.fill(Histogram(Model::longest_step * per_pixel + 1));
    return model;
}

}  // namespace

Model measure_model(const Views& views, const cv::Mat1f& disparity, Labels labels, const cv::Mat1b& trusted) {
    Model model = empty_model(labels.per_pixel);
    model.disparities.resize(labels.count());
    const Features first = features_of(views.first, 1);
    cv::Mat1f sure = disparity.clone();
    if (!trusted.empty()) sure.setTo(NAN, ~trusted);
    for (const SideView& side : views.sides) count_pairs(model, first, side, sure, labels);
    count_steps(model, contrast_of(views.first), disparity, labels);
    return model;
}

std::string text_of(const Model& model) {
    std::string text = fmt::format("{} {}\nlabels-per-pixel {}\n", signature, version, model.per_pixel);
    each_histogram(model, [&](const std::string& name, const Histogram& counts) {
        text += fmt::format("{} {}\n{}\n", name, counts.size(), fmt::join(counts, " "));
    });
    return text;
}

Model decode_model(std::span<const unsigned char> bytes, const std::filesystem::path& path) {
    const std::string text = decode_text(bytes, path);
    auto next_word = [at = text.begin(), &text]() mutable {
        const auto is_space = [](char letter) { return static_cast<unsigned char>(letter) <= ' '; };
        const auto start = std::find_if_not(at, text.end(), is_space);
        at = std::find_if(start, text.end(), is_space);
        return std::string_view(start, at);
    };
    const auto number_after = [&](std::string_view name) {
        const double number = next_word() == name ? parse_number(next_word()).value_or(0) : 0;
        return number >= 0 && number <= INT_MAX && number == std::floor(number) ? static_cast<int>(number) : 0;
    };
    const int file_version = number_after(signature);
    if (file_version == 0) throw InputError(path, "this is no stereo model; --save-model writes one");
    if (file_version != version)
        throw InputError(path, fmt::format("the model has version {}, but only {} is known", file_version, version));
    const auto damaged = [&](std::string_view part) {
        return InputError(path, fmt::format("the model is damaged at '{}'; save it again", part));
    };
    const int per_pixel = number_after("labels-per-pixel");
    if (per_pixel != 1 && per_pixel != 2 && per_pixel != 4) throw damaged("labels-per-pixel");
    Model model = empty_model(per_pixel);
    each_histogram(model, [&](const std::string& name, Histogram& counts) {
        const int size = number_after(name);
        if (size < 1 || size > 256 * 256 || (!counts.empty() && size != std::ssize(counts))) throw damaged(name);
        counts.resize(size);
        for (double& count : counts) {
            count = parse_number(next_word()).value_or(-1);
            if (!(count >= 0 && count <= 1e15)) throw damaged(name);
        }
    });
    return model;
}

}  // namespace depthlens::stereo
