#include "app/train/examples.h"

#include <nlohmann/json.hpp>
#include <opencv2/imgproc.hpp>

#include <algorithm>

#include "app/train/damage.h"
#include "core/base/error.h"
#include "core/io/formats/image_file.h"
#include "core/methods/detection/evidence.h"
#include "core/scenes/exact_depth.h"
#include "core/scenes/ray_tracer.h"

namespace depthlens::train {
namespace {

std::vector<Path> entries_of(const Path& folder) {
    if (!is_directory(folder)) return {};
    std::vector<Path> paths(std::filesystem::directory_iterator(folder), {});
    std::ranges::sort(paths);
    return paths;
}

Texture read_texture(const Path& path) {
    const cv::Mat samples = read_raster(path).samples;
    if (samples.type() != CV_8UC3) throw InputError(path, "a view must be an 8-bit colour picture");
    return samples;
}

DepthMap read_disparity(const Path& path, double scale, cv::Size size) {
    cv::Mat grey;
    cv::extractChannel(read_raster(path).samples, grey, 0);
    if (grey.size() != size) throw InputError(path, "its size is not that of the scene's views");
    return DepthMap::from_stored(grey, make_encoding(DepthKind::Disparity, scale, 16));
}

template <class Picture>
Picture mirrored(const Picture& picture) {
    Picture result;
    cv::flip(picture, result, 1);
    return result;
}

Example mirrored(const Example& example) {
    const DepthMap depth{mirrored(example.depth.stored), mirrored(example.depth.valid), example.depth.encoding};
    return {example.scene,           example.damage,          mirrored(example.texture), depth,
            mirrored(example.truth), mirrored(example.known), example.tolerance};
}

/// A scene with a left truth and stored estimates. As in Middlebury's tables, an error above a pixel is wrong.
std::vector<Example> stereo_examples(const Path& folder, double scale, int max_disparity, cv::RNG& random) {
    const Texture left = read_texture(folder / "left.png");
    const auto read = [&](const Path& path) { return read_disparity(path, scale, left.size()); };
    const DepthMap truth = read(folder / "truth.png");
    const Example exact{folder.filename(),           Damage::None,          left,
                        read(folder / "filled.png"), truth.inverse_depth(), truth.valid};
    std::vector<Example> examples{exact, exact.with(Damage::None, truth)};
    for (const Path& path : entries_of(folder / "estimates"))
        examples.push_back(exact.with(Damage::Estimated, read(path)));
    for (const Path& path : entries_of(folder / "others")) examples.push_back(exact.with(Damage::Foreign, read(path)));
    examples.push_back(matched(exact, read_texture(folder / "right.png"), max_disparity, random));
    examples.push_back(sensed(exact, random));
    examples.push_back(random.uniform(0, 2) == 0 ? resampled(exact, random) : displaced(exact, random));
    return examples;
}

/// A scene with both truths and coded maps, at half size. The tolerance is a pixel at the third size of the others.
std::vector<Example> multiview_examples(const Path& folder, double scale, int max_disparity, cv::RNG& random) {
    const auto view = [&](const std::string& side) {
        const Texture texture = read_texture(folder / (side + ".png"));
        const DepthMap truth = read_disparity(folder / ("truth_" + side + ".png"), scale, texture.size());
        const DepthMap filled = read_disparity(folder / ("filled_" + side + ".png"), scale, texture.size());
        return Example{folder.filename(), Damage::None, texture, filled, truth.inverse_depth(), truth.valid, 1.5F};
    };
    const Example left = view("left"), right = view("right");
    std::vector<Example> examples{left, right};
    for (const Path& path : entries_of(folder / "coded")) {
        if (path.stem().string().ends_with("_left"))
            examples.push_back(left.with(Damage::Coded, read_disparity(path, scale, left.texture.size())));
    }
    // In a mirror the right view is a left one. Mirrored back, its errors lie on the other side of things.
    const auto matched_right = [&](double factor) {
        const Example small = shrunk(mirrored(right), factor);
        return matched(small, shrunk(mirrored(left), factor).texture, cvCeil(max_disparity * factor), random);
    };
    examples.push_back(matched(left, right.texture, max_disparity, random));
    examples.push_back(matched_right(2. / 3));
    examples.push_back(matched_right(2. / 3));
    examples.push_back(mirrored(matched_right(2. / 3)));
    examples.push_back(shrunk(right, 2. / 3));
    examples.push_back(terraced(shrunk(left, 2. / 3), random));
    examples.push_back(sensed(right, random));
    examples.push_back(resampled(right, random));
    examples.push_back(displaced(right, random));
    examples.push_back(speckled(shrunk(left, 2. / 3), random));
    return examples;
}

}  // namespace

Example Example::with(Damage new_damage, const DepthMap& new_depth) const {
    return {scene, new_damage, texture, new_depth, truth, known, tolerance};
}

cv::Mat1b Example::errors_of(const DepthMap& map) const {
    return ((cv::abs(map.inverse_depth() - truth) > 1.0001 * tolerance) | ~map.valid) & known;
}

std::vector<Path> scene_folders(const Path& collection) {
    std::vector<Path> folders = entries_of(collection);
    std::erase_if(folders, [](const Path& folder) { return !exists(folder / "scene.json"); });
    if (folders.empty()) throw InputError(collection, "it has no folder with a scene.json");
    return folders;
}

std::vector<Example> examples_in(const Path& folder, unsigned seed) {
    const auto facts = nlohmann::json::parse(read_file(folder / "scene.json"), nullptr, false);
    const auto positive = [&](const char* key) {
        if (!facts.contains(key) || !facts[key].is_number() || facts[key] <= 0)
            throw InputError(folder / "scene.json", std::string("it needs a positive ") + key);
        return facts[key].get<double>();
    };
    const bool has_both_truths = exists(folder / "truth_right.png");
    uint64_t state = 2ULL * seed + has_both_truths;
    for (const unsigned char letter : folder.filename().string()) state = (state + letter) * 0x9E3779B97F4A7C15ULL;
    cv::RNG random(state);
    const auto read = has_both_truths ? multiview_examples : stereo_examples;
    return read(folder, positive("scale"), cvCeil(positive("max_disparity")), random);
}

std::vector<Example> rendered_examples(unsigned seed) {
    const Scene scene = random_scene(seed);
    const auto view_at = [&](double position) { return render(scene, scene.camera({512, 384}, 0, position), 0, {}); };
    const View left = view_at(0);
    const DepthMap truth = exact_depth_like(left, make_encoding(DepthKind::Disparity));
    const cv::Mat1f disparity = truth.inverse_depth();
    const Example exact{
        "room" + std::to_string(seed),         Damage::None, *left.texture, truth, disparity, truth.valid,
        1.25F * tolerance_of(disparity, truth)};
    double largest = 0;
    cv::minMaxLoc(disparity, nullptr, &largest);
    cv::RNG random((seed + 1ULL) * 0x9E3779B97F4A7C15ULL);
    return {exact, matched(exact, *view_at(1).texture, cvCeil(largest), random), sensed(exact, random),
            compressed(exact, random), displaced(exact, random)};
}

}  // namespace depthlens::train
