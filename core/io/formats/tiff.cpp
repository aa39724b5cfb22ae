#include "core/io/formats/tiff.h"

#include <fmt/format.h>
#include <tiffio.h>
#include <opencv2/imgproc.hpp>
#include <tiffio.hxx>

#include <cfloat>
#include <cmath>
#include <cstring>
#include <memory>
#include <sstream>
#include <string>

#include "core/base/text.h"
#include "core/io/formats/file_stream.h"

namespace depthlens {
namespace {

/// libtiff reading from memory or a file, with its complaints kept for the error message.
class TiffReader {
public:
    explicit TiffReader(Bytes bytes) : bytes_(bytes) { open(); }
    explicit TiffReader(const InputFile& file) : file_(&file) { open(); }
    TiffReader(const TiffReader&) = delete;
    ~TiffReader() { TIFFClose(tiff_); }

    TIFF* get() const { return tiff_; }
    uint64_t size() const { return file_ ? file_->size() : bytes_.size(); }
    bool has_complained() const { return !error_.empty(); }

    template <class T>
    T field(ttag_t tag, T fallback = 0) const {
        TIFFGetFieldDefaulted(tiff_, tag, &fallback);
        return fallback;
    }

    /// A strip or tile that was never written, because it has no data. libtiff also pads a short table with such.
    bool is_empty_block(uint32_t block) const {
        return !block_table_is_damaged_ && TIFFGetStrileByteCount(tiff_, block) == 0;
    }

    /// GDAL's mark for a pixel without data.
    std::optional<double> no_data() const {
        constexpr ttag_t gdal_no_data = 42113;
        const TIFFField* known = TIFFFindField(tiff_, gdal_no_data, TIFF_ASCII);
        if (!known) return std::nullopt;
        // A libtiff that does not know the tag gives its length too.
        const char* text = nullptr;
        uint32_t length = UINT32_MAX;
        const int found = TIFFFieldPassCount(known) ? TIFFGetField(tiff_, gdal_no_data, &length, &text)
                                                    : TIFFGetField(tiff_, gdal_no_data, &text);
        return found && text ? parse_number(trimmed({text, strnlen(text, length)})) : std::nullopt;
    }

    [[noreturn]] void fail() const {
        throw FormatError("the TIFF data is damaged or truncated (" + error_ + "); copy or export it again");
    }

private:
    void open() {
        TIFFOpenOptions* options = TIFFOpenOptionsAlloc();
        TIFFOpenOptionsSetMaxSingleMemAlloc(options, max_pixels * 4);
        TIFFOpenOptionsSetErrorHandlerExtR(options, keep_error, this);
        TIFFOpenOptionsSetWarningHandlerExtR(options, heed_warning, this);
        tiff_ = TIFFClientOpenExt(
            "TIFF", "rm", this, read, [](thandle_t, void*, tmsize_t) { return tmsize_t{-1}; }, seek,
            [](thandle_t) { return 0; }, [](thandle_t self) { return toff_t{static_cast<TiffReader*>(self)->size()}; },
            nullptr, nullptr, options);
        TIFFOpenOptionsFree(options);
        if (!tiff_) fail();
    }

    static int keep_error(TIFF*, void* self, const char*, const char* format, va_list arguments) {
        char message[200];
        std::vsnprintf(message, sizeof message, format, arguments);
        std::string& error = static_cast<TiffReader*>(self)->error_;
        if (error.empty()) error.assign(message, std::strcspn(message, "\n"));
        return 1;
    }

    static int heed_warning(TIFF*, void* self, const char*, const char* format, va_list arguments) {
        char message[200];
        std::vsnprintf(message, sizeof message, format, arguments);
        if (std::strstr(message, "Offsets") || std::strstr(message, "ByteCounts"))
            static_cast<TiffReader*>(self)->block_table_is_damaged_ = true;
        return 1;
    }

    static tmsize_t read(thandle_t handle, void* out, tmsize_t count) {
        auto& self = *static_cast<TiffReader*>(handle);
        const uint64_t start = std::min<uint64_t>(self.position_, self.size());
        size_t taken = std::min<uint64_t>(count, self.size() - start);
        if (self.file_) {
            taken = self.file_->read(start, {static_cast<uchar*>(out), taken});
        } else {
            std::memcpy(out, self.bytes_.data() + start, taken);
        }
        self.position_ += taken;
        return static_cast<tmsize_t>(taken);
    }

