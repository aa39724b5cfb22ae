#include "core/io/cameras/readers.h"

#include "core/base/text.h"
#include "core/io/cameras/parts.h"

namespace depthlens::cameras {
namespace {

/// Rows of a name and a value, also as a spreadsheet saves them.
Fields rows_of(const Source& source) {
    Fields fields(source.path);
    for (Field& line : content_lines(source.path, source.text)) {
        std::erase(line.text, '"');
        line.text.erase(0, line.text.find_first_not_of(",;\t|"));
        const size_t end = line.text.find_first_of(",;\t|");
        if (end == std::string::npos) continue;
        const char separator = line.text[end];
        std::string value = line.text.substr(end + 1);
        value.erase(value.find_last_not_of(std::string{separator, ' '}) + 1);
        // Further columns are dropped, unless the next could be the decimals of this one.
        const size_t next = value.find(separator);
        if (next != std::string::npos &&
            (separator != ',' || value.find('.') < next || value.find_first_of("0123456789", next) != next + 1))
            value.erase(next);
        // The camera writes six decimals. A comma before three digits could group thousands, and is refused later.
        const size_t comma = value.find(',');
        if (separator != ',' && comma != std::string::npos && value.size() - comma != 4) value[comma] = '.';
        fields.add(line.line, std::string(trimmed(line.text.substr(0, end))), trimmed(value));
    }
    return fields;
}

}  // namespace

Reading read_realsense(const Source& source) {
    const Fields fields = rows_of(source);
    if (!fields.has("PPx") && !fields.has("Resolution x")) return std::nullopt;
    CameraRecord record{pinhole(fields["Fx"], fields["Fx"].number(), fields["Fy"].number(), fields["PPx"].number(),
                                fields["PPy"].number())};
    record.camera.size = size_of(fields["Resolution x"], fields["Resolution y"]);
    if (fields.has("Format") && to_lower(fields["Format"].text) == "z16") {
        record.kind = DepthKind::Depth;
        record.bits = 16;
        record.invalid = 0;
    }
    return CameraFile{"RealSense metadata", {record}};
}

}  // namespace depthlens::cameras
