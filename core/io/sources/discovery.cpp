#include "core/io/sources/discovery.h"

#include <fmt/format.h>

#include <algorithm>

#include "core/io/cameras/camera_file.h"
#include "core/io/sources/namesakes.h"
#include "core/io/sources/roles.h"

namespace depthlens {
namespace {

namespace fs = std::filesystem;

/// From 0 for nothing, through colour alone and depth alone, to 3 for both.
int completeness(const Recognition& found) {
    const auto has = [&](const Path& given, auto is_role) {
        return !given.empty() || std::ranges::any_of(found.streams, is_role, &Candidate::role);
    };
    if (found.sureness != Sureness::Possible) return found.sureness == Sureness::Certain ? 3 : 0;
    return (has(found.input.texture, [](NameRole role) { return role == NameRole::Texture; }) ? 1 : 0) +
           (has(found.input.depth, [](NameRole role) { return role == NameRole::Depth || role == NameRole::Truth; })
                ? 2
                : 0);
}

/// What the surest kind makes of a path. A folder without both pictures may hold scenes, of which the first with both
/// is taken, or else the first of the most complete. The search ends when `folders_left` runs out.
Recognition best_recognition(const Path& path, std::span<const SourceKind> kinds, const InputSpec& given,
                             int levels_left, int& folders_left) {
    Recognition best;
    for (const SourceKind& kind : kinds) {
        if (!kind.recognise || best.sureness == Sureness::Certain) continue;
        if (Recognition found = kind.recognise(path, given); found.sureness > best.sureness) best = std::move(found);
    }
    if (!is_folder(path) || levels_left == 0 || completeness(best) >= 2) return best;
    const std::vector<Path> inner = folders_in(path);
    for (const Path& scene : inner) {
        if (completeness(best) == 3 || --folders_left < 0) break;
        Recognition found;
        try {
            found = best_recognition(scene, kinds, given, levels_left - 1, folders_left);
        } catch (const InputError&) {
            if (inner.size() == 1) throw;
        }
        if (completeness(found) <= completeness(best) &&
            (best.sureness != Sureness::No || found.sureness == Sureness::No))
            continue;
        best = std::move(found);
        if (inner.size() > 1)
            best.input.reasons.push_back(fmt::format("Of {} folders, the first with pictures is opened: {}.",
                                                     inner.size(), scene.filename().string()));
    }
    return best;
}

/// Takes that into `spec` and `streams`.
bool recognise(const Path& path, std::span<const SourceKind> kinds, InputSpec& spec, std::vector<Candidate>& streams) {
    constexpr int deepest = 8;
    int folders_left = 200;
    const Recognition best = best_recognition(path, kinds, spec, deepest, folders_left);
    if (best.sureness == Sureness::No) return false;
    spec = best.input;
    streams.insert(streams.end(), best.streams.begin(), best.streams.end());
    return true;
}

/// The one file beside `alone` that has the opposite role and its view and frame number.
std::optional<Candidate> partner_of(const Candidate& alone, const RawLayout& layout) {
    const Path folder = fs::absolute(alone.family.pattern).parent_path();
    const bool folder_has_role = role_in_name(folder.filename().string()) != NameRole::None;
    const NameRole wanted = alone.role == NameRole::Texture ? NameRole::Depth : NameRole::Texture;
    std::vector<Candidate> found;
    for (Candidate candidate : candidates_in(folder_has_role ? folder.parent_path() : folder)) {
        classify(candidate, layout, false);
        if (candidate.role != wanted || candidate.view.value_or(0) != alone.view.value_or(0)) continue;
        const NumberedFile& own = alone.family.files[0];
        for (const NumberedFile& file : candidate.family.files) {
            if (file.number == own.number && file.seconds == own.seconds) found.push_back(candidate_for(file.path));
        }
    }
    if (found.size() > most_read) return std::nullopt;
    for (Candidate& candidate : found) classify(candidate, layout, true);
    std::erase_if(found, [&](const Candidate& candidate) { return candidate.role != wanted; });
    std::erase_if(found, [&](const Candidate& other) { return is_preview(other, alone, layout); });
    if (found.size() != 1) return std::nullopt;
    found[0].reason = "it lies beside " + alone.name();
    return found[0];
}

/// A program's output often lies beside its input, under the same names, in folders whose own names say nothing.
void take_photos_named_alike(const Path& folder, const std::vector<Candidate>& candidates, InputSpec& spec) {
    const auto depth =
        std::ranges::find(candidates, spec.depth, [](const Candidate& one) { return one.family.pattern; });
    if (depth == candidates.end()) return;
    if (const std::optional<Candidate> photos = photos_named_like(*depth, folder, spec.raw)) {
        spec.texture = photos->family.pattern;
        spec.reasons.push_back(
            fmt::format("Texture: {}, as it is in colour and named like the depth.", photos->name()));
    }
}

/// An .npz may hold both the colour image and its depth.
void take_depth_from_archive(InputSpec& spec) {
    if (!spec.depth.empty() || extension_of(spec.texture) != ".npz") return;
    try {
        if (open_raster_stream(spec.texture, Purpose::Depth)->read(0).samples.channels() != 1) return;
        spec.depth = spec.texture;
        spec.reasons.emplace_back("Depth: another array of the same file.");
    } catch (const InputError& error) {
        spec.reasons.push_back(fmt::format("Not used: {}.", error.what()));
    }
}

/// Among grey files whose names say nothing, a photo is rougher than depth. Two alone are a pair in any case, unless
/// they could be further depth maps of an open scene.
void find_grey_texture(std::vector<Candidate>& picked, bool may_join) {
    std::vector<Candidate*> grey;
    for (Candidate& candidate : picked) {
        if (candidate.role == NameRole::Texture) return;
        if (candidate.role == NameRole::Depth) grey.push_back(&candidate);
    }
    std::ranges::stable_sort(grey, [](const Candidate* a, const Candidate* b) {
        return std::pair(a->rank, -a->roughness) < std::pair(b->rank, -b->roughness);
    });
    if (grey.size() < 2 || grey[0]->rank != 0) return;
    const bool stands_out = grey[1]->rank > 0 || grey[0]->roughness > 3 * grey[1]->roughness;
    if (!stands_out && (grey.size() > 2 || may_join)) return;
    grey[0]->role = NameRole::Texture;
    grey[0]->reason = "the other looks more like depth";
}

/// Files that the user picked were meant for something, whatever their names say.
void make_a_pair(std::vector<Candidate>& two) {
    const auto is = [&](NameRole role) { return two[0].role == role && two[1].role == role; };
    if (is(NameRole::Texture) && two[0].view == two[1].view) {
        two[0].view = 0;
        two[1].view = 1;
    } else if (!is(NameRole::Texture) && !is(NameRole::Depth)) {
        two[0].view = two[1].view = std::nullopt;
    }
}

/// Of several depth maps that the user picked for one view, the first is the depth and the rest are further ones.
void take_further_depths(std::vector<Candidate>& picked, InputSpec& spec) {
    const auto is_texture = [](const Candidate& candidate) { return candidate.role == NameRole::Texture; };
    if (std::ranges::count_if(picked, is_texture) > 1) return;
    std::optional<int> view;
    std::erase_if(picked, [&](const Candidate& candidate) {
        if (candidate.role != NameRole::Depth) return false;
        const bool is_further = view == candidate.view.value_or(0);
        if (is_further) spec.further_depths.push_back(candidate.family.pattern);
        if (!view) view = candidate.view.value_or(0);
        return is_further;
    });
}

}  // namespace

InputSpec discover_among(std::span<const SourceKind> kinds, const std::vector<Path>& paths, InputSpec spec,
                         bool may_join) {
    std::vector<Candidate> candidates;
    std::vector<Path> picked;
    for (const Path& path : paths) {
        if (recognise(path, kinds, spec, candidates) || is_folder(path)) continue;
        if (!has_raster_extension(path) && looks_like_camera_file(path)) {
            spec.add_camera(path);
        } else {
            picked.push_back(path);
        }
    }
    for (const Path& path : picked) {
        Candidate& candidate = candidates.emplace_back(candidate_for(path));
        classify(candidate, spec.raw, true);
        if (candidate.role == NameRole::None)
            candidate.role = NameRole::Depth;  // opening it says what is wrong with it
        Path& mask = names_confidence(path.filename().string()) ? spec.sensor_confidence : spec.region;
        if (candidate.role == NameRole::Mask && mask.empty()) mask = path;
    }
    find_depth_beside_colour(candidates);
    if (candidates.size() == 2 && picked.size() == 2) make_a_pair(candidates);
    if (candidates.size() == picked.size()) {
        if (spec.texture.empty()) find_grey_texture(candidates, may_join);
        take_further_depths(candidates, spec);
    }
    if (paths.size() == 1 && picked.size() == 1 && spec.empty() && candidates[0].family.files.size() == 1 &&
        candidates[0].role != NameRole::Mask) {
        try {
            if (auto partner = partner_of(candidates[0], spec.raw)) candidates.push_back(*partner);
        } catch (const InputError& error) {
            spec.reasons.push_back(fmt::format("Not used: {}.", error.what()));
        }
    }
    // Depth that is dropped with a recording is compared with the recording's own.
    if (!spec.depth.empty() && spec.depth == spec.texture && candidates.size() == picked.size()) {
        for (const Candidate& candidate : candidates) {
            if (candidate.role == NameRole::Depth) spec.add_depth(candidate.family.pattern);
        }
    }
    assign_roles(candidates, spec);
    if (paths.size() == 1 && is_folder(paths[0]) && spec.texture.empty())
        take_photos_named_alike(paths[0], candidates, spec);
    take_depth_from_archive(spec);
    if (!spec.empty() || !spec.camera.empty() || !spec.region.empty() || !spec.sensor_confidence.empty()) return spec;

    const std::vector<Path> files = is_folder(paths[0]) ? files_in(paths[0]) : std::vector<Path>();
    const auto camera = std::ranges::find_if(files, looks_like_camera_file);
    if (camera == files.end())
        throw InputError(paths[0], "no colour image or depth map was found here; name them with --texture and --depth");
    OpenQuestion question(
        paths[0], "this folder holds camera files and no pictures; name the pictures with --texture and --depth");
    spec.camera = *camera;
    question.so_far = std::make_shared<InputSpec>(spec);
    throw OpenQuestion(question);
}

InputSpec joined(const InputSpec& dropped, InputSpec open, const Path& file) {
    if (open.empty() || !open.recording.empty() || is_folder(file)) return dropped;
    const bool is_truth =
        dropped.depth == file && role_in_name(file.filename().string()) == NameRole::Truth && !open.depth.empty();
    const bool has_other_texture =
        !dropped.texture.empty() &&
        fs::absolute(dropped.texture) != fs::absolute(open.texture.empty() ? "." : open.texture);
    if (!dropped.further_depths.empty()) {
        if (!dropped.texture.empty() || open.texture.empty()) return dropped;
        open.add_depth(dropped.depth);
        for (const Path& further : dropped.further_depths) open.add_depth(further);
        if (!dropped.truth.empty()) open.truth = dropped.truth;
        return open;
    }
    if (dropped.empty() && dropped.sensor_confidence == file) {
        open.replace(&InputSpec::sensor_confidence, file);
    } else if (dropped.empty()) {
        (dropped.camera.empty() ? open.region : open.camera) = file;
    } else if (dropped.depth == file && !has_other_texture && (is_truth || !open.texture.empty())) {
        open.replace(is_truth ? &InputSpec::truth : &InputSpec::depth, file);
    } else if (dropped.depth.empty() && open.texture.empty()) {
        open.texture = file;
    } else {
        return dropped;
    }
    open.reasons = {file.filename().string() + " joins what was open."};
    return open;
}

}  // namespace depthlens
