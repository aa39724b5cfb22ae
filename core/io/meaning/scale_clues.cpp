#include <algorithm>
#include <cmath>

#include "core/io/formats/raster_stream.h"
#include "core/io/meaning/clues.h"
#include "core/io/meaning/name_roles.h"

namespace depthlens {
namespace {

using Scales = Weighing<double>;

bool lies_in(const DepthSample& sample, std::string_view text) {
    return sample.place.find(text) != std::string::npos;
}

/// A Kinect measures disparity in fixed steps, so its distances are evenly spaced in 1/Z, 0.00285 per metre apart.
/// That spacing gives the unit away. Returns stored numbers per metre, or 0 for another kind of map.
double kinect_scale(const cv::Mat1f& numbers) {
    // The rows of a floor and the columns of a wall are evenly spaced in 1/Z too, but are no terraces.
    enum class Seen : uchar { Never, Somewhere, AsTerrace };
    std::vector<Seen> seen(65536);
    for (int y = 1; y < numbers.rows; ++y) {
        for (int x = 1; x < numbers.cols; ++x) {
            const float number = numbers(y, x);
            if (!(number > 0 && number < 65535)) continue;
            Seen& entry = seen[static_cast<size_t>(number)];
            entry = std::max(
                entry, numbers(y - 1, x) == number && numbers(y, x - 1) == number ? Seen::AsTerrace : Seen::Somewhere);
        }
    }
    std::vector<double> scales;
    size_t values = 0;
    for (int value = 1, previous = 0; value < 65535; ++value) {
        if (seen[value] == Seen::Never) continue;
        ++values;
        if (seen[value] == Seen::AsTerrace && previous > 0 && value - previous > 3)
            scales.push_back(0.00285 * value * previous / (value - previous));
        previous = value;
    }
    if (scales.size() < std::max<size_t>(30, values / 3)) return 0;
    std::ranges::sort(scales);
    const bool even = scales[scales.size() * 3 / 4] < 1.6 * scales[scales.size() / 4];
    return even ? scales[scales.size() / 2] : 0;
}

void weigh_integer_distances(const DepthSample& sample, Scales& scales) {
    scales.add(
        {1000}, 3,
        has_raw_extension("a" + sample.extension)
            ? "the unit is not saved: it is 1 mm on most RealSense cameras, 0.25 mm on the L515 and 0.1 mm on the D405"
            : "most of them in millimetres");
    if (has_word(sample.name, {"mm"})) scales.add({1000}, 6, "the name says millimetres");
    if (has_word(sample.name, {"cm"})) scales.add({100}, 6, "the name says centimetres");
    if (has_word(sample.place, {"kitti"})) scales.add({256}, 6, "the path names KITTI");
    if (has_word(sample.place, {"zoe", "zoedepth"})) scales.add({256}, 6, "the path names ZoeDepth");
    if (has_word(sample.place, {"tum", "freiburg"})) scales.add({5000}, 5, "the path names the TUM data set");
    if (lies_in(sample, "d405")) scales.add({10000}, 6, "the path names the D405");
    if (lies_in(sample, "l515")) scales.add({4000}, 6, "the path names the L515");
    if (const double steps = kinect_scale(sample.numbers); steps > 700 && steps < 7000) {
        scales.add({steps > 2500 ? 5000. : 1000.}, 8,
                   steps > 2500 ? "its steps are a Kinect's in TUM's unit" : "its steps are a Kinect's in millimetres");
    }
    if (sample.numbers.size().aspectRatio() > 2.8 && sample.holes > 0.5)
        scales.add({256}, 5, "it is as wide and as sparse as KITTI's laser scans");
    if (sample.holes < 0.001 && sample.range.high < 1500 && sample.range.span() > 200)
        scales.add({256}, 2, "networks' maps, which have no holes, often follow KITTI");
    if (sample.range.low > 3500 && sample.holes > 0.02)
        scales.add({5000}, 2, "few sensors measure nothing nearer than 3.5 m");
}

void weigh_integer_disparities(const DepthSample& sample, Scales& scales) {
    scales.add({256}, 3, "16-bit disparity follows KITTI");
    if (sample.mark || sample.negative > 0) scales.add({16}, 8, "OpenCV's signed disparity has 16 to the pixel");
    // DepthAI searches 95 px, in eighths unless it is asked for more.
    const double depthai = sample.range.high > 1520 ? 32 : (sample.range.high > 760 ? 16 : 8);
    if (has_word(sample.place, {"oak", "depthai", "luxonis"}))
        scales.add({depthai}, 5, "the path names a DepthAI camera");
    if (sample.range.high > 760 && sample.range.high <= 3040)
        scales.add({depthai}, 2, "it would not reach 12 px in KITTI's unit, and fits DepthAI's");
    if (sample.range.high > 0 && sample.range.high <= 760) {
        scales.add({256}, -3);
        scales.add({8}, 1.5, "it would not reach 3 px in KITTI's unit, and DepthAI's eighths end at 760");
        scales.add({16}, 1, "it would not reach 3 px in KITTI's unit, and OpenCV has 16 to the pixel");
    }
}

}  // namespace

Weighing<double> weigh_scales(const DepthSample& sample, DepthKind kind, const KnownEncoding& known) {
    Scales scales;
    const bool is_integer = sample.bits > 0;
    if (kind == DepthKind::Depth && is_integer) {
        weigh_integer_distances(sample, scales);
    } else if (kind == DepthKind::Depth && sample.extension == ".dpt") {
        scales.add({1}, 3, "Sintel's unit");
    } else if (kind == DepthKind::Depth) {
        scales.add({1}, 3, "metres are usual");
        if (has_word(sample.name, {"mm"})) scales.add({1000}, 6, "the name says millimetres");
        if (robust_range(cv::abs(sample.numbers), {}, 0.25).low > 200)
            scales.add({1000}, 5, "numbers this large are probably millimetres");
    } else if (kind == DepthKind::Disparity && sample.bits == 16) {
        weigh_integer_disparities(sample, scales);
    } else {
        scales.add({1}, 3);
    }
    const bool has_unit = kind == DepthKind::Depth || kind == DepthKind::Disparity;
    const bool has_its_width =
        known.scale_holds_for_floats || (is_integer && (known.bits.value_or(sample.bits) > 8) == (sample.bits > 8));
    if (known.scale && (known.kind ? known.kind == kind : has_unit) && has_its_width)
        scales.add({*known.scale}, known.is_convention ? 7 : Scales::decisive, known.reason);
    return scales;
}

}  // namespace depthlens