    static toff_t seek(thandle_t handle, toff_t offset, int whence) {
        auto& self = *static_cast<TiffReader*>(handle);
        return self.position_ = offset + (whence == SEEK_SET ? 0 : (whence == SEEK_CUR ? self.position_ : self.size()));
    }

    Bytes bytes_;
    const InputFile* file_ = nullptr;
    toff_t position_ = 0;
    std::string error_ = {};
    bool block_table_is_damaged_ = false;
    TIFF* tiff_ = nullptr;
};

/// How samples lie in the file's strips or tiles.
struct Layout {
    explicit Layout(const TiffReader& reader)
        : bits(reader.field<uint16_t>(TIFFTAG_BITSPERSAMPLE)),
          format(reader.field<uint16_t>(TIFFTAG_SAMPLEFORMAT)),
          channels(reader.field<uint16_t>(TIFFTAG_SAMPLESPERPIXEL)),
          planar(reader.field<uint16_t>(TIFFTAG_PLANARCONFIG) == PLANARCONFIG_SEPARATE) {}

    int bits, format, channels;
    bool planar;

    bool is_small_unsigned() const { return bits <= 16 && format != SAMPLEFORMAT_INT && format != SAMPLEFORMAT_IEEEFP; }

    float sample(const uchar* row, size_t index) const {
        const auto as = [&](auto value) {
            std::memcpy(&value, row + index * sizeof value, sizeof value);
            return static_cast<float>(value);
        };
        const bool is_signed = format == SAMPLEFORMAT_INT;
        if (format == SAMPLEFORMAT_IEEEFP) return bits == 16 ? as(cv::float16_t{}) : (bits == 32 ? as(0.F) : as(0.0));
        if (bits == 8) return is_signed ? as(int8_t{}) : as(uint8_t{});
        if (bits == 16) return is_signed ? as(int16_t{}) : as(uint16_t{});
        if (bits == 32) return is_signed ? as(int32_t{}) : as(uint32_t{});
        if (bits == 64) return is_signed ? as(int64_t{}) : as(uint64_t{});
        int packed = 0;
        for (size_t bit = index * bits; bit < (index + 1) * bits; ++bit)
            packed = packed << 1 | (row[bit / 8] >> (7 - bit % 8) & 1);
        return static_cast<float>(packed);
    }
};

cv::Mat1f read_channel(const TiffReader& reader, const Layout& layout, cv::Size size, int channel) {
    TIFF* tiff = reader.get();
    const bool tiled = TIFFIsTiled(tiff);
    const cv::Size block =
        tiled ? checked_size(reader.field<uint32_t>(TIFFTAG_TILEWIDTH), reader.field<uint32_t>(TIFFTAG_TILELENGTH))
              : checked_size(size.width, std::min<int64_t>(size.height, reader.field<uint32_t>(TIFFTAG_ROWSPERSTRIP)));
    const size_t stride = layout.planar ? 1 : layout.channels;
    const size_t row_bytes = (block.width * stride * layout.bits + 7) / 8;
    const auto plane = static_cast<uint16_t>(layout.planar ? channel : 0);
    cv::Mat1b buffer(block.height, static_cast<int>(row_bytes));
    cv::Mat1f samples(size);
    for (int top = 0; top < size.height; top += block.height) {
        for (int left = 0; left < size.width; left += block.width) {
            const cv::Rect area = cv::Rect({left, top}, block) & cv::Rect({}, size);
            const uint32_t index =
                tiled ? TIFFComputeTile(tiff, left, top, 0, plane) : TIFFComputeStrip(tiff, top, plane);
            if (reader.is_empty_block(index)) {
                samples(area) = NAN;
                continue;
            }
            const auto wanted = static_cast<tmsize_t>(row_bytes * area.height);
            const tmsize_t got = (tiled ? TIFFReadEncodedTile : TIFFReadEncodedStrip)(tiff, index, buffer.data, wanted);
            if (got < wanted) reader.fail();
            for (int y = 0; y < area.height; ++y) {
                for (int x = 0; x < area.width; ++x)
                    samples(top + y, left + x) = layout.sample(buffer[y], x * stride + channel - plane);
            }
        }
    }
    return samples;
}

/// Palettes, YCbCr and the like, which libtiff turns into 8-bit colour.
cv::Mat read_as_colour(const TiffReader& reader, cv::Size size) {
    cv::Mat rgba(size, CV_8UC4);
    const int as_stored = reader.field<uint16_t>(TIFFTAG_ORIENTATION, ORIENTATION_TOPLEFT);
    if (!TIFFReadRGBAImageOriented(reader.get(), size.width, size.height, rgba.ptr<uint32_t>(), as_stored, 1))
        reader.fail();
    cv::cvtColor(rgba, rgba, cv::COLOR_RGBA2BGR);
    return rgba;
}

void require_all_blocks(const TiffReader& reader, cv::Size size, const Layout& layout, size_t file_size) {
    TIFF* tiff = reader.get();
    const uint32_t blocks = TIFFIsTiled(tiff) ? TIFFNumberOfTiles(tiff) : TIFFNumberOfStrips(tiff);
    if (blocks > 0)
        require_bytes(TIFFGetStrileOffset(tiff, blocks - 1) + TIFFGetStrileByteCount(tiff, blocks - 1), file_size);
    constexpr uint64_t best_ratio = 32768;  // Zstandard's, on a blank picture
    bool compressed = reader.field<uint16_t>(TIFFTAG_COMPRESSION) != COMPRESSION_NONE;
    for (uint32_t block = 0; block < blocks && !compressed; ++block) compressed = reader.is_empty_block(block);
    require_bytes(static_cast<uint64_t>(size.area()) * layout.bits / 8 / (compressed ? best_ratio : 1), file_size);
}

void blank_no_data(cv::Mat1f samples, double no_data) {
    // The usual mark is the largest float, which is often printed with too few digits.
    const bool is_extreme = std::abs(no_data) > FLT_MAX * (1 - 1e-5);
    if (is_extreme)
        samples.setTo(NAN, no_data < 0 ? samples < -FLT_MAX * (1 - 1e-5) : samples > FLT_MAX * (1 - 1e-5));
    else
        samples.setTo(NAN, samples == static_cast<float>(no_data));
}

Raster decode_page(const TiffReader& reader, Purpose purpose) {
    const cv::Size size =
        checked_size(reader.field<uint32_t>(TIFFTAG_IMAGEWIDTH), reader.field<uint32_t>(TIFFTAG_IMAGELENGTH));
    const Layout layout(reader);
    const bool whole_bytes = layout.bits == 16 || layout.bits == 32 || layout.bits == 64 ||
                             (layout.bits == 8 && layout.format != SAMPLEFORMAT_IEEEFP);
    if (layout.bits < 1 || layout.channels < 1 || layout.channels > 8 ||
        (!whole_bytes && !layout.is_small_unsigned())) {
        throw FormatError(
            fmt::format("a TIFF of {} channels of {} bits is not supported; save it with 8, 16 or 32 bits",
                        layout.channels, layout.bits));
    }
    require_all_blocks(reader, size, layout, reader.size());

    Raster raster{.orientation = reader.field<uint16_t>(TIFFTAG_ORIENTATION, ORIENTATION_TOPLEFT),
                  .lossy = reader.field<uint16_t>(TIFFTAG_COMPRESSION) == COMPRESSION_JPEG};
    const int photometric = reader.field<uint16_t>(TIFFTAG_PHOTOMETRIC, PHOTOMETRIC_MINISBLACK);
    if (photometric > PHOTOMETRIC_RGB) {
        raster.samples = read_as_colour(reader, size);
        return raster;
    }
    std::vector<cv::Mat> planes;
    for (int channel = layout.channels >= 3 ? 2 : 0; channel >= 0; --channel)
        planes.push_back(read_channel(reader, layout, size, channel));
    cv::merge(planes, raster.samples);
    raster.bits = layout.format == SAMPLEFORMAT_IEEEFP ? 0 : std::min(layout.bits, 32);
    if (layout.format == SAMPLEFORMAT_INT) raster.white = layout.bits > 16 ? 0 : std::ldexp(1.0, layout.bits - 1) - 1;
    const std::optional<double> no_data = planes.size() == 1 ? reader.no_data() : std::nullopt;
    if (no_data) blank_no_data(raster.samples, *no_data);
    // One bit is a mask, whatever it is asked for as.
    if (photometric == PHOTOMETRIC_MINISWHITE && (purpose == Purpose::Texture || layout.bits == 1)) {
        const double black = raster.white > 0 ? raster.white : (raster.bits > 0 ? std::ldexp(1.0, raster.bits) - 1 : 1);
        raster.samples.convertTo(raster.samples, CV_32F, -1, black);
    }
    if (layout.is_small_unsigned() && !no_data) {
        cv::patchNaNs(raster.samples, 0);  // as GDAL fills an empty block
        raster.samples.convertTo(raster.samples, layout.bits > 8 ? CV_16U : CV_8U);
    }
    return raster;
}

class TiffStream : public FileStream {
public:
    TiffStream(const Path& path, Purpose purpose) : FileStream(path), purpose_(purpose) {
        const InputFile file(path);
        const TiffReader reader(file);
        bool more_promised = false;
        do {
            const bool minor = reader.field<uint32_t>(TIFFTAG_SUBFILETYPE) & (FILETYPE_REDUCEDIMAGE | FILETYPE_MASK);
            if (!minor || pages_.empty()) pages_.push_back(TIFFCurrentDirOffset(reader.get()));
            more_promised = !TIFFLastDirectory(reader.get());
        } while (more_promised && TIFFReadDirectory(reader.get()));
        if (more_promised && reader.has_complained()) pages_.push_back(lost_page);
        set_frame_count(pages_.size());
    }

private:
    static constexpr uint64_t lost_page = 0;

