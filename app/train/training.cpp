#include "app/train/training.h"

#include <utility>

#include <opencv2/imgproc.hpp>

#include "app/train/boosting.h"
#include "core/base/parallel.h"
#include "core/methods/correction/correction.h"
#include "core/methods/correction/proposals.h"
#include "core/methods/correction/repair.h"
#include "core/scenes/chance.h"

namespace depthlens::train {
namespace {

constexpr int overview_trees = 160, first_trees = 128, second_trees = 255, repair_trees = 224;

/// To spoil a true map costs more than to spoil one that is bad anyway. The detector's samples all weigh the same, so
/// that its probabilities are true to them.
float repair_weight(const Example& example) {
    return example.damage == Damage::None ? 2 : 1;
}

/// What a change from one inverse depth to another is worth, from 0 to 1, with a half for nothing.
class Gain {
public:
    explicit Gain(const Example& example) : truth_(example.truth), tolerance_(example.tolerance()) {}

    float operator()(cv::Point pixel, float from, float to) const {
        return (1 + merit(pixel, to) - merit(pixel, from)) / 2;
    }

private:
    /// Mostly right or wrong; the small second term prefers the lesser of two errors.
    float merit(cv::Point pixel, float inverse_depth) const {
        const float error = std::abs(inverse_depth - truth_(pixel)) / tolerance_(pixel);
        return (error <= 1.0001F ? 0.85F : 0) + 0.15F / (1 + error / 4);
    }

