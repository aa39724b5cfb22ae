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

}  // namespace depthlens
