#include "app/train/curriculum.h"

#include <opencv2/imgproc.hpp>

#include "app/train/damage.h"
#include "app/train/scene_folders.h"
#include "app/train/variation.h"
#include "core/base/parallel.h"
#include "core/scenes/chance.h"
#include "core/scenes/exact_depth.h"
#include "core/scenes/ray_tracer.h"

namespace depthlens::train {
namespace {

Example damaged_copy(const Example& truth, cv::RNG& random) {
    const double smallest = std::min(1.0, 300.0 / truth.truth.cols);
    Example exact = cropped(resized(truth, one_in(3, random) ? 1 : log_uniform(smallest, 1, random)), random);
    if (exact.side.empty() || one_in(3, random)) exact = with_other_baseline(exact, random);
    if (one_in(2, random)) exact = with_imperfect_rig(exact, random);
    exact = photographed(exact, random);
    // Most estimates are of a left view, and a matcher's errors lie on one side of things.
    if ((exact.position < 0) != one_in(6, random)) exact = mirrored(exact);
    const Damage damage = random_damage(random);
    const unsigned noise = random.next();
    return damaged(exact, damage, random, noise);
}

std::vector<Example> examples_of(const StoredScene& scene, int copies, cv::RNG& random) {
    std::vector<Example> examples;
    // A scene with a single estimate is one of the few of its kind.
    const int repeats = scene.estimates.size() == 1 ? copies / 3 : 1;
    for (const Example& estimate : scene.estimates) {
        if (estimate.damage == Damage::Foreign || (repeats == 1 && one_in(3, random))) continue;
        for (int i = 0; i < repeats; ++i) {
            const Example part = cropped(estimate, random);
            examples.push_back(i > 0 ? photographed(part, random) : part);
        }
    }
    if (scene.truths[0].depth.encoding.kind != DepthKind::Disparity) return examples;
    const int count = scene.estimates.size() > 1 ? copies * 2 / 3 : 5 * copies / 2;
    for (int i = 0; i < count; ++i) examples.push_back(damaged_copy(scene.truths[i % scene.truths.size()], random));
    return examples;
}

Example rendered(const Scene& scene, cv::Size size, double seconds) {
    const auto view_at = [&](double position) {
        return render(scene, scene.camera(size, seconds, position), seconds, {});
    };
    const View left = view_at(0);
    const DepthMap truth = exact_depth_like(left, make_encoding(DepthKind::Disparity));
    const cv::Mat1f disparity = cv::max(truth.inverse_depth(), 0.01);
    return {scene.name, "generated", Damage::None, *left.texture, *view_at(1).texture, 1, disparity_map(disparity),
            disparity,  truth.valid};
}

/// The same few frames under several kinds of damage. Things move in all of them, and the camera in most.
std::vector<Example> sequences_of(Scene scene, int count, cv::RNG& random) {
    if (!one_in(4, random)) scene.rig.swing = {.shift = random_vector(random, -0.4F, 0.4F)};
    for (Solid& solid : scene.solids) solid.swing.shift *= one_in(3, random) ? 8 : 0;
    const int before = random.uniform(0, 5), after = random.uniform(before == 0 ? 1 : 0, 5);
    std::vector<Example> frames, examples;
    for (int i = -before; i <= after; ++i) frames.push_back(rendered(scene, {320, 240}, i / 30.0));
    while (std::ssize(examples) < count) {
        const int lot = random.uniform(0, 5);
        const Damage damage = lot == 0 ? Damage::Sensed : (lot == 1 ? Damage::Speckled : random_damage(random));
        const Photography photography(random);
        const uint64_t settings = random.next();
        std::vector<Example> clip;
        for (Example frame : frames) {
            frame.texture = photography.applied_to(frame.texture, random);
            frame.side = photography.applied_to(frame.side, random);
            cv::RNG same = seeded(settings);
            clip.push_back(damaged(frame, damage, same, random.next()));
            clip.back().side = Texture();
        }
        Example& own = examples.emplace_back(clip[before]);
        for (int i = 1; i <= before; ++i) own.earlier.push_back(clip[before - i].frame());
        for (int i = 1; i <= after; ++i) own.later.push_back(clip[before + i].frame());
    }
    return examples;
}

/// Plain shapes that face the camera, as in cartoons and test cards. Elsewhere, blank and level means that a matcher
/// gave up.
Example cut_outs(cv::RNG& random) {
    const cv::Size size(360, 270);
    const auto any_colour = [&] { return cv::Scalar(random_vector(random, 20, 235)); };
    Texture texture(size);
    texture.setTo(any_colour());
    double level = random.uniform(2., 15.);
    cv::Mat1f disparity(size, static_cast<float>(level));
    for (int left = random.uniform(1, 7); left > 0; --left) {
        const cv::Rect box{random.uniform(0, 260), random.uniform(0, 190), random.uniform(30, 170),
                           random.uniform(30, 170)};
        cv::Mat1b shape = cv::Mat1b::zeros(size);
        if (one_in(2, random)) {
            cv::rectangle(shape, box, 255, cv::FILLED);
        } else {
            cv::ellipse(shape, {(box.tl() + box.br()) / 2, box.size(), 20}, 255, cv::FILLED);
        }
        texture.setTo(any_colour(), shape);
        if (!one_in(5, random)) disparity.setTo(level += random.uniform(2., 15.), shape);
    }
    Example exact{"cut-outs", "generated",         Damage::None, texture, {}, 1, disparity_map(disparity),
                  disparity,  cv::Mat1b(size, 255)};
    if (one_in(3, random)) exact = photographed(exact, random);
    constexpr std::array kinds{Damage::None,  Damage::Displaced, Damage::Displaced, Damage::Displaced,
                               Damage::Coded, Damage::Resampled, Damage::Speckled};
    const Damage damage = kinds.at(random(kinds.size()));
    const unsigned noise = random.next();
    return damaged(exact, damage, random, noise);
}

std::vector<Example> generated_examples(bool is_garden, int copies, cv::RNG& random) {
    const Scene scene = is_garden ? random_garden(random.next()) : random_scene(random.next());
    std::vector<Example> examples = sequences_of(scene, (copies + 7) / 8, random);
    const Example exact = rendered(scene, {640, 400}, 0);
    for (int i = 0; i < (copies + 3) / 4; ++i) examples.push_back(damaged_copy(exact, random));
    for (int i = 0; i < (copies + 7) / 8; ++i) examples.push_back(cut_outs(random));
    return examples;
}

std::vector<Example> gathered_examples(int count, const std::function<std::vector<Example>(int)>& make) {
    std::vector<std::vector<Example>> parts(count);
    parallel_blocks(count, 1, {}, [&](int index, int) { parts[index] = make(index); });
    std::vector<Example> all;
    for (const std::vector<Example>& part : parts) all.insert(all.end(), part.begin(), part.end());
    return all;
}

}  // namespace

std::vector<Example> training_examples(const std::vector<Path>& folders, const Curriculum& curriculum) {
    const int stored = static_cast<int>(folders.size());
    return gathered_examples(stored + curriculum.rooms, [&](int index) {
        cv::RNG random = seeded(10'000ULL * curriculum.seed + index);
        return index < stored ? examples_of(read_scene(folders[index]), curriculum.copies, random)
                              : generated_examples(index % 2 == 0, curriculum.copies, random);
    });
}

std::vector<Example> scoring_examples(const std::vector<Path>& folders, unsigned seed) {
    return gathered_examples(static_cast<int>(folders.size()), [&](int index) {
        const StoredScene scene = read_scene(folders[index]);
        const Example& exact = scene.truths[0];
        std::vector<Example> examples = scene.estimates;
        if (!examples.empty()) return examples;
        examples.push_back(exact.with(Damage::None, exact.depth.with_inverse_depth(exact.truth, exact.known)));
        if (exact.depth.encoding.kind != DepthKind::Disparity) return examples;
        cv::RNG random = seeded(10'000ULL * seed + index);
        for (const Damage damage : {Damage::Network, Damage::Coded, Damage::Sensed, Damage::Timed, Damage::Displaced})
            examples.push_back(damaged(exact, damage, random, index));
        return examples;
    });
}

}  // namespace depthlens::train
