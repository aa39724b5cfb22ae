#include "core/io/sources/discovery.h"

#include <fmt/format.h>

#include <algorithm>
#include <set>

#include "core/io/cameras/camera_file.h"
#include "core/io/formats/multiview_file.h"
#include "core/io/sources/survey.h"

namespace depthlens {
namespace {

namespace fs = std::filesystem;

/// In a folder of more sorts of file than this, only names are looked at.
constexpr size_t most_read = 32;

bool is_folder(const Path& path) {
    std::error_code ignored;
    return fs::is_directory(path, ignored);
}

std::vector<Candidate> classified(std::vector<Candidate> candidates, InputSpec& spec) {
    for (Candidate& candidate : candidates) {
        try {
            classify(candidate, spec.raw, candidates.size() <= most_read);
        } catch (const InputError& error) {
            spec.reasons.push_back(fmt::format("Not used: {}.", error.what()));
        }
    }
    return candidates;
}

class Casting {
public:
    Casting(std::vector<Candidate> candidates, InputSpec& spec) : candidates_(std::move(candidates)), spec_(spec) {}

    void run() {
        // A view with a depth map comes first.
        std::set<int> views, depth_views;
        for (const Candidate& candidate : candidates_) {
            if (!candidate.view || candidate.role == NameRole::None || candidate.role == NameRole::Mask) continue;
            views.insert(*candidate.view);
            if (candidate.role != NameRole::Texture) depth_views.insert(*candidate.view);
        }
        const int main = views.empty() ? 0 : *(depth_views.empty() ? views : depth_views).begin();
        cast(&InputSpec::texture, NameRole::Texture, main, true);
        cast(&InputSpec::depth, NameRole::Depth, main, true);
        cast(spec_.depth.empty() ? &InputSpec::depth : &InputSpec::truth, NameRole::Truth, main, true);
        views.erase(main);
        if (!views.empty()) {
            cast(&InputSpec::other_texture, NameRole::Texture, *views.begin(), false);
            cast(&InputSpec::other_depth, NameRole::Depth, *views.begin(), false);
            if (spec_.truth.empty()) cast(&InputSpec::other_depth, NameRole::Truth, *views.begin(), false);
        }
        for (const Candidate& candidate : candidates_) {
            const bool is_coloured_depth =
                candidate.role == NameRole::None && role_in_name(candidate.name()) == NameRole::Depth;
            if (is_coloured_depth)
                spec_.reasons.push_back(fmt::format("{} is not used: {}.", candidate.name(), candidate.reason));
        }
        if (question_.empty()) return;
        OpenQuestion question(question_);
        question.so_far = std::make_shared<InputSpec>(spec_);
        throw OpenQuestion(question);
    }

private:
    void cast(Path InputSpec::*member, NameRole role, int view, bool is_main) {
        if (!(spec_.*member).empty()) return;
        std::vector<const Candidate*> fitting;
        for (const Candidate& candidate : candidates_) {
            if (candidate.role == role && (candidate.view == view || (is_main && !candidate.view)))
                fitting.push_back(&candidate);
        }
        if (fitting.empty()) return;
        const auto merit = [](const Candidate* c) {
            return std::tuple(c->rank, c->view.has_value(), c->family.files.size());
        };
        std::stable_sort(fitting.begin(), fitting.end(),
                         [&](const Candidate* a, const Candidate* b) { return merit(a) > merit(b); });
        const InputRole& about = *std::find_if(input_roles().begin(), input_roles().end(),
                                               [&](const InputRole& r) { return r.path == member; });
        const Candidate& best = *fitting[0];
        if (fitting.size() > 1 && merit(fitting[1]) == merit(&best)) {
            if (is_main && question_.empty()) {
                question_ = fmt::format("{}: this and {} could both be the {}; name one with --{}",
                                        best.family.pattern.string(), fitting[1]->name(), about.key, about.key);
            }
            return;
        }
        spec_.*member = best.family.pattern;
        spec_.reasons.push_back(fmt::format("{}: {}, as {}{}.", about.label, best.name(), best.reason,
                                            fitting.size() > 1 ? "; chosen over " + fitting[1]->name() : ""));
    }

