#include <fmt/format.h>

#include "core/scenes/chance.h"
#include "core/scenes/solids.h"

namespace depthlens {
namespace {

struct Gardener {
    cv::RNG& random;
    std::vector<Solid>& solids;
    Colour foliage;

    cv::Vec3f spot(float farthest, float nearest) {
        const float z = random.uniform(farthest, nearest);
        return {random.uniform(-0.6F, 0.6F) * (6 - z), 0, z};
    }

    Material leaf_material() { return {.base = foliage * random.uniform(0.4F, 1.2F), .grain = 0.3F}; }

    void add_thin(Solid solid) {
        solid.casts_shadow = random.uniform(0, 4) == 0;
        solids.push_back(std::move(solid));
    }

    void add_tree() {
        const cv::Vec3f foot = spot(-4, 3.5F), top = foot + cv::Vec3f(0, random.uniform(0.6F, 2.6F), 0);
        const Material bark{.base = random_colour(random) * 0.5F, .grain = 0.4F};
        const float girth = random.uniform(0.015F, 0.08F), leaf_length = random.uniform(0.04F, 0.16F);
        const int leaves = random.uniform(0, 45);
        solids.push_back(cone(foot, top, girth, girth / 2, bark));
        for (int branch = random.uniform(5, 14); branch > 0; --branch) {
            const cv::Vec3f fork = foot + (top - foot) * random.uniform(0.4F, 1.F);
            const cv::Vec3f along = random_vector(random, -0.7F, 0.7F) + cv::Vec3f(0, 0.35F, 0);
            add_thin(cone(fork, fork + along, girth / 3, girth / 8, bark));
            for (int left = leaves; left > 0; --left) {
                const float share = random.uniform(0.3F, 1.1F);
                const cv::Vec3f stalk = fork + along * share + random_vector(random, -0.15F, 0.15F);
                const cv::Vec3f tip = stalk + cv::normalize(random_vector(random, -1, 1)) * leaf_length;
                add_thin(leaf(stalk, tip, leaf_length / 2, leaf_material()));
            }
        }
    }

    void add_tuft() {
        const cv::Vec3f root = spot(0, 4.8F);
        const float height = random.uniform(0.08F, 0.45F);
        for (int blade = random.uniform(6, 30); blade > 0; --blade) {
            const cv::Vec3f foot = root + random_vector(random, -0.1F, 0.1F).mul({1, 0, 1});
            const cv::Vec3f tip = foot + (random_vector(random, -0.5F, 0.5F) + cv::Vec3f(0, 1, 0)) * height;
            add_thin(leaf(foot, tip, 0.016F, leaf_material()));
        }
    }

    void add_fence() {
        const cv::Vec3f from = spot(-2, 3.5F), along = spot(-2, 3.5F) - from, up(0, random.uniform(0.4F, 1.2F), 0);
        const Material paint{.base = random_colour(random)};
        const float radius = random.uniform(0.006F, 0.025F);
        const int bars = random.uniform(6, 30);
        for (int bar = 0; bar <= bars; ++bar) {
            const cv::Vec3f foot = from + along * (1.0 * bar / bars);
            add_thin(cone(foot, foot + up, radius, radius, paint));
        }
        add_thin(cone(from + up, from + up + along, radius, radius, paint));
    }

    void add_wire() {
        const cv::Vec3f from{-3, random.uniform(0.8F, 3.F), random.uniform(-2.F, 4.F)},
            to{3, random.uniform(0.8F, 3.F), random.uniform(-2.F, 4.F)};
        const float radius = random.uniform(0.004F, 0.014F), sag = random.uniform(0.F, 2.F);
        const Material rubber{.base = random_colour(random) * 0.4F};
        const auto at = [&](float share) {
            return from + (to - from) * share - cv::Vec3f(0, sag * share * (1 - share), 0);
        };
        for (int piece = 0; piece < 10; ++piece)
            add_thin(cone(at(static_cast<float>(piece) / 10), at(static_cast<float>(piece + 1) / 10), radius, radius,
                          rubber));
    }

    void add_shed() {
        const cv::Vec3f foot = spot(-9, 2), size = random_vector(random, 0.06F, 0.3F) * (6 - foot[2]);
        const Material material = random_material(random, Pattern::Planks);
        solids.push_back(box(foot, size, material, random.uniform(0.F, 1.5F)));
    }
};

}  // namespace

Scene random_garden(unsigned seed) {
    cv::RNG random = seeded(seed);
    Scene scene{.name = fmt::format("Random garden {}", seed),
                .light = {.towards_sun = {random.uniform(-1.F, 1.F), random.uniform(0.4F, 1.F), 0.6F}, .pane = 200},
                .rig = {.eye = {random.uniform(-1.F, 1.F), random.uniform(0.3F, 1.4F), 6},
                        .target = {0, random.uniform(0.3F, 2.F), 0},
                        .focal = random.uniform(0.6, 1.1),
                        .baseline = random.uniform(0.06, 0.2)}};
    scene.solids.push_back(floor_plane({.base = random_colour(random), .grain = random.uniform(0.3F, 0.8F)}));
    scene.solids.push_back(back_wall({.base = random_colour(random), .grain = random.uniform(0.F, 0.1F)}));
    scene.solids.back().centre[2] = -random.uniform(10.F, 150.F);
    scene.solids.back().casts_shadow = false;
    Gardener gardener{random, scene.solids, random_colour(random)};
    for (int left = random.uniform(1, 6); left > 0; --left) gardener.add_tree();
    for (int left = random.uniform(0, 30); left > 0; --left) gardener.add_tuft();
    for (int left = random.uniform(0, 3); left > 0; --left) gardener.add_fence();
    for (int left = random.uniform(0, 6); left > 0; --left) gardener.add_wire();
    for (int left = random.uniform(1, 7); left > 0; --left) gardener.add_shed();
    return scene;
}

}  // namespace depthlens
