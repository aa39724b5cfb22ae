#include <fmt/format.h>
#include <libheif/heif.h>
#include <opencv2/imgproc.hpp>

#include <mutex>

#include "core/base/shared_library.h"
#include "core/io/formats/byte_reader.h"
#include "core/io/formats/file_stream.h"
#include "core/io/formats/raster_conversion.h"
#include "core/io/recordings/inflation.h"
#include "core/io/recordings/photos/portrait.h"

namespace depthlens {
namespace {

struct Heif {
    SharedLibrary library{"a HEIC photo", {HEIF_SONAME}};
    DEPTHLENS_SYMBOL(heif_context_alloc)
    DEPTHLENS_SYMBOL(heif_context_free)
    DEPTHLENS_SYMBOL(heif_context_read_from_memory_without_copy)
    DEPTHLENS_SYMBOL(heif_context_get_primary_image_handle)
    DEPTHLENS_SYMBOL(heif_image_handle_release)
    DEPTHLENS_SYMBOL(heif_image_handle_get_width)
    DEPTHLENS_SYMBOL(heif_image_handle_get_height)
    DEPTHLENS_SYMBOL(heif_image_handle_get_list_of_depth_image_IDs)
    DEPTHLENS_SYMBOL(heif_image_handle_get_depth_image_handle)
    DEPTHLENS_SYMBOL(heif_image_handle_get_depth_image_representation_info)
    DEPTHLENS_SYMBOL(heif_depth_representation_info_free)
    DEPTHLENS_SYMBOL(heif_image_handle_get_list_of_metadata_block_IDs)
    DEPTHLENS_SYMBOL(heif_image_handle_get_metadata_size)
    DEPTHLENS_SYMBOL(heif_image_handle_get_metadata)
    DEPTHLENS_SYMBOL(heif_decode_image)
    DEPTHLENS_SYMBOL(heif_image_release)
    DEPTHLENS_SYMBOL(heif_image_get_plane_readonly)
    DEPTHLENS_SYMBOL(heif_image_get_width)
    DEPTHLENS_SYMBOL(heif_image_get_height)
    DEPTHLENS_SYMBOL(heif_image_get_bits_per_pixel_range)
};

const Heif& heif() {
    static const Heif loaded;
    return loaded;
}

void check(const heif_error& error) {
    if (error.code != heif_error_Ok)
        throw FormatError(fmt::format("the HEIC data are damaged or not supported ({:.160})", error.message));
}

class HeicPhoto : public Recording {
public:
    explicit HeicPhoto(const Path& path) {
        format = "HEIC photo";
        check_chunk_size(InputFile(path).size());
        bytes_ = read_file(path);
        check(lib_.heif_context_read_from_memory_without_copy(context_.get(), bytes_.data(), bytes_.size(), nullptr));
        heif_image_handle* photo = nullptr;
        check(lib_.heif_context_get_primary_image_handle(context_.get(), &photo));
        add("photo", StreamContent::Colour, photo);
        for (const std::vector<uchar>& block : metadata_of(photo, "Exif")) {
            ByteReader reader(block, std::endian::big);
            reader.counted_bytes();  // what comes before the TIFF header
            exif_ = read_exif(Bytes(block).subspan(reader.position()));
        }
        Xmp xmp;
        heif_item_id id = 0;
        if (lib_.heif_image_handle_get_list_of_depth_image_IDs(photo, &id, 1) == 1) xmp = add_depth(photo, id);
        for (RecordedStream& stream : streams)
            stream.camera = portrait_camera(xmp, exif_, streams[0].size).resized(stream.size);
    }

