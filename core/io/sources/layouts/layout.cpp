#include "core/io/sources/layouts/layout.h"

#include <fmt/format.h>

namespace depthlens {
namespace {

std::span<const DataSetLayout> layouts() {
    static const DataSetLayout all[] = {
        colmap_layout(),  // before TUM, which takes any .txt for its list
        tum_layout(),          nerfstudio_layout(), record3d_layout(),          bop_layout(),
        replica_layout(),      cityscapes_layout(), hypersim_layout(),          virtual_kitti_layout(),
        kitti_stereo_layout(), pose_files_layout(), scene_description_layout(), known_names_layout(),
    };
    return all;
}

}  // namespace

LayoutFacts layout_facts(const FirstPictures& pictures, std::vector<std::string>& notes) {
    for (const DataSetLayout& layout : layouts()) {
        try {
            if (std::optional<LayoutFacts> facts = layout.describe ? layout.describe(pictures) : std::nullopt)
                return *facts;
        } catch (const InputError& error) {
            notes.push_back(fmt::format("Not used: {}.", error.what()));
        }
    }
    return {};
}

std::optional<std::vector<NumberedFile>> listed_pictures(const Path& path, Purpose purpose) {
    for (const DataSetLayout& layout : layouts()) {
        if (auto files = layout.list ? layout.list(path, purpose) : std::nullopt) return files;
    }
    return std::nullopt;
}

SourceKind data_set_layouts() {
    return {[](const Path& path, const InputSpec& given) {
        for (const DataSetLayout& layout : layouts()) {
            if (Recognition found = layout.recognise ? layout.recognise(path, given) : Recognition();
                found.sureness != Sureness::No)
                return found;
        }
        return Recognition();
    }};
}

}  // namespace depthlens
