#include <array>
#include <cmath>

#include "core/scenes/scene.h"
#include "core/scenes/solids.h"

namespace depthlens {
namespace {

constexpr unsigned cream = 0xF6EBD7, terracotta = 0xC4552F, mustard = 0xE8A52B, teal = 0x1C6672, navy = 0x23395B,
                   walnut = 0x7A4A2B, charcoal = 0x33302F, coral = 0xEE8A68, orange = 0xF2831E, brass = 0xD9AE5F;

Material paint(unsigned rgb, float gloss = 0) {
    return {.base = colour(rgb), .gloss = gloss};
}

Material print(Pattern pattern, float period, unsigned base, unsigned accent, unsigned trim = 0) {
    return {.base = colour(base), .pattern = pattern, .accent = colour(accent), .trim = colour(trim), .period = period};
}

Material glazed(Material material) {
    material.gloss = 0.5F;
    return material;
}

/// Stripes that meet up round a solid of this radius.
Material gores(int count, float radius, unsigned base, unsigned accent) {
    return print(Pattern::Stripes, static_cast<float>(CV_2PI * radius / count), base, accent);
}

cv::Vec3f up(float height) {
    return {0, height, 0};
}

void add_tripod(Scene& scene, const cv::Vec3f& top, float top_spread, float foot_spread, float radius,
                const Material& material) {
    for (const float angle : {0.45F, 2.54F, 4.64F}) {
        const cv::Vec3f out(std::cos(angle), 0, std::sin(angle));
        const cv::Vec3f foot = cv::Vec3f(top[0], 0, top[2]) + out * foot_spread;
        scene.solids.push_back(cone(top + out * top_spread, foot, radius, 0.6F * radius, material));
    }
}

void add_plant(Scene& scene, const cv::Vec3f& foot) {
    const cv::Vec3f soil = foot + up(0.33F);
    scene.solids.push_back(cone(foot, soil, 0.12F, 0.17F, print(Pattern::Bands, 0.5F, terracotta, cream)));
    scene.solids.push_back(cone(soil - up(0.04F), soil + up(0.004F), 0.18F, 0.18F, paint(terracotta)));
    scene.solids.push_back(cone(soil, soil + up(0.006F), 0.16F, 0.16F, paint(0x3A281E)));
    const std::array<cv::Vec3f, 8> stalks{{{-0.02F, 0.72F, -0.05F},
                                           {-0.14F, 0.54F, 0.03F},
                                           {0.12F, 0.58F, -0.08F},
                                           {-0.13F, 0.32F, 0.1F},
                                           {0.17F, 0.36F, 0.02F},
                                           {0.01F, 0.33F, 0.15F},
                                           {0.13F, 0.16F, 0.14F},
                                           {-0.1F, 0.13F, 0.16F}}};
    const std::array<unsigned, 3> greens{0x2F6B45, 0x3F7F4A, 0x275C43};
    for (size_t i = 0; i < stalks.size(); ++i) {
        const cv::Vec3f tip = soil + stalks[i];
        const cv::Vec3f blade = cv::normalize(stalks[i].mul({2.2F, 1, 0.6F})) * (0.2F + 0.14F * stalks[i][1]);
        scene.solids.push_back(cone(soil + stalks[i].mul({0.2F, 0, 0.2F}), tip, 0.008F, 0.006F, paint(0x3C5E33)));
        scene.solids.push_back(leaf(tip - blade * 0.05F, tip + blade, 0.145F, paint(greens[i % 3], 0.12F)));
    }
}

void add_vase_of_flowers(Scene& scene, const cv::Vec3f& foot, const Material& glaze, unsigned stem, unsigned flower) {
    const cv::Vec3f mouth = foot + up(0.34F);
    scene.solids.push_back(ellipsoid(foot + up(0.12F), {0.115F, 0.135F, 0.115F}, glaze));
    scene.solids.push_back(cone(foot + up(0.22F), mouth, 0.034F, 0.046F, {.base = glaze.base, .gloss = glaze.gloss}));
    for (const cv::Vec3f& stalk : {cv::Vec3f(-0.13F, 0.2F, 0), cv::Vec3f(-0.03F, 0.31F, -0.03F),
                                   cv::Vec3f(0.1F, 0.22F, 0.03F), cv::Vec3f(-0.02F, 0.13F, 0.08F)}) {
        scene.solids.push_back(cone(mouth - up(0.04F), mouth + stalk, 0.005F, 0.004F, paint(stem)));
        scene.solids.push_back(sphere(mouth + stalk, 0.034F, paint(flower)));
    }
}

void add_table(Scene& scene, const cv::Vec3f& top) {
    scene.solids.push_back(cone(top - up(0.04F), top, 0.41F, 0.43F, paint(walnut, 0.1F)));
    add_tripod(scene, top - up(0.03F), 0.24F, 0.38F, 0.026F, paint(walnut));
    add_vase_of_flowers(scene, top + cv::Vec3f(-0.14F, 0, -0.03F), glazed(paint(teal)), 0x4A5A2E, terracotta);
    const cv::Vec3f books = top + cv::Vec3f(0.19F, 0, 0.02F);
    scene.solids.push_back(box(books, {0.28F, 0.045F, 0.2F}, paint(cream), 0.2F));
    scene.solids.push_back(box(books + up(0.045F), {0.25F, 0.04F, 0.18F}, paint(terracotta), -0.1F));
    scene.solids.push_back(box(books + up(0.085F), {0.21F, 0.035F, 0.16F}, paint(navy), 0.3F));
    scene.solids.push_back(sphere(books + up(0.175F), 0.055F, paint(orange, 0.25F)));
    scene.solids.push_back(sphere(top + cv::Vec3f(-0.02F, 0.05F, 0.25F), 0.05F, paint(orange, 0.25F)));
    scene.solids.push_back(sphere(top + cv::Vec3f(-0.26F, 0.042F, 0.2F), 0.042F, paint(mustard, 0.25F)));
}

/// Hangs on a cord from `hook`, and swings about it.
void add_hanging(Scene& scene, const cv::Vec3f& hook, const Solid& weight, float radians, unsigned cord) {
    for (Solid part : {cone(hook, weight.centre, 0.005F, 0.005F, paint(cord)), weight}) {
        part.swing = {.turn = {0, 0, radians}, .pivot = hook - part.centre};
        scene.solids.push_back(part);
    }
}

void add_rolling_ball(Scene& scene, const cv::Vec3f& foot, float radius, float travel, const Material& material) {
    Solid ball = sphere(foot + up(radius), radius, glazed(material));
    ball.name = "ball";
    ball.rotation = rotation_by({0.7F, 0, -0.6F});
    ball.swing = {.shift = {travel, 0, 0}, .turn = {0, 0, -travel / radius}};
    scene.solids.push_back(ball);
}

Scene living_room() {
    Scene scene{.name = "Living room", .rig = {.eye = {-0.06F, 1.15F, 3.88F}, .target = {-0.06F, 0.66F, 1.3F}}};
    scene.solids = {floor_plane(print(Pattern::Planks, 0.15F, 0xD2A673, 0xB5814F)),
                    back_wall(print(Pattern::Wallpaper, 0.22F, 0xF0DFC4, 0xE7D1B0, 0xA9B8A0)),
                    box({0, 0, 0.01F}, {12, 0.09F, 0.02F}, paint(cream)),
                    rug(0.1F, 1.35F, {1.9F, 1.25F}, print(Pattern::Rug, 0.26F, 0xEADCC3, terracotta, 0x7C98A0)),
                    poster(0.47F, 1.38F, {0.8F, 0.6F}, print(Pattern::Sunset, 1, 0xF7DDB0, 0xE2683C, teal)),
                    poster(-0.6F, 1.5F, {0.4F, 0.52F}, print(Pattern::Arches, 1, 0xF2D9BC, terracotta, navy))};
    add_plant(scene, {-0.82F, 0, 1.15F});
    add_table(scene, {0.02F, 0.54F, 1.45F});

    const cv::Vec3f lamp(0.92F, 1.08F, 1.05F);
    add_tripod(scene, lamp + up(0.02F), 0.015F, 0.25F, 0.016F, paint(charcoal));
    scene.solids.push_back(cone(lamp, lamp + up(0.3F), 0.23F, 0.14F, gores(22, 0.23F, mustard, 0xDC9420)));
    scene.solids.push_back(ellipsoid({0.74F, 0.14F, 1.66F}, {0.25F, 0.17F, 0.25F}, gores(14, 0.25F, navy, 0x33507A)));
    add_rolling_ball(scene, {-0.44F, 0, 1.84F}, 0.125F, 0.2F, gores(4, 0.125F, 0xC8402F, teal));
    return scene;
}

Scene gallery() {
    Scene scene{.name = "Gallery",
                .light = {.towards_sun = {0.55F, 0.58F, 0.6F}, .patch_centre = {-0.35F, 0.5F, 0.7F}},
                .rig = {.eye = {0, 1.15F, 3.75F}, .target = {0, 0.64F, 1.3F}, .swing = {.shift = {0.22F, 0.03F, 0}}}};
    scene.solids = {
        floor_plane(print(Pattern::Checks, 0.56F, 0x94533A, 0x7A4130)),
        back_wall(print(Pattern::Wallpaper, 0.2F, 0x35707A, 0x2F6771, 0x24505C)),
        box({0, 0, 0.01F}, {12, 0.09F, 0.02F}, paint(0x1F4550)),
        poster(-1.05F, 1.3F, {0.5F, 0.66F}, print(Pattern::Arches, 1, 0xF2D9BC, terracotta, navy)),
        poster(1.15F, 1.34F, {0.74F, 0.54F}, print(Pattern::Sunset, 1, 0xF7DDB0, 0xE2683C, navy)),
        box({-0.12F, 0, 1.3F}, {0.38F, 0.62F, 0.38F}, paint(cream), 0.55F),
        cone({-0.76F, 0, 1.4F}, {-0.76F, 0.42F, 1.4F}, 0.2F, 0.2F, gores(16, 0.2F, 0xF3C9A8, 0xE5B08C)),
        sphere({-0.76F, 0.6F, 1.4F}, 0.18F, glazed(print(Pattern::Bands, 0.09F, mustard, cream))),
        box({0.74F, 0, 1.5F}, {0.36F, 0.36F, 0.36F}, print(Pattern::Dots, 0.09F, mustard, cream), -0.45F),
        cone({0.74F, 0.36F, 1.5F}, {0.74F, 0.82F, 1.5F}, 0.15F, 0, print(Pattern::Bands, 0.12F, cream, coral))};
    add_vase_of_flowers(scene, {-0.12F, 0.62F, 1.3F}, glazed(paint(coral)), brass, cream);
    add_hanging(scene, {0.36F, 2.2F, 1.2F}, sphere({0.36F, 1.08F, 1.2F}, 0.11F, paint(brass, 0.8F)), 0.09F, brass);
    add_rolling_ball(scene, {0.2F, 0, 1.8F}, 0.12F, -0.14F, gores(4, 0.12F, cream, 0x8CC4C0));
    return scene;
}

}  // namespace

const std::vector<Scene>& scenes() {
    static const std::vector<Scene> all{living_room(), gallery()};
    return all;
}

}  // namespace depthlens