    Raster decode(int index) const override {
        if (pages_[index] == lost_page) throw FormatError("the file is damaged or truncated from this page on");
        const InputFile file(path());
        const TiffReader reader(file);
        if (index > 0 && !TIFFSetSubDirectory(reader.get(), pages_[index])) reader.fail();
        return decode_page(reader, purpose_);
    }

    Purpose purpose_;
    std::vector<uint64_t> pages_;
};

}  // namespace

bool is_tiff(Bytes bytes) {
    if (bytes.size() < 4 || bytes[0] != bytes[1] || (bytes[0] != 'I' && bytes[0] != 'M')) return false;
    const int version = bytes[0] == 'I' ? bytes[2] | bytes[3] << 8 : bytes[3] | bytes[2] << 8;
    return version == TIFF_VERSION_CLASSIC || version == TIFF_VERSION_BIG;
}

Raster decode_tiff(Bytes bytes, Purpose purpose) {
    return decode_page(TiffReader(bytes), purpose);
}

RasterStreamPtr open_tiff(const Path& path, Purpose purpose) {
    return std::make_shared<TiffStream>(path, purpose);
}

std::vector<uchar> encode_tiff(const cv::Mat& samples) {
    std::ostringstream stream;
    const std::unique_ptr<TIFF, void (*)(TIFF*)> tiff(TIFFStreamOpen("TIFF", static_cast<std::ostream*>(&stream)),
                                                      TIFFClose);
    CV_Assert(tiff && samples.channels() == 1);
    const std::pair<ttag_t, int> fields[] = {
        {TIFFTAG_IMAGEWIDTH, samples.cols},
        {TIFFTAG_IMAGELENGTH, samples.rows},
        {TIFFTAG_SAMPLESPERPIXEL, 1},
        {TIFFTAG_BITSPERSAMPLE, static_cast<int>(8 * samples.elemSize())},
        {TIFFTAG_PHOTOMETRIC, PHOTOMETRIC_MINISBLACK},
        {TIFFTAG_SAMPLEFORMAT, samples.depth() == CV_32F ? SAMPLEFORMAT_IEEEFP : SAMPLEFORMAT_UINT},
        {TIFFTAG_PLANARCONFIG, PLANARCONFIG_CONTIG},
        {TIFFTAG_ROWSPERSTRIP, 16}};
    for (const auto& [tag, value] : fields) TIFFSetField(tiff.get(), tag, value);
    for (int y = 0; y < samples.rows; ++y) {
        if (TIFFWriteScanline(tiff.get(), const_cast<uchar*>(samples.ptr(y)), y, 0) < 0) throw std::bad_alloc();
    }
    if (!TIFFFlush(tiff.get())) throw std::bad_alloc();
    const std::string_view bytes = stream.view();
    return {bytes.begin(), bytes.end()};
}

}  // namespace depthlens
