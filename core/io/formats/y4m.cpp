#include "core/io/formats/y4m.h"

#include <fmt/format.h>

#include <array>
#include <charconv>
#include <sstream>

#include "core/io/formats/file_stream.h"
#include "core/io/formats/pixel_format.h"

namespace depthlens {
namespace {

constexpr std::string_view bare_marker = "FRAME\n";

/// With its line end; empty if none comes soon.
std::string line_at(const InputFile& file, uint64_t offset) {
    std::array<uchar, 1024> bytes{};
    const std::string_view text = as_text({bytes.data(), file.read(offset, bytes)});
    return std::string(text.substr(0, text.find('\n') + 1));
}

int64_t leading_number(std::string_view text) {
    int64_t number = 0;
    std::from_chars(text.data(), text.data() + text.size(), number);
    return number;
}

PixelFormat format_named(const std::string& name) {
    // These differ only in where the chroma samples sit.
    if (name == "420jpeg" || name == "420mpeg2" || name == "420paldv") return {Sampling::Yuv420};
    if (const auto format = parse_pixel_format(name)) return *format;
    throw FormatError(
        fmt::format("the Y4M colour space '{:.20}' is not supported; convert it to 420, 422, 444 or mono", name));
}

class Y4mStream : public FileStream {
public:
    Y4mStream(const Path& path, Purpose purpose) : FileStream(path), purpose_(purpose) {
        const InputFile file(path);
        const std::string header = line_at(file, 0);
        if (header.empty()) throw FormatError("the Y4M header is damaged or truncated; copy or export it again");
        parse(header);
        const uint64_t frame = format_.frame_bytes(size_);
        const uint64_t data = file.size() - header.size();
        const uint64_t step = bare_marker.size() + frame;
        require_bytes(step, data);

        // A marker may carry parameters. Unless the length shows that none does, each has to be visited.
        const bool regular = data % step == 0 && line_at(file, file.size() - step) == bare_marker;
        for (uint64_t offset = header.size(); offset < file.size() && offsets_.size() <= max_frames;) {
            offsets_.push_back(offset);
            const std::string marker = regular ? "" : line_at(file, offset);
            offset += marker.starts_with("FRAME") ? marker.size() + frame : step;
        }
        set_frame_count(offsets_.size());
    }

    std::optional<double> frames_per_second() const override { return rate_; }

private:
    void parse(const std::string& header) {
        int64_t width = 0, height = 0;
        std::istringstream fields(header);
        for (std::string field; fields >> field;) {
            const std::string value = field.substr(1);
            if (field[0] == 'W') width = leading_number(value);
            if (field[0] == 'H') height = leading_number(value);
            if (field[0] == 'C') format_ = format_named(value);
            if (field == "XCOLORRANGE=FULL") full_range_ = true;
            if (field[0] == 'F') {
                const int64_t frames = leading_number(value);
                const int64_t seconds = leading_number(value.substr(value.find(':') + 1));
                if (frames > 0 && seconds > 0) rate_ = static_cast<double>(frames) / static_cast<double>(seconds);
            }
        }
        size_ = checked_size(width, height);
    }

    Raster decode(int index) const override {
        const InputFile file(path());
        const std::string marker = line_at(file, offsets_[index]);
        if (!marker.starts_with("FRAME")) throw FormatError("the frame's marker is damaged or truncated");
        return read_raw_frame(file, offsets_[index] + marker.size(), size_, format_, purpose_, full_range_);
    }

    Purpose purpose_;
    cv::Size size_;
    PixelFormat format_{Sampling::Yuv420};
    bool full_range_ = false;
    std::optional<double> rate_;
    std::vector<uint64_t> offsets_;
};

}  // namespace

bool is_y4m(Bytes start) {
    return as_text(start).starts_with("YUV4MPEG2");
}

RasterStreamPtr open_y4m(const Path& path, Purpose purpose) {
    return std::make_shared<Y4mStream>(path, purpose);
}

}  // namespace depthlens