    Raster read(size_t stream, int) const override {
        const std::scoped_lock lock(mutex_);
        const bool is_photo = stream == 0;
        heif_image* decoded = nullptr;
        // Depth is the luma, which must not pass through a conversion to colour.
        check(lib_.heif_decode_image(handles_[stream].get(), &decoded,
                                     is_photo ? heif_colorspace_RGB : heif_colorspace_undefined,
                                     is_photo ? heif_chroma_interleaved_RGB : heif_chroma_undefined, nullptr));
        const std::unique_ptr<heif_image, decltype(lib_.heif_image_release)> image(decoded, lib_.heif_image_release);
        heif_channel channel = is_photo ? heif_channel_interleaved : heif_channel_Y;
        int step = 0;
        if (!lib_.heif_image_get_plane_readonly(decoded, channel, &step)) channel = heif_channel_G;
        const uint8_t* plane = lib_.heif_image_get_plane_readonly(decoded, channel, &step);
        if (!plane) throw FormatError("the HEIC picture has an unknown layout");
        const int bits = is_photo ? 8 : lib_.heif_image_get_bits_per_pixel_range(decoded, channel);
        const cv::Mat samples(
            checked_size(lib_.heif_image_get_width(decoded, channel), lib_.heif_image_get_height(decoded, channel)),
            is_photo ? CV_8UC3 : (bits > 8 ? CV_16U : CV_8U), const_cast<uint8_t*>(plane), step);
        Raster raster{.bits = bits, .lossy = true};
        if (is_photo)
            cv::cvtColor(samples, raster.samples, cv::COLOR_RGB2BGR);
        else
            raster.samples = upright(samples.clone(), depth_orientation_);
        return raster;
    }

private:
    void add(const std::string& name, StreamContent content, heif_image_handle* handle) {
        handles_.emplace_back(handle, lib_.heif_image_handle_release);
        streams.push_back(
            {name, content,
             checked_size(lib_.heif_image_handle_get_width(handle), lib_.heif_image_handle_get_height(handle))});
    }

    std::vector<std::vector<uchar>> metadata_of(const heif_image_handle* handle, const char* type) const {
        std::array<heif_item_id, 8> ids{};
        const int count = lib_.heif_image_handle_get_list_of_metadata_block_IDs(handle, type, ids.data(), ids.size());
        std::vector<std::vector<uchar>> blocks;
        for (const heif_item_id id : std::span(ids).first(count)) {
            std::vector<uchar>& block = blocks.emplace_back(lib_.heif_image_handle_get_metadata_size(handle, id));
            if (!block.empty()) check(lib_.heif_image_handle_get_metadata(handle, id, block.data()));
        }
        return blocks;
    }

    /// Gives its XMP.
    Xmp add_depth(const heif_image_handle* photo, heif_item_id id) {
        heif_image_handle* handle = nullptr;
        check(lib_.heif_image_handle_get_depth_image_handle(photo, id, &handle));
        add("depth", StreamContent::Depth, handle);
        RecordedStream& depth = streams.back();
        // The library turns what has a rotation of its own. A depth without one follows the photo's.
        if ((depth.size.aspectRatio() - 1) * (streams[0].size.aspectRatio() - 1) < 0 && exif_.orientation >= 5) {
            depth_orientation_ = exif_.orientation;
            std::swap(depth.size.width, depth.size.height);
        }
        Xmp xmp;
        for (const std::vector<uchar>& block : metadata_of(handle, "mime")) xmp.add_packet(as_text(block));
        depth.known = describes_apple_depth(xmp) ? apple_encoding(xmp) : encoding_in_stream(handle, id);
        return xmp;
    }

    /// HEVC's own description of a depth picture.
    KnownEncoding encoding_in_stream(const heif_image_handle* handle, heif_item_id id) const {
        const std::string reason = "the photo says so";
        const heif_depth_representation_info* found = nullptr;
        if (!lib_.heif_image_handle_get_depth_image_representation_info(handle, id, &found) || !found)
            return disparity_levels({}, {}, "phones store disparity");
        const heif_depth_representation_info info = *found;
        lib_.heif_depth_representation_info_free(found);
        if (info.depth_representation_type == heif_depth_representation_type_uniform_Z)
            return {.kind = DepthKind::Affine, .reason = reason};
        if (info.has_z_near && info.has_z_far) return disparity_levels(1 / info.z_far, 1 / info.z_near, reason);
        return info.has_d_min && info.has_d_max ? disparity_levels(info.d_min, info.d_max, reason)
                                                : disparity_levels({}, {}, reason);
    }

    const Heif& lib_ = heif();
    std::vector<uchar> bytes_;
    std::unique_ptr<heif_context, decltype(lib_.heif_context_free)> context_{lib_.heif_context_alloc(),
                                                                             lib_.heif_context_free};
    std::vector<std::unique_ptr<heif_image_handle, decltype(lib_.heif_image_handle_release)>>
        handles_;  ///< of each stream
    Exif exif_;
    int depth_orientation_ = 1;
    mutable std::mutex mutex_;
};

}  // namespace

RecordingPtr open_heic(const Path& path, Bytes start) {
    const std::string_view text = as_text(start);
    const auto is_branded = [&](std::string_view brand) {
        return text.size() >= 12 && text.substr(4, 8) == "ftyp" + std::string(brand);
    };
    if (!is_branded("heic") && !is_branded("heix") && !is_branded("mif1") && !is_branded("avif")) return nullptr;
    return std::make_shared<HeicPhoto>(path);
}

}  // namespace depthlens
