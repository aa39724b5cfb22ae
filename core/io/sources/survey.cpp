#include "core/io/sources/survey.h"

#include <fmt/format.h>

#include <algorithm>

#include "core/io/formats/raster_conversion.h"
#include "core/io/sources/input.h"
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

/// The nearest folder name that says something: EuRoC keeps its pictures in cam0/data.
std::string folder_name(const Path& path) {
    const Path folder = path.parent_path();
    return (folder.filename() == "data" ? folder.parent_path() : folder).filename().string();
}

void classify_by_content(Candidate& candidate, const Raster& raster) {
    const bool named_depth = candidate.role == NameRole::Depth || candidate.role == NameRole::Truth;
    if (!grey_samples(raster)) {
        candidate.role = named_depth ? NameRole::None : NameRole::Texture;
        candidate.reason = named_depth ? "it is a coloured picture of depth, not the numbers" : "it is in colour";
        candidate.rank += 2;
        return;
    }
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
    add_files(folder, false, candidates);
    for (const Path& inner : folders_in(folder)) {
        if (role_in_name(inner.filename().string()) == NameRole::None) continue;
        std::error_code ignored;
        add_files(std::filesystem::is_directory(inner / "data", ignored) ? inner / "data" : inner, true, candidates);
    }
    return candidates;
}

Candidate candidate_for(const Path& path) {
    if (is_pattern(path)) return {{path, files_matching(path)}};
    return {{path, extension_of(path) == ".txt" ? read_tum_list(path) : as_sequence({path})}};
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
    if (candidate.role != NameRole::None) candidate.rank += 10;
    candidate.view = view_number(name) ? view_number(name) : view_number(folder_name(path));
    const std::vector<NumberedFile>& files = candidate.family.files;
    if (!may_read || (candidate.role == NameRole::Mask && own == NameRole::Mask)) return;
    if (candidate.role == NameRole::Mask) candidate.role = NameRole::None;

    const bool named_depth = candidate.role == NameRole::Depth || candidate.role == NameRole::Truth;
    try {
        classify_by_content(candidate, first_that_works(static_cast<int>(files.size()), [&](int index) {
                                const bool is_luma = named_depth && extension_of(files[index].path) != ".png";
                                return open_raster_stream(files[index].path,
                                                          is_luma ? Purpose::Depth : Purpose::Texture, layout)
                                    ->read(0);
                            }));
    } catch (const InputError&) {
        // A raw file's layout may be asked for later; a named file's fault is reported when it is opened.
        if (candidate.role != NameRole::None) return;
        if (!has_raw_extension(files[0].path)) throw;
        candidate.role = NameRole::Depth;
        candidate.reason = "it is a raw file";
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
    return candidates;
}

}  // namespace depthlens
