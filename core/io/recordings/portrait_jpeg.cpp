#include <algorithm>
#include <map>

#include <fmt/format.h>

#include "core/base/text.h"
#include "core/io/formats/byte_reader.h"
#include "core/io/formats/file_stream.h"
#include "core/io/formats/image_file.h"
#include "core/io/formats/jpeg.h"
#include "core/io/formats/raster_conversion.h"
#include "core/io/recordings/inflation.h"
#include "core/io/recordings/photos/portrait.h"

namespace depthlens {
namespace {

using namespace std::string_view_literals;

struct Extent {
    uint64_t offset = 0, size = 0;
};

/// What a JPEG says before its pixels.
struct JpegHead {
    cv::Size size;
    Exif exif;
    Xmp xmp;
    std::vector<Extent> further_pictures;  ///< of the Multi-Picture Format
};

std::vector<uchar> bytes_of(const InputFile& file, Extent extent) {
    require_bytes(extent.size, file.size() - std::min(extent.offset, file.size()));
    check_chunk_size(extent.size);
    std::vector<uchar> bytes(extent.size);
    file.read(extent.offset, bytes);
    return bytes;
}

/// `tiff` is the index's TIFF header and all after it, and lies at `start` in the file.
std::vector<Extent> listed_pictures(Bytes tiff, uint64_t start) {
    const std::endian order = as_text(tiff).starts_with("MM") ? std::endian::big : std::endian::little;
    const auto reader_at = [&](size_t offset) {
        return ByteReader(tiff.subspan(std::min(offset, tiff.size())), order);
    };
    ByteReader directory = reader_at(reader_at(4).number<uint32_t>());
    std::vector<Extent> pictures;
    for (int left = directory.number<uint16_t>(); left > 0; --left) {
        constexpr uint16_t entries_tag = 0xB002;
        const auto tag = directory.number<uint16_t>();
        directory.take(2);
        const auto length = directory.number<uint32_t>();
        ByteReader entries = reader_at(directory.number<uint32_t>());
        for (uint32_t i = 0; tag == entries_tag && i < std::min(length / 16, 16U); ++i) {
            entries.take(4);
            const auto size = entries.number<uint32_t>(), offset = entries.number<uint32_t>();
            entries.take(4);
            if (offset > 0) pictures.push_back({start + offset, size});
        }
    }
    return pictures;
}

/// What is damaged ends it, and is left for the JPEG decoder to report.
JpegHead head_of(const InputFile& file, uint64_t offset) {
    constexpr auto exif = "Exif\0\0"sv, xmp = "http://ns.adobe.com/xap/1.0/\0"sv,
                   more_xmp = "http://ns.adobe.com/xmp/extension/\0"sv;
    constexpr uchar start_of_scan = 0xDA, app1 = 0xE1, app2 = 0xE2;
    JpegHead head;
    std::map<uint32_t, std::string> extended;  // by offset, as the parts may come in any order
    try {
        for (offset += 2;;) {
            const std::vector<uchar> start = bytes_of(file, {offset, 4});
            const int length = start[2] << 8 | start[3], marker = start[1];
            if (start[0] != 0xFF || marker == start_of_scan || length < 2) break;
            const bool is_frame = marker >= 0xC0 && marker <= 0xC2;
            const std::vector<uchar> content =
                bytes_of(file, {offset + 4, is_frame || marker == app1 || marker == app2 ? length - 2U : 0});
            const std::string_view text = as_text(content);
            ByteReader reader(content, std::endian::big);
            if (is_frame) {
                reader.take(1);
                head.size.height = reader.number<uint16_t>();
                head.size.width = reader.number<uint16_t>();
            } else if (text.starts_with(exif)) {
                head.exif = read_exif(Bytes(content).subspan(exif.size()));
            } else if (text.starts_with(xmp)) {
                head.xmp.add_packet(text.substr(xmp.size()));
            } else if (text.starts_with(more_xmp) && extended.size() < 1024) {
                reader.take(more_xmp.size() + 36);  // its digest and its whole length
                const auto place = reader.number<uint32_t>();
                extended[place] = text.substr(reader.position());
            } else if (text.starts_with("MPF\0"sv)) {
                head.further_pictures = listed_pictures(Bytes(content).subspan(4), offset + 8);
            }
            offset += 2 + length;
        }
    } catch (const FormatError&) {
        return head;
    }
    std::string whole;
    for (const auto& [place, part] : extended) whole += part;
    if (!whole.empty()) head.xmp.add_packet(whole);
    return head;
}

class PortraitJpeg : public Recording {
public:
    PortraitJpeg(const Path& path, const JpegHead& head) : file_(path), head_(head) { format = "portrait photo"; }

