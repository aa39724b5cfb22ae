#include "core/io/sources/survey.h"

#include <fmt/format.h>

#include <algorithm>
#include <set>

#include "core/io/formats/raster_conversion.h"
#include "core/io/meaning/raw_codes.h"
#include "core/io/recordings/stream_choice.h"
#include "core/io/sources/input.h"
#include "core/io/sources/layouts/layout.h"
#include "core/io/sources/namesakes.h"
#include "core/io/sources/track.h"

namespace depthlens {
namespace {

void add_files(const Path& folder, bool is_role_folder, std::vector<Candidate>& candidates) {
    std::vector<Path> files = files_in(folder);
    std::erase_if(files, [](const Path& file) { return !has_raster_extension(file); });
    std::vector<FileFamily> families = families_of(files);
    // A folder named for its role may hold pictures named for their subjects.
    const auto is_plain_single = [&](const FileFamily& family) {
        const std::string name = family.pattern.filename().string();
        return family.files.size() == 1 && !view_number(name) &&
               role_in_name(name) == role_in_name(files[0].filename().string());
    };
    if (is_role_folder && families.size() > 1 && std::ranges::all_of(families, is_plain_single))
        families = {{folder, as_sequence(files)}};
    for (FileFamily& family : families) candidates.push_back({.family = std::move(family)});
}

/// A folder that is named for its role may sort its pictures further: by camera, of which all count, or by scene, of
/// which the first does.
void add_role_folder(const Path& folder, int levels_left, std::vector<Candidate>& candidates) {
    const size_t before = candidates.size();
    add_files(is_folder(folder / "data") ? folder / "data" : folder, true, candidates);
    if (candidates.size() > before || levels_left == 0) return;
    for (const Path& inner : folders_in(folder)) {
        const std::string name = inner.filename().string();
        // One with roles of its own inside is a scene, whatever its name.
        if (!view_number(name) && (candidates.size() > before || role_in_name(name) != NameRole::None)) continue;
        add_role_folder(inner, levels_left - 1, candidates);
    }
}

/// Whether one of the few folders above a picture's own says depth, as KITTI's do above image_02.
bool lies_under_depth(const Path& picture) {
    Path folder = std::filesystem::absolute(picture).lexically_normal().parent_path();
    if (names_colour(folder.filename().string()) || role_in_name(picture.filename().string()) == NameRole::Texture)
        return false;
    for (int level = 0; level < 2; ++level) {
        folder = folder.parent_path();
        if (role_in_name(folder.filename().string()) == NameRole::Depth) return true;
    }
    return false;
}

/// The nearest folder name that says something: EuRoC keeps its pictures in cam0/data.
std::string folder_name(const Path& path) {
    const Path folder = path.parent_path();
    return (folder.filename() == "data" ? folder.parent_path() : folder).filename().string();
}

bool is_described(const Path& file) {
    try {
        return description_of(file).has_value();
    } catch (const InputError&) {
        return false;  // opening the file reports it
    }
}

/// A recording that has nothing for the purpose shows what it does have.
Raster first_picture(const Path& file, Purpose purpose, const RawLayout& layout) {
    const RecordingPtr recording = open_recording(file);
    if (recording && !likeliest_stream(*recording, StreamContent::Colour)) purpose = Purpose::Depth;
    return open_pictures(file, purpose, layout).pictures->read(0);
}

void classify_by_content(Candidate& candidate, const Raster& raster) {
    if (candidate.role == NameRole::Texture && raster.bits == 16 && raster.samples.channels() == 1 &&
        lies_under_depth(candidate.family.pattern))
        candidate.role = NameRole::Depth;
    const bool named_depth = candidate.role == NameRole::Depth || candidate.role == NameRole::Truth;
    if (!grey_samples(raster)) {
        if (named_depth && looks_like_colour_bytes(raster)) return;
        candidate.role = named_depth ? NameRole::None : NameRole::Texture;
        candidate.reason = named_depth ? "it is a coloured picture of depth, not the numbers" : "it is in colour";
        candidate.is_coloured_depth = named_depth;
        candidate.rank += 2;
        return;
    }
    candidate.is_grey = true;
    const cv::Mat& samples = raster.samples;
    if (samples.cols > 1)
        candidate.roughness =
            cv::norm(samples.colRange(1, samples.cols), samples.colRange(0, samples.cols - 1), cv::NORM_L1) /
            static_cast<double>(samples.total() * samples.channels());
    candidate.rank += raster.bits == 0 ? 2 : (raster.bits > 8 ? 1 : 0);
    const bool is_infrared = candidate.role == NameRole::Texture && raster.bits != 0;
    if (candidate.role == NameRole::Texture) candidate.rank -= 3;
    if (named_depth || is_infrared) return;
    candidate.role = NameRole::Depth;
    candidate.reason =
        raster.bits == 0 ? "it holds floating-point numbers" : fmt::format("it is grey, with {} bits", raster.bits);
}

}  // namespace

std::string Candidate::name() const {
    const Path& path = family.pattern;
    const bool name_says_nothing = role_in_name(path.filename().string()) == NameRole::None && family.files.size() > 1;
    return (name_says_nothing ? path.parent_path().filename() / path.filename() : path.filename()).string();
}

std::vector<Candidate> candidates_in(const Path& folder) {
    std::vector<Candidate> candidates;
    for (const Path& inner : folders_in(folder)) {
        if (role_in_name(inner.filename().string()) != NameRole::None) add_role_folder(inner, 3, candidates);
    }
    // A network's input lies above the folder of its output.
    const bool has_collection =
        std::ranges::any_of(candidates, [](const Candidate& one) { return is_folder(one.family.pattern); });
    std::vector<Candidate> all = candidates_directly_in(folder, has_collection);
    all.insert(all.end(), candidates.begin(), candidates.end());
    return all;
}

std::vector<Candidate> candidates_directly_in(const Path& folder, bool may_be_subjects) {
    std::vector<Candidate> candidates;
    add_files(folder, may_be_subjects, candidates);
    return candidates;
}

Candidate candidate_for(const Path& path) {
    if (is_pattern(path)) return {{path, files_matching(path)}};
    return {{path, listed_pictures(path, Purpose::Depth).value_or(as_sequence({path}))}};
}

void classify(Candidate& candidate, const RawLayout& layout, bool may_read) {
    const Path& path = candidate.family.pattern;
    const std::string name = path.filename().string();
    const NameRole own = role_in_name(name), by_folder = role_in_name(folder_name(path));
    // In depth/image_001.png or gt/depth.png, the folder says more than the name.
    const bool folder_decides = own == NameRole::None || by_folder == NameRole::Truth ||
                                (own == NameRole::Texture && !names_colour(name) && by_folder == NameRole::Depth);
    candidate.role = folder_decides && !(own == NameRole::Texture && by_folder == NameRole::Truth) ? by_folder : own;
    candidate.reason = folder_decides ? "its folder's name says so" : "its name says so";
    const bool is_exported =
        may_read && candidate.role != NameRole::Truth && is_described(candidate.family.files[0].path);
    if (is_exported)
        std::tie(candidate.role, candidate.reason) = std::pair(NameRole::Depth, "DepthLens wrote it as depth");
    if (candidate.role != NameRole::None && (candidate.role != NameRole::Mask || own == NameRole::Mask))
        candidate.rank += 10;
    if (names_ray_distance(name)) --candidate.rank;
    candidate.view = view_number(name) ? view_number(name) : view_number(folder_name(path));
    const std::vector<NumberedFile>& files = candidate.family.files;
    if (!may_read || (candidate.role == NameRole::Mask && own == NameRole::Mask)) return;
    if (candidate.role == NameRole::Mask) candidate.role = NameRole::None;

    const bool named_depth = candidate.role == NameRole::Depth || candidate.role == NameRole::Truth;
    try {
        classify_by_content(candidate, first_that_works(static_cast<int>(files.size()), [&](int index) {
                                const bool is_luma = named_depth && extension_of(files[index].path) != ".png";
                                return first_picture(files[index].path, is_luma ? Purpose::Depth : Purpose::Texture,
                                                     layout);
                            }));
    } catch (const InputError&) {
        // A raw file's layout may be asked for later; a named file's fault is reported when it is opened.
        if (candidate.role != NameRole::None) return;
        if (!has_raw_extension(files[0].path)) throw;
        candidate.role = NameRole::Depth;
        candidate.reason = "it is a raw file";
    }
}

void find_depth_beside_colour(std::vector<Candidate>& candidates) {
    if (std::ranges::count(candidates, NameRole::Depth, &Candidate::role) > 0) return;
    std::set<Path> scenes;
    for (const Candidate& candidate : candidates) {
        const Path& path = candidate.family.pattern;
        if (candidate.role == NameRole::Texture && names_colour(path.filename().string()))
            scenes.insert(path.parent_path());
    }
    for (Candidate& candidate : candidates) {
        const Path& path = candidate.family.pattern;
        if (candidate.role != NameRole::Texture || !candidate.is_grey || !scenes.contains(path.parent_path()) ||
            role_in_name(path.filename().string()) != NameRole::None)
            continue;
        candidate.role = NameRole::Depth;
        candidate.reason = "it is grey, and lies beside the colour image";
    }
}

std::vector<Candidate> classified(std::vector<Candidate> candidates, const RawLayout& layout,
                                  std::vector<std::string>& reasons) {
    for (Candidate& candidate : candidates) {
        try {
            classify(candidate, layout, candidates.size() <= most_read);
        } catch (const InputError& error) {
            reasons.push_back(fmt::format("Not used: {}.", error.what()));
        }
    }
    find_depth_beside_colour(candidates);
    if (candidates.size() <= most_read) set_previews_aside(candidates, layout, reasons);
    return candidates;
}

}  // namespace depthlens
