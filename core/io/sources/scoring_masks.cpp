#include "core/io/sources/scoring_masks.h"

#include <fmt/format.h>
#include <opencv2/imgproc.hpp>

#include "core/io/formats/image_file.h"
#include "core/io/formats/raster_conversion.h"
#include "core/io/sources/sidecars.h"

namespace depthlens {

std::vector<NamedMap> masks_beside(const Path& truth, cv::Size size, std::vector<std::string>& notes) {
    constexpr std::pair<const char*, const char*> middlebury[] = {{"mask_all.png", "all"},
                                                                  {"mask_nonocc.png", "non-occluded"},
                                                                  {"mask_disc.png", "discontinuities"},
                                                                  {"mask0nocc.png", "non-occluded"}};
    std::vector<NamedMap> masks;
    for (const auto& [file, name] : middlebury) {
        const Path path = truth.parent_path() / file;
        if (std::error_code absent;
            view_number(truth.filename().string()) == 1 || !std::filesystem::exists(path, absent))
            continue;
        try {
            cv::Mat1b mask = to_mask(read_raster(path));
            if (!same_shape(mask.size(), size) || cv::countNonZero(mask) == 0) continue;
            cv::resize(mask, mask, size, 0, 0, cv::INTER_NEAREST_EXACT);
            masks.push_back({MapRole::Mask, std::string("Middlebury: ") + name, nullptr, mask});
        } catch (const InputError& error) {
            notes.push_back(fmt::format("Not used: {}.", error.what()));
        }
    }
    return masks;
}

}  // namespace depthlens