    cv::Mat1f truth_, tolerance_;
};

/// Calls `take(start, drawn)` for some strips, with a `share` of the mask's pixels drawn in all.
template <class Take>
void draw_pixels(const Example& example, const cv::Mat1b& pixels, double share, cv::RNG& random, Take take) {
    // Generated scenes are many and alike, and would else teach their own look. Real estimates are few.
    if (example.collection == "generated") share *= 0.2;
    if (example.damage == Damage::Estimated) share *= 2;
    constexpr double share_of_strips = 0.4;
    std::vector<int> drawn;
    for (int y = 0; y < pixels.rows; ++y) {
        for (int x = 0; x < pixels.cols; x += lanes) {
            if (random.uniform(0., 1.) > share_of_strips) continue;
            drawn.clear();
            for (int i = 0; i < std::min(lanes, pixels.cols - x); ++i) {
                if (pixels(y, x + i) && random.uniform(0., 1.) < share / share_of_strips) drawn.push_back(i);
            }
            if (!drawn.empty()) take(cv::Point(x, y), drawn);
        }
    }
}

Samples error_samples(const Example& example, const Evidence& evidence, const Pass& pass, double share,
                      cv::RNG& random) {
    const cv::Mat1b wrong = example.errors_of(example.depth);
    Samples samples(pixel_feature_count);
    draw_pixels(example, pass.pixels & example.known, share, random,
                [&](cv::Point start, const std::vector<int>& drawn) {
                    Features features{};
                    describe_pixels(evidence, pass.belief, start, features);
                    for (const int i : drawn) samples.add(features, i, wrong(start.y, start.x + i) ? 1 : 0, 1);
                });
    return samples;
}

Samples overview_samples(const Example& example, cv::RNG& random) {
    const Evidence reduced = reduced_evidence(example.texture, example.depth);
    const Pass pass = overview_pass(reduced);
    const auto cell_means = [&](const cv::Mat1b& mask) {
        cv::Mat1f means;
        cv::resize(cv::Mat1f(mask & example.depth.valid), means, reduced.size(), 0, 0, cv::INTER_AREA);
        return means;
    };
    const cv::Mat1f known = cell_means(example.known), wrong = cell_means(example.errors_of(example.depth));
    Samples samples(pixel_feature_count);
    draw_pixels(example, pass.pixels & (known > 64), 0.3, random, [&](cv::Point start, const std::vector<int>& drawn) {
        Features features{};
        describe_pixels(reduced, pass.belief, start, features);
        for (const int i : drawn)
            samples.add(features, i, wrong(start.y, start.x + i) / known(start.y, start.x + i), 1);
    });
    return samples;
}

Samples repair_samples(const Example& example, const Evidence& evidence, const Pass& pass, cv::RNG& random) {
    const cv::Mat1f inverse_depth = example.depth.inverse_depth();
    const Gain gain(example);
    Samples samples(feature_count);
    draw_pixels(example, pass.pixels & example.known, 0.1, random, [&](cv::Point start, const std::vector<int>& drawn) {
        Features features{};
        describe_pixels(evidence, pass.belief, start, features);
        const Proposals proposals(evidence, pass.belief, start);
        for (const Proposals::Kind kind : Proposals::kinds) {
            const Lanes<int16_t> source = proposals.propose(kind, features);
            for (const int i : drawn) {
                if (source[i] == Proposals::none) continue;
                const cv::Point pixel = start + cv::Point(i, 0);
                samples.add(features, i,
                            gain(pixel, inverse_depth(pixel), inverse_depth(pixel + proposals.shift_of(source[i]))),
                            repair_weight(example));
            }
        }
    });
    return samples;
}

template <class Target>
Samples plane_samples(const Example& example, const FeaturePlanes& planes, const cv::Mat1b& pixels, double share,
                      float weight, cv::RNG& random, Target target) {
    Samples samples(static_cast<int>(planes.size()));
    draw_pixels(example, pixels & example.known, share, random, [&](cv::Point start, const std::vector<int>& drawn) {
        Features features{};
        describe_pixels(planes, start, features);
        for (const int i : drawn) samples.add(features, i, target(start + cv::Point(i, 0)), weight);
    });
    return samples;
}

Samples doubt_samples(const Example& example, const FeaturePlanes& planes, double share, cv::RNG& random) {
    const cv::Mat1b wrong = example.errors_of(example.depth);
    return plane_samples(example, planes, example.depth.valid, share, 1, random,
                         [&](cv::Point pixel) { return wrong(pixel) ? 1.F : 0.F; });
}

Samples taking_samples(const Example& example, const FeaturePlanes& planes, const DepthMap& map, const DepthMap& other,
                       const cv::Mat1b& offered, double share, cv::RNG& random) {
    const cv::Mat1f from = map.inverse_depth(), to = other.inverse_depth();
    const Gain gain(example);
    return plane_samples(example, planes, offered, share, repair_weight(example), random,
                         [&](cv::Point pixel) { return gain(pixel, from(pixel), to(pixel)); });
}

/// What an example with an opinion teaches the two OpinionForests.
struct Lesson {
    Samples doubt, taking;
};

Lesson second_view_lesson(const Example& example, const VerifiedModel& model, cv::RNG& random) {
    const bool is_stereo = example.damage == Damage::Matched || example.damage == Damage::Network;
    const double chance =
        example.damage == Damage::Estimated ? 1 : (is_stereo ? 0.36 : (example.damage == Damage::None ? 0.25 : 0.08));
    if (example.side.empty() || random.uniform(0., 1.) > chance) return {};
    const Observations seen = example.observations({.neighbours = 0});
    if (!seen.second_view) return {};
    const Texture& texture = example.texture;
    const Opinion first = seen.second_view->opinion_on(seen.depth, seen.relation, seen.second_view->estimate());
    const JudgedDepth mended = mended_by_colour(texture, seen.depth, model);
    const Opinion second = seen.second_view->opinion_on(mended.depth, seen.relation, mended_estimate(seen, model));
    return {doubt_samples(example, planes_for_weighing(texture, judged(texture, seen.depth, model), first, model), 0.06,
                          random),
            taking_samples(example, planes_for_weighing(texture, mended, second, model), mended.depth, second.depth,
                           notably_different(mended.depth, second.depth), 0.2, random)};
}

Lesson frame_lesson(const Example& example, const VerifiedModel& model, cv::RNG& random) {
    const Observations seen = example.observations({.second_view = false});
    if (!seen.frames) return {};
    const Opinion& opinion = seen.frames->opinion;
    const FeaturePlanes planes =
        planes_for_weighing(example.texture, judged(example.texture, seen.depth, model), opinion, model);
    return {doubt_samples(example, planes, 0.6, random),
            taking_samples(example, planes, seen.depth, opinion.depth,
                           seen.depth.valid & opinion.depth.valid & ~seen.frames->includes_own, 2, random)};
}

/// What `make(example, random)` gives for each example.
template <class Make>
auto for_each_example(const std::vector<Example>& examples, cv::RNG& random, Make make) {
    const uint64_t seed = random.next();
    std::vector<decltype(make(examples[0], random))> parts(examples.size());
    parallel_blocks(static_cast<int>(examples.size()), 1, {}, [&](int i, int) {
        cv::RNG own = seeded(seed + i);
        parts[i] = make(examples[i], own);
    });
    return parts;
}

template <class Teach>
OpinionForests fit_opinion(const std::vector<Example>& examples, const VerifiedModel& model, cv::RNG& random,
                           Teach teach) {
    Lesson all;
    for (Lesson& lesson : for_each_example(
             examples, random, [&](const Example&example, cv::RNG&own) { return teach(example, model, own); })) {
        all.doubt.add(std::exchange(lesson.doubt, {}));
        all.taking.add(std::exchange(lesson.taking, {}));
    }
    return {fit_forest(all.doubt, Forest::most_trees, random), fit_forest(all.taking, Forest::most_trees, random)};
}

}  // namespace

VerifiedModel train_model(const std::vector<Example>& examples, unsigned seed) {
    cv::RNG random = seeded(seed);
    VerifiedModel model;
    const auto fit = [&](int trees, const auto& sample) {
        const auto of_example = [&](const Example& example, cv::RNG& own) {
            return sample(example, evidence_for(example.texture, example.depth, model), own);
        };
        Samples all;
        for (Samples& part : for_each_example(examples, random, of_example)) all.add(std::exchange(part, {}));
        return fit_forest(all, trees, random);
    };
    model.overview = fit(overview_trees, [&](const Example& example, const Evidence&, cv::RNG& own) {
        return overview_samples(example, own);
    });
    model.first_pass = fit(first_trees, [&](const Example& example, const Evidence& evidence, cv::RNG& own) {
        return error_samples(example, evidence, first_pass(evidence), 0.06, own);
    });
    model.second_pass = fit(second_trees, [&](const Example& example, const Evidence& evidence, cv::RNG& own) {
        return error_samples(example, evidence, second_pass(evidence, first_uncertainty(evidence, model.first_pass)),
                             0.12, own);
    });
    model.repair = fit(repair_trees, [&](const Example& example, const Evidence& evidence, cv::RNG& own) {
        return repair_samples(example, evidence, repair_pass(evidence, find_uncertainty(evidence, model)), own);
    });
    random = seeded(seed + 1ULL);
    model.second_view = fit_opinion(examples, model, random, second_view_lesson);
    model.neighbouring_frames = fit_opinion(examples, model, random, frame_lesson);

    return model;
}

}  // namespace depthlens::train
