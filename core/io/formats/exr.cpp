#include "core/io/formats/exr.h"

#include <Iex.h>
#include <ImfChannelList.h>
#include <ImfFrameBuffer.h>
#include <ImfHeader.h>
#include <ImfIO.h>
#include <ImfInputFile.h>
#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <cstring>

#include "core/base/text.h"
#include "core/io/formats/file_stream.h"

namespace depthlens {
namespace {

using Names = std::vector<std::string>;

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

/// OpenEXR allocates by the header as it opens a file, so the header is read alone first.
cv::Size checked_header(Bytes bytes) {
    MemoryStream stream(bytes);
    int version = static_cast<int>(little_endian(bytes, 4, 4));
    // An attribute is a name, a type, a length and a value, and its length is allocated unchecked.
    const std::string_view text = as_text(bytes);
    for (size_t at = 8; little_endian(bytes, at, 1) != 0;) {
        for (int field = 0; field < 2; ++field) at = std::min(text.find('\0', at), text.size()) + 1;
        at += size_t{4} + little_endian(bytes, at, 4);
    }
    stream.seekg(8);
    Imf::Header header;
    header.readFrom(stream, version);
    const Imath::Box2i& box = header.dataWindow();
    const cv::Size size = checked_size(int64_t{box.max.x} - box.min.x + 1, int64_t{box.max.y} - box.min.y + 1);
    if (header.hasTileDescription()) checked_size(header.tileDescription().xSize, header.tileDescription().ySize);
    constexpr int best_ratio = 32768;  // beyond DWAB's, on a blank picture
    require_bytes(size.area() / (header.compression() == Imf::NO_COMPRESSION ? 1 : best_ratio), bytes.size());
    return size;
}

/// The blue, green and red of the first layer that has all three and whose name holds `word`.
Names colour_channels(const Names& names, std::string_view word) {
    Names best;
    for (const std::string& red : names) {
        const std::string layer = red.substr(0, red.size() - 1);
        if (!red.ends_with('R') || to_lower(layer).find(word) == std::string::npos) continue;
        if (std::ranges::count(names, layer + "G") == 0 || std::ranges::count(names, layer + "B") == 0) continue;
        if (layer.empty()) return {"B", "G", "R"};
        if (best.empty() || layer.ends_with("Combined.")) best = {layer + "B", layer + "G", red};
    }
    return best;
}

Names choose_channels(const Names& names, Purpose purpose) {
    if (names.size() == 1) return names;
    if (purpose == Purpose::Depth) {
        if (std::ranges::count(names, "Z") > 0) return {"Z"};
        for (const std::string_view word : {"depth", "disp"}) {
            if (Names colour = colour_channels(names, word); !colour.empty()) return colour;
            for (const std::string& name : names) {
                if (to_lower(name).find(word) != std::string::npos && !name.ends_with(".A")) return {name};
            }
        }
        for (const std::string& name : names) {
            // A layer with X, Y and Z holds normals or positions.
            if (name.ends_with(".Z") && std::ranges::count(names, name.substr(0, name.size() - 1) + "X") == 0)
                return {name};
        }
    }
    if (Names colour = colour_channels(names, ""); !colour.empty()) return colour;
    for (const char* name : {"Y", "R"}) {
        if (std::ranges::count(names, name) > 0) return {name};
    }
    throw FormatError(fmt::format("none of its channels ({:.200}) is named Z, Y, R or depth; export the one wanted",
                                  fmt::format("{}", fmt::join(names, ", "))));
}

void apply_srgb_curve(cv::Mat& samples) {
    for (float& value : std::span(samples.ptr<float>(), samples.total() * samples.channels())) {
        const float light = value > 0 ? std::min(value, 1.F) : 0;
        value = light <= 0.0031308F ? 12.92F * light : 1.055F * std::pow(light, 1 / 2.4F) - 0.055F;
    }
}

Raster read_channels(Bytes bytes, Purpose purpose) {
    const cv::Size size = checked_header(bytes);
    MemoryStream stream(bytes);
    Imf::InputFile file(stream, 0);
    const Imf::ChannelList& channels = file.header().channels();
    Names names;
    for (auto channel = channels.begin(); channel != channels.end(); ++channel) names.emplace_back(channel.name());
    names = choose_channels(names, purpose);

    Raster raster{.samples = cv::Mat(size, CV_32FC(static_cast<int>(names.size()))),
                  .bits = channels[names[0]].type == Imf::UINT ? 32 : 0};
    const Imath::Box2i& box = file.header().dataWindow();
    Imf::FrameBuffer buffer;
    for (size_t i = 0; i < names.size(); ++i) {
        buffer.insert(names[i], Imf::Slice::Make(Imf::FLOAT, raster.samples.ptr<float>() + i, box,
                                                 raster.samples.elemSize(), raster.samples.step));
    }
    file.setFrameBuffer(buffer);
    file.readPixels(box.min.y, box.max.y);
    if (purpose == Purpose::Texture && raster.bits == 0) {
        apply_srgb_curve(raster.samples);
        raster.white = 1;
    }
    return raster;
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
        const std::string_view cause = error.what();
        throw FormatError(fmt::format("the EXR data is damaged or truncated ({:.200}); copy or export it again",
                                      cause.substr(0, cause.find('\n'))));
    }
}

}  // namespace depthlens
