#include "core/data/detection.h"

#include <fmt/format.h>

namespace depthlens {

std::string EvidenceUsed::keys() const {
    return fmt::format("colour{}{}{}{}", second_view ? ", second-view" : "", frames > 0 ? ", frames" : "",
                       poses ? ", poses" : "", sensor_confidence ? ", sensor-confidence" : "");
}

std::string EvidenceUsed::sentence() const {
    std::vector<std::string> parts{"the colour image"};
    if (second_view) parts.emplace_back("the second view");
    if (sensor_confidence) parts.emplace_back("the sensor's confidence");
    if (frames > 0)
        parts.push_back(fmt::format("{} neighbouring frame{} (by {}optical flow)", frames, frames > 1 ? "s" : "",
                                    poses ? "poses and " : ""));
    if (parts.size() == 1) return "Evidence: the colour image alone.";
    return fmt::format("Evidence: {} and {}.", fmt::join(parts.begin(), parts.end() - 1, ", "), parts.back());
}

}  // namespace depthlens
