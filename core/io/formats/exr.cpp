#include "core/io/formats/exr.h"

#include <Iex.h>
#include <ImfChannelList.h>
#include <ImfFrameBuffer.h>
#include <ImfHeader.h>
#include <ImfIO.h>
#include <ImfInputPart.h>
#include <ImfMultiPartInputFile.h>
#include <ImfPartType.h>
#include <ImfRgbaYca.h>
#include <ImfStandardAttributes.h>
#include <ImfVersion.h>
#include <fmt/format.h>

#include <algorithm>
#include <climits>
#include <cmath>
#include <cstring>
#include <memory>
#include <mutex>

#include "core/io/formats/exr_channels.h"
#include "core/io/formats/file_stream.h"

namespace depthlens {
namespace {

class MemoryStream : public Imf::IStream {
public:
    explicit MemoryStream(Bytes bytes) : Imf::IStream("EXR"), bytes_(bytes) {}

    bool read(char* out, int count) override {
        if (count < 0 || position_ > bytes_.size() || static_cast<uint64_t>(count) > bytes_.size() - position_)
            throw Iex::InputExc("Early end of file.");
        std::memcpy(out, bytes_.data() + position_, count);
        position_ += count;
        return position_ < bytes_.size();
    }
    uint64_t tellg() override { return position_; }
    void seekg(uint64_t position) override { position_ = position; }

private:
    Bytes bytes_;
    uint64_t position_ = 0;
};

cv::Size window_size(const Imath::Box2i& box) {
    return checked_size(int64_t{box.max.x} - box.min.x + 1, int64_t{box.max.y} - box.min.y + 1);
}

void check_exr_header(const Imf::Header& header, size_t file_size) {
    const int64_t area = window_size(header.dataWindow()).area();
    if (header.hasTileDescription()) checked_size(header.tileDescription().xSize, header.tileDescription().ySize);
    int64_t samples = 0;
    for (auto at = header.channels().begin(); at != header.channels().end(); ++at)
        samples += area / std::max(1, at.channel().xSampling) / std::max(1, at.channel().ySampling);
    constexpr int best_ratio = 32768;  // beyond DWAB's, on a blank picture
    require_bytes(std::max(area, samples) / (header.compression() == Imf::NO_COMPRESSION ? 1 : best_ratio), file_size);
    // A few pixels may lie in an empty 8K picture, but a header alone does not get gigabytes.
    require_bytes(window_size(header.displayWindow()).area() / (4 * best_ratio), file_size);
}

/// An attribute is a name, a type, a length and a value. OpenEXR allocates that length unchecked, and it ends a value
/// of a type that it knows wherever that type ends. Returns where it will look for the next attribute.
size_t check_exr_attribute(Bytes bytes, size_t start, int version) {
    const std::string_view text = as_text(bytes);
    const auto after_word = [&](size_t at) { return std::min(text.find('\0', at), text.size()) + 1; };
    const size_t type = after_word(start), value = after_word(type) + 4;
    const auto length = static_cast<uint32_t>(little_endian(bytes, value - 4, 4));
    require_bytes(value + length, bytes.size());
    if (length > INT_MAX || !Imf::Attribute::knownType(&text[type])) return value + length;
    MemoryStream stream(bytes);
    stream.seekg(value);
    std::unique_ptr<Imf::Attribute>(Imf::Attribute::newAttribute(&text[type]))
        ->readValueFrom(stream, static_cast<int>(length), version);
    return stream.tellg();
}

/// OpenEXR allocates by the headers as it opens a file, so they are read alone first.
void check_exr_headers(Bytes bytes) {
    MemoryStream stream(bytes);
    int version = static_cast<int>(little_endian(bytes, 4, 4));
    size_t at = 8;
    do {
        Imf::Header header;  // the first one makes the types known
        stream.seekg(at);
        while (little_endian(bytes, at, 1) != 0) at = check_exr_attribute(bytes, at, version);
        header.readFrom(stream, version);
        check_exr_header(header, bytes.size());
    } while (Imf::isMultiPart(version) && little_endian(bytes, ++at, 1) != 0);
}

/// Parts with several samples to a pixel count only where there are no others.
std::vector<ExrChannel> channels_in(const Imf::MultiPartInputFile& file) {
    std::vector<ExrChannel> flat, deep;
    for (int part = 0; part < file.parts(); ++part) {
        const Imf::Header& header = file.header(part);
        const std::string part_name = file.parts() > 1 && header.hasName() ? header.name() : "";
        for (auto at = header.channels().begin(); at != header.channels().end(); ++at)
            (header.hasType() && Imf::isDeepData(header.type()) ? deep : flat).push_back({part, part_name, at.name()});
    }
    return flat.empty() ? deep : flat;
}

/// A channel that has a sample only at every few pixels, from the first on, interpolated to all of them.
cv::Mat1f at_every_pixel(const cv::Mat1f& samples, cv::Size size) {
    if (samples.size() == size) return samples;
    const int across = size.width / samples.cols, down = size.height / samples.rows;
    cv::Mat1f plane(size);
    for (int y = 0; y < size.height; ++y) {
        const float *above = samples[y / down], *below = samples[std::min(y / down + 1, samples.rows - 1)];
        for (int x = 0; x < size.width; ++x) {
            const int left = x / across, right = std::min(left + 1, samples.cols - 1);
            const float share = static_cast<float>(x % across) / static_cast<float>(across);
            plane(y, x) =
                std::lerp(std::lerp(above[left], above[right], share), std::lerp(below[left], below[right], share),
                          static_cast<float>(y % down) / static_cast<float>(down));
        }
    }
    return plane;
}

/// Over the data window.
std::vector<cv::Mat1f> read_exr_planes(Imf::InputPart& part, const std::vector<ExrChannel>& channels) {
    const Imath::Box2i& box = part.header().dataWindow();
    const cv::Size size = window_size(box);
    std::vector<cv::Mat1f> planes;
    Imf::FrameBuffer buffer;
    for (const ExrChannel& channel : channels) {
        const Imf::Channel& stored = part.header().channels()[channel.name];
        cv::Mat1f& plane = planes.emplace_back(size.height / stored.ySampling, size.width / stored.xSampling);
        buffer.insert(channel.name, Imf::Slice::Make(Imf::FLOAT, plane.data, box, sizeof(float), plane.step,
                                                     stored.xSampling, stored.ySampling));
    }
    part.setFrameBuffer(buffer);
    part.readPixels(box.min.y, box.max.y);
    for (cv::Mat1f& plane : planes) plane = at_every_pixel(plane, size);
    return planes;
}

/// Blue, green and red from Y, (R - Y) / Y and (B - Y) / Y.
std::vector<cv::Mat1f> from_luminance_and_chroma(const std::vector<cv::Mat1f>& planes, const Imf::Header& header) {
    const cv::Mat1f& luminance = planes[0];
    if (cv::countNonZero(planes[1]) + cv::countNonZero(planes[2]) == 0) return {luminance};
    const Imath::V3f weights =
        Imf::RgbaYca::computeYw(Imf::hasChromaticities(header) ? Imf::chromaticities(header) : Imf::Chromaticities());
    const cv::Mat1f red = luminance.mul(planes[1] + 1), blue = luminance.mul(planes[2] + 1);
    return {blue, cv::Mat1f((luminance - red * weights.x - blue * weights.z) / weights.y), red};
}

/// A render of a region leaves the rest of the picture empty, and one with overscan reaches beyond it.
cv::Mat in_display_window(const cv::Mat& samples, const Imf::Header& header, double where_empty) {
    const Imath::Box2i &data = header.dataWindow(), &display = header.displayWindow();
    if (data == display) return samples;
    cv::Mat picture(window_size(display), samples.type(), cv::Scalar::all(where_empty));
    if (!data.intersects(display)) return picture;
    const cv::Point corner(data.min.x - display.min.x, data.min.y - display.min.y);
    const cv::Rect shared = cv::Rect(corner, samples.size()) & cv::Rect({}, picture.size());
    samples(shared - corner).copyTo(picture(shared));
    return picture;
}

void apply_srgb_curve(cv::Mat& samples) {
    for (float& value : std::span(samples.ptr<float>(), samples.total() * samples.channels())) {
        const float light = value > 0 ? std::min(value, 1.F) : 0;
        value = light <= 0.0031308F ? 12.92F * light : 1.055F * std::pow(light, 1 / 2.4F) - 0.055F;
    }
}

Raster read_channels(Bytes bytes, Purpose purpose) {
    check_exr_headers(bytes);
    MemoryStream stream(bytes);
    Imf::MultiPartInputFile file(stream, 0);
    const std::vector<ExrChannel> channels = choose_exr_channels(channels_in(file), purpose);
    Imf::InputPart part(file, channels[0].part);
    const Imf::Header& header = part.header();
    std::vector<cv::Mat1f> planes = read_exr_planes(part, channels);
    if (channels.size() == 3 && channels[2].name.ends_with("BY")) planes = from_luminance_and_chroma(planes, header);

    Raster raster{.bits = header.channels()[channels[0].name].type == Imf::UINT ? 32 : 0};
    if (purpose == Purpose::Depth && planes.size() == 3 &&
        cv::countNonZero(planes[0]) + cv::countNonZero(planes[1]) == 0)
        planes = {planes[2]};  // a writer that knows only colour fills in the red
    if (purpose == Purpose::Depth && raster.bits == 0) {
        // The sky's distance is clamped to the largest half float, and stays so when that is widened.
        for (cv::Mat1f& plane : planes) plane.setTo(INFINITY, plane == HALF_MAX);
    }
    raster.samples = planes[0];
    if (planes.size() > 1) cv::merge(planes, raster.samples);
    raster.samples = in_display_window(raster.samples, header, purpose == Purpose::Depth ? NAN : 0);
    if (purpose == Purpose::Texture && raster.bits == 0) {
        apply_srgb_curve(raster.samples);
        raster.white = 1;
    }
    return raster;
}

[[noreturn]] void exr_is_damaged(std::string_view cause) {
    throw FormatError(fmt::format("the EXR data is damaged or truncated ({:.200}); copy or export it again",
                                  cause.substr(0, cause.find('\n'))));
}

}  // namespace

bool is_exr(Bytes bytes) {
    return as_text(bytes).starts_with("v/1\x01");
}

Raster decode_exr(Bytes bytes, Purpose purpose) {
    static std::once_flag limits;
    std::call_once(limits, [] {
        Imf::Header::setMaxImageSize(max_side, max_side);
        Imf::Header::setMaxTileSize(max_side, max_side);
    });
    try {
        return read_channels(bytes, purpose);
    } catch (const Iex::BaseExc& error) {
        exr_is_damaged(error.what());
    } catch (const std::invalid_argument& error) {  // chromaticities that span no colours
        exr_is_damaged(error.what());
    }
}

}  // namespace depthlens