    std::vector<Candidate> candidates_;
    InputSpec& spec_;
    std::string question_;
};

/// A VSRS configuration names its own pictures.
void take_camera_file(const Path& path, InputSpec& spec) {
    (spec.camera.empty() || spec.camera == path ? spec.camera : spec.other_camera) = path;
    if (extension_of(path) != ".cfg") return;
    const CameraFile file = read_camera_file(path);
    const auto take = [](Path& role, const Path& named) { role = role.empty() ? named : role; };
    take(spec.texture, file.records[0].texture);
    take(spec.depth, file.records[0].depth);
    if (file.records.size() > 1) {
        take(spec.other_texture, file.records[1].texture);
        take(spec.other_depth, file.records[1].depth);
    }
    if (spec.raw.size.empty()) spec.raw.size = file.records[0].camera.size;
    spec.reasons.push_back(path.filename().string() + " names the pictures.");
}

std::vector<Candidate> survey_folder(const Path& folder, InputSpec& spec, int levels_left = 2) {
    std::error_code ignored;
    if (fs::exists(folder / "rgb.txt", ignored) && fs::exists(folder / "depth.txt", ignored)) {
        return classified({candidate_for(folder / "rgb.txt"), candidate_for(folder / "depth.txt")}, spec);
    }
    const std::vector<Path> files = files_in(folder);
    const auto configuration = std::find_if(files.begin(), files.end(), [](const Path& file) {
        return extension_of(file) == ".cfg" && looks_like_camera_file(file);
    });
    if (configuration != files.end() && spec.empty()) {
        InputSpec configured = spec;
        take_camera_file(*configuration, configured);
        if (fs::exists(configured.main_path(), ignored)) {
            spec = configured;
            return {};
        }
    }
    std::vector<Candidate> candidates = classified(candidates_in(folder), spec);
    const std::vector<Path> inner = candidates.empty() && levels_left > 0 ? folders_in(folder) : std::vector<Path>();
    for (const Path& scene : inner) {
        candidates = survey_folder(scene, spec, levels_left - 1);
        if (candidates.empty() && spec.empty()) continue;
        if (inner.size() > 1)
            spec.reasons.push_back(fmt::format("Of {} folders, the first with pictures is opened: {}.", inner.size(),
                                               scene.filename().string()));
        break;
    }
    return candidates;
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
    if (found.size() != 1) return std::nullopt;
    found[0].reason = "it lies beside " + alone.name();
    return found[0];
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
    std::stable_sort(grey.begin(), grey.end(), [](const Candidate* a, const Candidate* b) {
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

/// Of several depth maps that the user picked for one view, the first is the depth and the rest are its rivals.
void take_rivals(std::vector<Candidate>& picked, InputSpec& spec) {
    const auto is_texture = [](const Candidate& candidate) { return candidate.role == NameRole::Texture; };
    if (std::count_if(picked.begin(), picked.end(), is_texture) > 1) return;
    std::optional<int> view;
    std::erase_if(picked, [&](const Candidate& candidate) {
        if (candidate.role != NameRole::Depth) return false;
        const bool is_rival = view == candidate.view.value_or(0);
        if (is_rival) spec.rivals.push_back(candidate.family.pattern);
        if (!view) view = candidate.view.value_or(0);
        return is_rival;
    });
}

}  // namespace

InputSpec discover(const std::vector<Path>& paths, InputSpec spec, bool may_join) {
    std::vector<Candidate> candidates;
    std::vector<Path> picked;
    for (const Path& path : paths) {
        if (is_folder(path)) {
            for (Candidate& found : survey_folder(path, spec)) candidates.push_back(std::move(found));
        } else if (extension_of(path) == multiview_extension) {
            spec.coded = path;
        } else if (!has_raster_extension(path) && looks_like_camera_file(path)) {
            take_camera_file(path, spec);
        } else {
            picked.push_back(path);
        }
    }
    for (const Path& path : picked) {
        Candidate& candidate = candidates.emplace_back(candidate_for(path));
        classify(candidate, spec.raw, true);
        if (candidate.role == NameRole::None)
            candidate.role = NameRole::Depth;  // opening it says what is wrong with it
        if (candidate.role == NameRole::Mask && spec.region.empty()) spec.region = path;
    }
    if (candidates.size() == 2 && picked.size() == 2) make_a_pair(candidates);
    if (candidates.size() == picked.size()) {
        if (spec.texture.empty()) find_grey_texture(candidates, may_join);
        take_rivals(candidates, spec);
    }
    if (paths.size() == 1 && picked.size() == 1 && spec.empty() && candidates[0].family.files.size() == 1 &&
        candidates[0].role != NameRole::Mask) {
        try {
            if (auto partner = partner_of(candidates[0], spec.raw)) candidates.push_back(*partner);
        } catch (const InputError& error) {
            spec.reasons.push_back(fmt::format("Not used: {}.", error.what()));
        }
    }
    Casting(candidates, spec).run();
    take_depth_from_archive(spec);
    if (!spec.empty() || !spec.camera.empty() || !spec.region.empty()) return spec;

    const std::vector<Path> files = is_folder(paths[0]) ? files_in(paths[0]) : std::vector<Path>();
    const auto camera = std::find_if(files.begin(), files.end(), looks_like_camera_file);
    if (camera == files.end())
        throw InputError(paths[0], "no colour image or depth map was found here; name them with --texture and --depth");
    OpenQuestion question(
        paths[0], "this folder holds camera files and no pictures; name the pictures with --texture and --depth");
    spec.camera = *camera;
    question.so_far = std::make_shared<InputSpec>(spec);
    throw OpenQuestion(question);
}

InputSpec joined(const InputSpec& dropped, InputSpec open, const Path& file) {
    if (open.empty() || !open.coded.empty() || is_folder(file)) return dropped;
    const bool is_truth =
        dropped.depth == file && role_in_name(file.filename().string()) == NameRole::Truth && !open.depth.empty();
    const bool has_other_texture =
        !dropped.texture.empty() &&
        fs::absolute(dropped.texture) != fs::absolute(open.texture.empty() ? "." : open.texture);
    if (!dropped.rivals.empty()) {
        if (!dropped.texture.empty() || open.texture.empty()) return dropped;
        open.add_depth(dropped.depth);
        for (const Path& rival : dropped.rivals) open.add_depth(rival);
        if (!dropped.truth.empty()) open.truth = dropped.truth;
        return open;
    }
    if (dropped.empty()) {
        (dropped.camera.empty() ? open.region : open.camera) = file;
    } else if (dropped.depth == file && !has_other_texture && (is_truth || !open.texture.empty())) {
        (is_truth ? open.truth : open.depth) = file;
    } else if (dropped.depth.empty() && open.texture.empty()) {
        open.texture = file;
    } else {
        return dropped;
    }
    open.reasons = {file.filename().string() + " joins what was open."};
    return open;
}

}  // namespace depthlens
