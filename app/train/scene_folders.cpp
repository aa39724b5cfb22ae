#include "app/train/scene_folders.h"

#include <nlohmann/json.hpp>
#include <opencv2/imgproc.hpp>

#include <algorithm>

#include "core/base/error.h"
#include "core/geometry/holes.h"
#include "core/geometry/stretching.h"
#include "core/io/formats/image_file.h"
#include "core/io/formats/raster_conversion.h"

namespace depthlens::train {
namespace {

std::vector<Path> entries_of(const Path& folder) {
    if (!is_directory(folder)) return {};
    std::vector<Path> paths(std::filesystem::directory_iterator(folder), {});
    std::ranges::sort(paths);
    return paths;
}

bool is_scene(const Path& folder) {
    return exists(folder / "scene.json") || exists(folder / "disp0GT.pfm");
}

DepthEncoding encoding_in(const Path& folder) {
    const Path path = folder / "scene.json";
    if (!exists(path)) return {.kind = DepthKind::Disparity, .invalid = 0};
    const auto facts = nlohmann::json::parse(read_file(path), nullptr, false);
    if (!facts.contains("scale") || !facts["scale"].is_number() || facts["scale"] <= 0)
        throw InputError(path, "it needs a positive scale");
    const bool is_metric = facts.contains("kind") && facts["kind"] == "depth";
    return make_encoding(is_metric ? DepthKind::Depth : DepthKind::Disparity, facts["scale"].get<double>(), 16);
}

DepthMap read_map(const Path& path, const DepthEncoding& encoding) {
    cv::Mat grey;
    cv::extractChannel(read_raster(path).samples, grey, 0);
    return DepthMap::from_stored(grey, encoding);
}

}  // namespace

std::vector<Path> scene_folders(const Path& path) {
    std::vector<Path> folders = is_scene(path) ? std::vector{(path / "x").parent_path()} : entries_of(path);
    std::erase_if(folders, [](const Path& folder) { return !is_scene(folder); });
    if (folders.empty()) throw InputError(path, "it has no folder with a scene.json or a disp0GT.pfm");
    return folders;
}

StoredScene read_scene(const Path& folder) {
    const DepthEncoding encoding = encoding_in(folder);
    const auto first_of = [&](std::initializer_list<const char*> names) {
        const auto found = std::ranges::find_if(names, [&](const char* name) { return exists(folder / name); });
        return folder / (found == names.end() ? *names.begin() : *found);
    };
    const Texture left = to_texture(read_raster(first_of({"left.png", "color.png", "color.jpg", "im0.png"})));
    const Path second = first_of({"right.png", "im1.png"});
    const Texture right = exists(second) ? to_texture(read_raster(second)) : Texture();
    const auto true_example = [&](const Texture& own, const Texture& side, double position, const Path& path) {
        DepthMap truth = read_map(path, encoding);
        if (truth.size() != own.size()) throw InputError(path, "its size is not that of the scene's views");
        cv::Mat1f filled = truth.inverse_depth();
        bridge_holes(filled, truth.valid, static_cast<float>(cv::mean(filled, truth.valid)[0] / 30));
        return Example{folder.filename(),
                       folder.parent_path().filename(),
                       Damage::None,
                       own,
                       side,
                       position,
                       truth.with_inverse_depth(filled, cv::Mat1b(own.size(), 255)),
                       filled,
                       truth.valid};
    };
    StoredScene scene{{true_example(left, right, 1, first_of({"truth.png", "truth_left.png", "disp0GT.pfm"}))}};
    if (const Path path = first_of({"truth_right.png", "disp1GT.pfm"}); exists(path))
        scene.truths.push_back(true_example(right, left, -1, path));

    const auto add = [&](Damage damage, const Path& path) {
        const DepthMap map = read_map(path, encoding);
        Example& example = scene.estimates.emplace_back(scene.truths[0].with(damage, map));
        if (map.size() == left.size()) return;
        example.recorded = std::make_shared<DepthMap>(map);
        example.depth = stretched(map, left.size());
    };
    if (const Path path = first_of({"estimate.png", "disp0ELAS.pfm"}); exists(path)) add(Damage::Estimated, path);
    for (const Path& path : entries_of(folder / "estimates")) add(Damage::Estimated, path);
    for (const Path& path : entries_of(folder / "others")) add(Damage::Foreign, path);
    for (const Path& path : entries_of(folder / "coded")) {
        if (path.stem().string().ends_with("_left")) add(Damage::Coded, path);
    }
    return scene;
}

}  // namespace depthlens::train