    /// Google's pictures are in the XMP itself, or in a container of files after the photo.
    void take_google_pictures() {
        const Xmp& xmp = head_.xmp;
        const auto picture = [&](std::string_view space, std::string_view inside, std::string_view link) {
            const std::string_view data = xmp.text(space, inside);
            return data.empty() ? contained(xmp.text(space, link)) : from_base64(data);
        };
        // The photo itself may have been blurred by its depth.
        add_photo(xmp, picture("1.0/image", "Data", "ItemURI"));
        if (RecordedStream* depth = add("depth", StreamContent::Depth, picture("/depthmap", "Data", "DepthURI")))
            depth->known = google_encoding(xmp, pictures_.back().bits);
        add("confidence", StreamContent::Confidence, picture("/depthmap", "Confidence", "ConfidenceURI"));
    }

    void take_apple_picture(const Xmp& xmp, Extent extent) {
        add_photo(xmp, {});
        if (RecordedStream* depth = add("depth", StreamContent::Depth, bytes_of(file_, extent)))
            depth->known = apple_encoding(xmp);
    }

    Raster read(size_t stream, int) const override {
        Raster raster =
            stream > 0 ? pictures_[stream - 1]
                       : (original_.empty() ? decode_jpeg(bytes_of(file_, {0, file_.size()})) : decode_jpeg(original_));
        raster.samples = upright(raster.samples, head_.exif.orientation);
        raster.orientation = 1;
        return raster;
    }

private:
    cv::Size upright_size(cv::Size size) const {
        return head_.exif.orientation >= 5 ? cv::Size(size.height, size.width) : size;
    }

    /// The items follow the photo in the order of their list, so they are found from the end of the file.
    std::vector<uchar> contained(std::string_view uri) const {
        uint64_t end = file_.size();
        const auto& properties = head_.xmp.properties();
        for (auto item = properties.rbegin(); item != properties.rend() && !uri.empty(); ++item) {
            if (item->name != "Length" || !item->space.ends_with("dd/1.0/item")) continue;
            const double length = parse_number(item->value).value_or(0);
            if (!(length >= 0 && length <= static_cast<double>(end))) break;
            end -= static_cast<uint64_t>(length);
            if (head_.xmp.text("dd/1.0/item", "DataURI", item->item) == uri)
                return bytes_of(file_, {end, static_cast<uint64_t>(length)});
        }
        return {};
    }

    void add_photo(const Xmp& calibration, std::vector<uchar> original) {
        const cv::Size size = upright_size(checked_size(head_.size.width, head_.size.height));
        streams.push_back({.name = "photo",
                           .content = StreamContent::Colour,
                           .size = size,
                           .camera = portrait_camera(calibration, head_.exif, size)});
        try {
            if (!is_jpeg(original) || decode_jpeg(original).samples.size() != head_.size) return;
            original_ = std::move(original);
            notes.emplace_back("The colour is the unblurred original that the photo keeps.");
        } catch (const FormatError& error) {
            notes.push_back(fmt::format("Not used: its unblurred original: {}.", error.what()));
        }
    }

    /// Null if it is not there, or damaged.
    RecordedStream* add(const std::string& name, StreamContent content, const std::vector<uchar>& bytes) {
        if (bytes.empty() && content != StreamContent::Depth) return nullptr;
        try {
            pictures_.push_back(decode_raster(bytes));
        } catch (const FormatError& error) {
            notes.push_back(fmt::format("Not used: its {}, which is damaged or was stripped: {}.", name, error.what()));
            return nullptr;
        }
        const cv::Size size = upright_size(pictures_.back().samples.size());
        streams.push_back({.name = name, .content = content, .size = size, .camera = streams[0].camera->resized(size)});
        return &streams.back();
    }

    InputFile file_;
    JpegHead head_;
    std::vector<uchar> original_;
    std::vector<Raster> pictures_;  ///< of each stream but the first
};

}  // namespace

RecordingPtr open_portrait_jpeg(const Path& path, Bytes start) {
    if (!is_jpeg(start)) return nullptr;
    const InputFile file(path);
    const JpegHead head = head_of(file, 0);
    if (describes_google_depth(head.xmp)) {
        const auto photo = std::make_shared<PortraitJpeg>(path, head);
        photo->take_google_pictures();
        return photo;
    }
    for (const Extent extent : head.further_pictures) {
        const JpegHead further = head_of(file, extent.offset);
        if (!describes_apple_depth(further.xmp)) continue;
        const auto photo = std::make_shared<PortraitJpeg>(path, head);
        photo->take_apple_picture(further.xmp, extent);
        return photo;
    }
    return nullptr;
}

}  // namespace depthlens
