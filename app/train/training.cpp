#include "app/train/training.h"

#include <utility>

#include "app/train/boosting.h"
#include "core/base/parallel.h"
#include "core/methods/correction/correction.h"
#include "core/methods/correction/proposals.h"
#include "core/methods/detection/features.h"

namespace depthlens::train {
namespace {

constexpr int first_trees = 80, second_trees = 176, repair_trees = 112;

/// A false alarm on a true map costs more than one on a map that is bad anyway.
float weight_of(const Example& example) {
    return example.damage == Damage::None ? 3 : 1;
}

/// Calls `take(start, drawn)` for some strips of the pass, with a `share` of its known pixels drawn in all.
template <class Take>
void draw_pixels(const Example& example, const Pass& pass, double share, cv::RNG& random, Take take) {
    constexpr double share_of_strips = 0.4;
    // Larger pictures do not count for more.
    const double share_in_strip = share / share_of_strips * 170000 / static_cast<double>(pass.pixels.total());
    std::vector<int> drawn;
    for (int y = 0; y < pass.pixels.rows; ++y) {
        for (int x = 0; x < pass.pixels.cols; x += lanes) {
            if (random.uniform(0., 1.) > share_of_strips) continue;
            drawn.clear();
            for (int i = 0; i < std::min(lanes, pass.pixels.cols - x); ++i) {
                if (pass.pixels(y, x + i) && example.known(y, x + i) && random.uniform(0., 1.) < share_in_strip)
                    drawn.push_back(i);
            }
            if (!drawn.empty()) take(cv::Point(x, y), drawn);
        }
    }
}

Samples error_samples(const Example& example, const Evidence& evidence, const Pass& pass, double share,
                      cv::RNG& random) {
    const cv::Mat1b wrong = example.errors_of(example.depth);
    Samples samples;
    draw_pixels(example, pass, share, random, [&](cv::Point start, const std::vector<int>& drawn) {
        Features features{};
        describe_pixels(evidence, pass.belief, start, features);
        for (const int i : drawn) samples.add(features, i, wrong(start.y, start.x + i) ? 1 : 0, weight_of(example));
    });
    return samples;
}

Samples repair_samples(const Example& example, const Evidence& evidence, const Pass& pass, cv::RNG& random) {
    const cv::Mat1f inverse_depth = example.depth.inverse_depth();
    Samples samples;
    draw_pixels(example, pass, 0.12, random, [&](cv::Point start, const std::vector<int>& drawn) {
        Features features{};
        describe_place(evidence, pass.belief, start, features);
        const Proposals proposals(evidence, pass.belief, start);
        for (const Proposals::Kind kind : Proposals::kinds) {
            const Lanes<int16_t> source = proposals.propose(kind, features);
            for (const int i : drawn) {
                if (source[i] == Proposals::none) continue;
                const cv::Point pixel = start + cv::Point(i, 0);
                // Mostly right or wrong; the small second term prefers the lesser of two errors.
                const auto merit = [&](cv::Point from) {
                    const float error = std::abs(inverse_depth(from) - example.truth(pixel)) / example.tolerance;
                    return (error <= 1.0001F ? 0.85F : 0) + 0.15F / (1 + error / 4);
                };
                const float gain = merit(pixel + proposals.shift_of(source[i])) - merit(pixel);
                samples.add(features, i, (1 + gain) / 2, weight_of(example));
            }
        }
    });
    return samples;
}

template <class Sample>
Samples gather(const std::vector<Example>& examples, cv::RNG& random, Sample sample) {
    const uint64_t seed = random.next();
    std::vector<Samples> parts(examples.size());
    parallel_blocks(static_cast<int>(examples.size()), 1, {}, [&](int i, int) {
        if (examples[i].damage == Damage::Foreign) return;
        cv::RNG own((seed + i) * 0x9E3779B97F4A7C15ULL);
        parts[i] = sample(examples[i], Evidence(examples[i].texture, examples[i].depth), own);
    });
    Samples all;
    for (Samples& part : parts) all.add(std::exchange(part, {}));
    return all;
}

}  // namespace

VerifiedModel train_model(const std::vector<Example>& examples, unsigned seed) {
    cv::RNG random((seed + 1ULL) * 0x9E3779B97F4A7C15ULL);
    VerifiedModel model;
    const auto first = [&](const Example& example, const Evidence& evidence, cv::RNG& own) {
        return error_samples(example, evidence, first_pass(evidence), 0.1, own);
    };
    model.first_pass = fit_forest(gather(examples, random, first), feature_count, first_trees, random);

    const auto second = [&](const Example& example, const Evidence& evidence, cv::RNG& own) {
        const cv::Mat1b uncertainty = first_uncertainty(evidence, model.first_pass);
        return error_samples(example, evidence, second_pass(evidence, uncertainty), 0.15, own);
    };
    model.second_pass = fit_forest(gather(examples, random, second), feature_count, second_trees, random);

    const auto repair = [&](const Example& example, const Evidence& evidence, cv::RNG& own) {
        return repair_samples(example, evidence, repair_pass(evidence, find_uncertainty(evidence, model)), own);
    };
    model.repair = fit_forest(gather(examples, random, repair), place_feature_count + Proposals::own_feature_count,
                              repair_trees, random);
    return model;
}

}  // namespace depthlens::train
