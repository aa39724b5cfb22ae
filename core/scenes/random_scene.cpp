#include <fmt/format.h>

#include "core/scenes/chance.h"
#include "core/scenes/solids.h"

namespace depthlens {
namespace {

/// Somewhere in the camera's view, between a quarter and nearly all of the way to the wall.
Solid random_solid(cv::RNG& random, const CameraRig& rig) {
    const float share = random.uniform(0.28F, 0.92F);
    const float view_width = share * rig.eye[2] / static_cast<float>(rig.focal);
    Solid solid{.shape = static_cast<Shape>(random.uniform(1, static_cast<int>(Shape::Cone) + 1)),
                .centre = rig.eye + (rig.target - rig.eye) * share +
                          random_vector(random, -view_width, view_width).mul({0.5F, 0.35F, 0}),
                .half_size = random_vector(random, 0.025F, 0.12F) * view_width,
                .taper = std::min(1.F, random.uniform(0.F, 2.F)),
                .material = random_material(random, Pattern::Planks),
                .swing = {.shift = random_vector(random, -0.1F, 0.1F)}};
    const bool thin = random.uniform(0, 5) == 0;
    if (thin) solid.half_size = solid.half_size.mul({0.1F, 2, 0.1F});
    if (solid.shape == Shape::Cone) solid.half_size[2] = solid.half_size[0];
    const bool upright = random.uniform(0, 2) == 0;
    solid.rotation =
        rotation_by(random_vector(random, -1.5F, 1.5F).mul(upright ? cv::Vec3f(0, 1, 0) : cv::Vec3f::all(1)));
    solid.centre[1] = std::max(solid.centre[1], solid.half_size[1]);
    return solid;
}

}  // namespace

Scene random_scene(unsigned seed) {
    cv::RNG random = seeded(seed);
    Scene scene{.name = fmt::format("Random room {}", seed),
                .light = {.towards_sun = {random.uniform(-1.F, 1.F), random.uniform(0.3F, 1.F), 0.6F},
                          .patch_centre = random_vector(random, 0, 1),
                          .pane = random.uniform(0.4F, 1.5F)},
                .rig = {.eye = {random.uniform(-1.2F, 1.2F), random.uniform(0.7F, 1.8F), random.uniform(2.5F, 6.F)},
                        .target = {0, random.uniform(0.3F, 0.9F), 0},
                        .focal = random.uniform(0.8, 1.3),
                        .baseline = random.uniform(0.05, 0.12)}};
    scene.solids.push_back(floor_plane(random_material(random, Pattern::Planks)));
    scene.solids.push_back(back_wall(random_material(random, Pattern::Wallpaper)));
    const cv::Vec3f rug_size = random_vector(random, 0.8F, 2);
    scene.solids.push_back(rug(0, rug_size[2], {rug_size[0], rug_size[1]}, random_material(random, Pattern::Rug)));
    for (const float x : {-1.2F, 0.F, 1.2F}) {
        const cv::Vec3f size = random_vector(random, 0.3F, 1.1F);
        scene.solids.push_back(poster(x, 0.6F + size[2], {size[0], size[1]}, random_material(random, Pattern::Arches)));
    }
    for (int left = random.uniform(8, 20); left > 0; --left) scene.solids.push_back(random_solid(random, scene.rig));
    return scene;
}

}  // namespace depthlens
