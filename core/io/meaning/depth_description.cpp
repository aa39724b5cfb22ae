#include "core/io/meaning/depth_description.h"

#include <algorithm>
#include <cmath>

#include <fmt/format.h>

#include "core/base/error.h"
#include "core/io/formats/png_text.h"
#include "core/io/text/versioned_json.h"

namespace depthlens {
namespace {

constexpr JsonFormat description_format{"DepthLens depth", 1};
constexpr std::array<std::string_view, 3> bit_order_names{"plain", "rotated by three", "red green blue"};

double finite_number(const Json& json) {
    const auto number = json.get<double>();
    if (!(std::abs(number) < 1e15)) throw InputError("it is damaged: a number is out of range");
    return number;
}

double positive_number(const Json& json) {
    if (finite_number(json) < 1e-12) throw InputError("it is damaged: a scale, a size or a distance is not positive");
    return json.get<double>();
}

int small_number(const Json& json, int most) {
    return static_cast<int>(std::clamp<double>(finite_number(json), 0, most));
}

template <size_t Count>
size_t place_among(const std::array<std::string_view, Count>& names, const Json& json) {
    const auto found = std::ranges::find(names, json.get<std::string>());
    if (found == names.end())
        throw InputError(fmt::format("it says '{:.40}', which this release does not know", json.get<std::string>()));
    return found - names.begin();
}

void put_encoding(Json& json, const DepthEncoding& encoding) {
    json["kind"] = name_of(encoding.kind);
    json["scale"] = json_number(encoding.scale);
    json["bits"] = encoding.bits;
    json["invalid"] = json_number(encoding.invalid.value_or(NAN));
    if (encoding.range) json["near"] = encoding.range->z_near;
    if (encoding.range && std::isfinite(encoding.range->z_far)) json["far"] = encoding.range->z_far;
    if (const Packing& packing = encoding.packing; packing != Packing()) {
        json["packing"] = {{"gain", packing.gain},
                           {"offset", packing.offset},
                           {"order", bit_order_names[static_cast<size_t>(packing.order)]}};
    }
}

DepthEncoding encoding_in(const Json& json) {
    DepthEncoding encoding{static_cast<DepthKind>(place_among(depth_kind_names, json.at("kind"))),
                           positive_number(json.at("scale")), small_number(json.at("bits"), 32)};
    if (!json.at("invalid").is_null()) encoding.invalid = finite_number(json["invalid"]);
    if (json.contains("near")) {
        encoding.range = {positive_number(json["near"]),
                          json.contains("far") ? positive_number(json["far"]) : INFINITY};
        if (encoding.range->z_far <= encoding.range->z_near) throw InputError("it is damaged: far is not beyond near");
    }
    if (json.contains("packing")) {
        const Json& packing = json["packing"];
        encoding.packing = {std::copysign(1.0, finite_number(packing.at("gain"))), finite_number(packing.at("offset")),
                            static_cast<BitOrder>(place_among(bit_order_names, packing.at("order")))};
    }
    return encoding;
}

void put_camera(Json& json, const Camera& camera) {
    json["width"] = camera.size.width;
    json["height"] = camera.size.height;
    json["intrinsic_matrix"] = {camera.fx, 0, 0, camera.skew, camera.fy, 0, camera.cx, camera.cy, 1};
    if (camera.is_distorted()) json["distortion"] = camera.distortion;
    if (camera.baseline) json["baseline"] = *camera.baseline;
    if (camera.baseline) json["disparity_offset"] = camera.disparity_offset;
    json["in_metres"] = camera.in_metres;
}

Camera camera_in(const Json& json) {
    const Json& k = json["intrinsic_matrix"];
    Camera camera{.size = {small_number(json.at("width"), 1 << 15), small_number(json.at("height"), 1 << 15)},
                  .fx = positive_number(k.at(0)),
                  .fy = positive_number(k.at(4)),
                  .cx = finite_number(k.at(6)),
                  .cy = finite_number(k.at(7)),
                  .in_metres = json.value("in_metres", false),
                  .skew = finite_number(k.at(3))};
    for (const Json& coefficient : json.value("distortion", Json::array()))
        camera.distortion.push_back(finite_number(coefficient));
    if (json.contains("baseline")) camera.baseline = positive_number(json["baseline"]);
    camera.disparity_offset = finite_number(json.value("disparity_offset", Json(0)));
    return camera;
}

DepthDescription::Entry entry_in(const Json& json) {
    DepthDescription::Entry entry{json.value("file", ""), static_cast<int64_t>(finite_number(json.at("number")))};
    if (json.contains("seconds")) entry.seconds = finite_number(json["seconds"]);
    if (json.contains("intrinsic_matrix")) entry.camera = camera_in(json);
    if (json.contains("camera_from_world")) {
        entry.pose.emplace();
        for (int i = 0; i < 12; ++i) entry.pose->val[i] = finite_number(json["camera_from_world"].at(i));
    }
    return entry;
}

DepthDescription parse_description(const Path& path, const std::string& text) {
    DepthDescription description;
    try {
        read_versioned(text, description_format, [&](const Json& json) {
            description.encoding = encoding_in(json);
            if (json.contains("intrinsic_matrix")) description.camera = camera_in(json);
            if (json.contains("bytes")) description.bytes = static_cast<uint64_t>(positive_number(json["bytes"]));
            for (const Json& item : json.value("frames", Json::array())) description.frames.push_back(entry_in(item));
        });
    } catch (const InputError& error) {
        throw InputError(path, error.what());
    }
    return description;
}

bool speaks_of(const DepthDescription& description, const Path& path, const Path& file) {
    std::error_code absent;
    if (description.bytes)
        return path.filename().native().starts_with(file.filename().native()) &&
               description.bytes == std::filesystem::file_size(file, absent);
    return std::ranges::count(description.frames, file.filename().string(), &DepthDescription::Entry::file) > 0;
}

}  // namespace

KnownEncoding DepthDescription::known() const {
    return {.kind = encoding.kind,
            .scale = encoding.scale,
            .invalid = encoding.invalid.value_or(NAN),
            .range = encoding.range,
            .bits = encoding.bits > 8 ? std::optional(encoding.bits) : std::nullopt,
            .reason = "as DepthLens wrote it",
            .packing = encoding.packing,
            .along_ray = false,
            .flip = false,
            .scale_holds_for_floats = true};
}

Path description_path(const Path& folder, std::string_view prefix, bool is_beside) {
    const std::string name =
        prefix.empty() ? std::string(description_ending) : fmt::format("{}.{}", prefix, description_ending);
    if (!is_beside) return folder / name;
    return (std::filesystem::absolute(folder / ".").lexically_normal().parent_path() += ".") += name;
}

std::string text_of(const DepthDescription& description) {
    Json json = versioned(description_format);
    put_encoding(json, description.encoding);
    if (description.camera) put_camera(json, *description.camera);
    if (description.bytes) json["bytes"] = *description.bytes;
    for (const DepthDescription::Entry& entry : description.frames) {
        Json& item = json["frames"].emplace_back(Json{{"number", entry.number}});
        if (!entry.file.empty()) item["file"] = entry.file;
        if (entry.seconds) item["seconds"] = *entry.seconds;
        if (entry.camera) put_camera(item, *entry.camera);
        if (entry.pose) item["camera_from_world"] = entry.pose->val;
    }
    return json.dump(1, ' ', false, Json::error_handler_t::replace) + '\n';
}

std::optional<std::pair<DepthDescription, Path>> description_of(const Path& file) {
    const std::string name = file.filename().string();
    // A PNG without a description of its own has been replaced by another program.
    const std::optional<std::string> inside =
        extension_of(file) == ".png" ? first_png_text(file, description_keyword) : std::nullopt;
    if (!inside && extension_of(file) == ".png") return std::nullopt;
    // A video's whole name, a pattern that ends at any of the digits, or a folder.
    for (size_t length = name.size() + 1; length-- > 0;) {
        if (length > 0 && length < name.size() && (name[length] < '0' || name[length] > '9')) continue;
        for (const bool is_beside : {false, true}) {
            const Path path = description_path(file.parent_path(), name.substr(0, length), is_beside);
            if (std::error_code absent; !std::filesystem::is_regular_file(path, absent)) continue;
            DepthDescription description = parse_description(path, read_text(path));
            if (!speaks_of(description, path, file)) continue;
            // The file may have been exported again, alone.
            if (inside && parse_description(file, *inside).encoding.scale != description.encoding.scale) continue;
            return std::pair(std::move(description), path);
        }
    }
    return inside ? std::optional(std::pair(parse_description(file, *inside), file)) : std::nullopt;
}

}  // namespace depthlens
