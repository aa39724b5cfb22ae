#include "core/io/sources/confidence_track.h"

#include <fmt/format.h>
#include <opencv2/imgproc.hpp>

#include <array>

#include "core/io/formats/raster_conversion.h"
#include "core/io/sources/sidecars.h"

namespace depthlens {

ConfidenceTrack::ConfidenceTrack(const Path& path, cv::Size depth_size, const std::string& stream)
    : track_(path, Purpose::Depth, {}, {stream, StreamContent::Confidence}), depth_size_(depth_size) {
    double highest = 0;
    cv::minMaxLoc(numbers_of(0), nullptr, &highest);
    // A probability, ARKit's three grades, the L515's four bits, per cent, and the whole of a byte or of two.
    constexpr std::array scales{1., 2., 15., 100., 255., 65535.};
    const auto fitting = std::ranges::lower_bound(scales, highest);
    full_scale_ = fitting == scales.end() ? highest : *fitting;
}

cv::Mat1b ConfidenceTrack::read(int entry) const {
    cv::Mat1b confidence;
    numbers_of(entry).convertTo(confidence, CV_8U, 255 / full_scale_);
    cv::resize(confidence, confidence, depth_size_, 0, 0, cv::INTER_NEAREST_EXACT);
    return confidence;
}

cv::Mat1f ConfidenceTrack::numbers_of(int entry) const {
    const Path& file = track_.entries().at(entry).path;
    const std::optional<cv::Mat> grey = grey_samples(track_.read(entry));
    if (!grey) throw InputError(file, "a confidence map must be grey, and this is in colour");
    if (!same_shape(grey->size(), depth_size_))
        throw InputError(file, fmt::format("its size, {}x{}, does not fit the depth's {}x{}", grey->cols, grey->rows,
                                           depth_size_.width, depth_size_.height));
    cv::Mat1f numbers;
    grey->convertTo(numbers, CV_32F);
    return numbers.setTo(0, ~(cv::abs(numbers) < 1e30));
}

}  // namespace depthlens
