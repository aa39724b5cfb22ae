#include "core/io/sources/namesakes.h"

#include <fmt/format.h>

#include <algorithm>

#include "core/io/formats/raster_conversion.h"
#include "core/io/meaning/picture_evidence.h"
#include "core/io/sources/sidecars.h"
#include "core/io/sources/track.h"

namespace depthlens {

bool is_preview(const Candidate& colour, const Candidate& depth, const RawLayout& layout) {
    if (colour.role != NameRole::Texture || depth.role != NameRole::Depth ||
        role_in_name(colour.name()) == NameRole::Texture)
        return false;
    try {
        const Raster picture = open_pictures(colour.family.files[0].path, Purpose::Texture, layout).pictures->read(0);
        const std::optional<cv::Mat> numbers =
            grey_samples(open_pictures(depth.family.files[0].path, Purpose::Depth, layout).pictures->read(0));
        // Depth Anything puts the photo and the coloured depth side by side.
        if (numbers && picture.samples.size() == cv::Size(2 * numbers->cols + 50, numbers->rows)) return true;
        return numbers && same_shape(picture.samples.size(), numbers->size()) &&
               is_preview_of(cv::Mat1f(*numbers), to_texture(picture));
    } catch (const InputError&) {
        return false;  // opening them says what is wrong
    }
}

void set_previews_aside(std::vector<Candidate>& candidates, const RawLayout& layout,
                        std::vector<std::string>& reasons) {
    for (Candidate& colour : candidates) {
        const auto depth = std::ranges::find_if(candidates, [&](const Candidate& other) {
            const Path &own = colour.family.files[0].path, &map = other.family.files[0].path;
            const bool is_named_alike = own.stem().native().starts_with(map.stem().native()) ||
                                        map.stem().native().starts_with(own.stem().native());
            return (is_named_alike || candidates.size() <= 4) && is_preview(colour, other, layout);
        });
        if (depth == candidates.end()) continue;
        colour.role = NameRole::None;
        reasons.push_back(
            fmt::format("{} is not used: it is {} through a colour map, and no photo.", colour.name(), depth->name()));
    }
}

std::optional<Candidate> photos_named_like(const Candidate& depth, const Path& folder, const RawLayout& layout) {
    const Path& first = depth.family.files[0].path;
    std::vector<Path> folders = folders_in(folder);
    if (const Path above = first.parent_path().parent_path(); above.native().size() > (folder / "").native().size()) {
        for (const Path& level : {above.parent_path(), above}) {
            const std::vector<Path> beside = folders_in(level);
            folders.insert(folders.begin(), beside.begin(), beside.end());
        }
    }
    folders.resize(std::min(folders.size(), most_read));
    for (const Path& inner : folders) {
        if (inner == first.parent_path() || role_in_name(inner.filename().string()) > NameRole::Texture) continue;
        try {
            for (Candidate& photos : candidates_directly_in(inner, true)) {
                // Scripts add their own name to the photo's. A stereo pair's folder is named for its scene.
                const auto has_name = [&](const NumberedFile& file) {
                    const std::string own = file.path.stem().string(), name = first.stem().string();
                    return name == own || name.starts_with(own + "_") || name.starts_with(own + "-") ||
                           (inner.filename() == name && view_number(own) == 0);
                };
                const auto namesake = std::ranges::find_if(photos.family.files, has_name);
                if (namesake == photos.family.files.end()) continue;
                if (depth.family.files.size() == 1) photos = candidate_for(Path(namesake->path));
                classify(photos, layout, true);
                if (photos.role == NameRole::Texture && !is_preview(photos, depth, layout)) return photos;
            }
        } catch (const InputError&) {
            continue;  // nobody asked for this folder
        }
    }
    return std::nullopt;
}

}  // namespace depthlens
