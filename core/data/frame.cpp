#include "core/data/frame.h"

#include <algorithm>

namespace depthlens {

const NamedMap& View::map(MapRole role) const {
    static const NamedMap none;
    const auto found = std::ranges::find(maps, role, &NamedMap::role);
    return found == maps.end() ? none : *found;
}

std::vector<NamedMap> View::maps_of(MapRole role) const {
    std::vector<NamedMap> found = maps;
    std::erase_if(found, [role](const NamedMap& one) { return one.role != role; });
    return found;
}

const View& Frame::view(size_t index) const {
    static const View none;
    return index < views.size() ? views[index] : none;
}

float View::number_in_file(cv::Point pixel) const {
    const cv::Mat1f& numbers = recorded.numbers;
    if (numbers.empty() || is_registered()) return depth->stored(pixel);
    return numbers((2 * pixel.y + 1) * numbers.rows / (2 * depth->stored.rows),
                   (2 * pixel.x + 1) * numbers.cols / (2 * depth->stored.cols));
}

}  // namespace depthlens
