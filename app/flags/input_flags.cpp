#include "app/flags/input_flags.h"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "core/base/text.h"
#include "core/pipeline/open_input.h"

namespace depthlens {
namespace {

DepthKind kind_from(const std::string& flag, const std::string& name) {
    if (const auto kind = depth_kind_named(name)) return *kind;
    throw InputError(flag + " is '" + name + "', but must be depth, disparity, level, relative or affine");
}

std::optional<int> whole_number(std::string_view text) {
    const std::optional<double> number = parse_number(text);
    return number >= 0.0 && number < 1e9 && *number == std::floor(*number) ? std::optional(static_cast<int>(*number))
                                                                           : std::nullopt;
}

FrameRange range_from(const std::string& text) {
    std::vector<std::optional<int>> parts;
    bool readable = !text.empty();
    for (size_t start = 0; start <= text.size();) {
        const size_t end = std::min(text.find(':', start), text.size());
        parts.push_back(whole_number(text.substr(start, end - start)));
        readable = readable && (parts.back() || start == end);
        start = end + 1;
    }
    if (!readable || parts.size() > 3)
        throw InputError("--frames is '" + text + "', but must be like 5, 10:20, 10: or 0:99:3");
    return {parts[0].value_or(0), parts.size() == 1 ? parts[0] : parts[1],
            parts.size() == 3 ? parts[2].value_or(1) : 1};
}

cv::Size size_from(const std::string& text) {
    const size_t cross = std::min(text.find_first_of("xX,"), text.size());
    const auto width = whole_number(text.substr(0, cross)),
               height = whole_number(text.substr(std::min(cross + 1, text.size())));
    if (!(width > 0 && height > 0)) throw InputError("--raw-size is '" + text + "', but must be like 1920x1080");
    return {*width, *height};
}

}  // namespace

InputFlags::InputFlags(int argc, const char* const* argv) {
    for (int i = 1; i < argc; ++i) {
        const std::string_view word = argv[i];
        if (word == "--project" && i + 1 < argc) project_path_ = argv[i + 1];
        if (word.starts_with("--project=")) project_path_ = word.substr(word.find('=') + 1);
    }
    if (!project_path_.empty()) project_ = read_project(project_path_);
}

void InputFlags::take_bare_project(const Path& path) {
    if (!project_path_.empty() || extension_of(path) != project_extension) return;
    try {
        project_ = read_project(path);
        project_path_ = path;
    } catch (const InputError&) {
        return;  // the window tries again, and can say what is wrong to someone who has no terminal
    }
}

void InputFlags::declare(Flags& flags) {
    InputSpec& spec = project_.input;
    flags.group("Input");
    flags.texts("--input", "PATH",
                "A folder or a file, in which texture, depth, truth, second view and camera are found by themselves.",
                [this](const std::string& path) { loose_paths_.emplace_back(path); });
    for (const InputRole& role : input_roles()) {
        flags.text(fmt::format("--{}", role.key), "PATH", fmt::format("{} 'none' leaves it out.", role.help),
                   [&spec, &role](const std::string& path) {
                       spec.*role.path = path == "none" ? "" : path;
                       if (role.path == &InputSpec::camera) spec.no_camera = path == "none";
                       spec.demo.clear();
                   });
        if (!role.has_streams) continue;
        flags.text(fmt::format("--{}-stream", role.key), "NAME",
                   fmt::format("The topic, track or array for --{}, in a file of several.", role.key),
                   [&spec, &role](const std::string& name) { spec.streams[std::string(role.key)] = name; });
    }
    flags.texts("--further-depth", "PATH",
                "Another depth map of the same view, to compare with the first. May be repeated.",
                [&spec](const std::string& path) { spec.further_depths.emplace_back(path); });
    flags.text("--demo", "stereo|sensor|compressed|exact|noisy|multiview|unregistered",
               "A generated scene, in place of files.", [&spec](const std::string& id) { spec.demo = id; });
    flags.text("--project", "PATH", "A saved project, whose input and options are used where no flag says otherwise.",
               [](const std::string&) {});
    flags.text("--frames", "FIRST:LAST:STEP", "Only these frames, counted from 0, with both ends included.",
               [&spec](const std::string& text) { spec.frames = range_from(text); });
    flags.text("--depth-lag", "N",
               "Pair each colour frame with the depth that comes N frames later, as align's lag_frames says.",
               [&spec](const std::string& text) {
                   spec.depth_lag =
                       depthlens::whole_number(parse_numbers("--depth-lag", text, 1)[0], 0, "--depth-lag", -1000, 1000);
               });
    flags.toggle("--stretch", spec.stretch, "Stretch a depth map of another shape over the texture.");
    declare_numbers(flags);
    declare_cameras(flags);
    flags.group("Options");
}

void InputFlags::declare_numbers(Flags& flags) {
    InputSpec& spec = project_.input;
    EncodingOverrides& overrides = spec.overrides;
    flags.group("What the depth's numbers mean (by default, guessed)");
    flags.text("--depth-kind", "depth|disparity|level|relative|affine",
               "Metres, pixels, MPEG levels, or inverse depth or depth of unknown scale and shift.",
               [&overrides](const std::string& name) { overrides.kind = kind_from("--depth-kind", name); });
    flags.number("--depth-scale", overrides.scale, "The stored number for one metre or one pixel.");
    flags.text("--truth-kind", "KIND", "The truth's kind, if it is not the depth's.",
               [&spec](const std::string& name) { spec.truth_kind = kind_from("--truth-kind", name); });
    flags.number("--truth-scale", spec.truth_scale, "The truth's scale, if it is not the depth's.");
    flags.text("--invalid", "N|none", "The stored number that marks a missing pixel.",
               [&overrides](const std::string& value) {
                   overrides.invalid =
                       value == "none" || value == "nan" ? std::nan("") : parse_numbers("--invalid", value, 1)[0];
               });
    flags.number("--near", near_, "The distance of the highest level.");
    flags.number("--far", far_, "The distance of level 0.");
    flags.toggle("--world-origin", spec.range_from_world_origin,
                 "Near and far count from the world's origin, as with VSRS's DepthType 1.");
    const auto yes_or_no = [&flags](const std::string& flag, std::optional<bool>& answer, const std::string& help) {
        flags.text(flag, "yes|no", help, [flag, &answer](const std::string& value) {
            if (value != "yes" && value != "no") throw InputError(flag + " is '" + value + "', but must be yes or no");
            answer = value == "yes";
        });
    };
    yes_or_no("--swap-bytes", overrides.swap_bytes, "Swap the bytes of 16-bit depth.");
    yes_or_no("--along-ray", overrides.along_ray, "Distances count from the camera's centre, and not along its axis.");
    flags.toggle("--flip", flip_, "The depth is stored upside down.");
    flags.toggle("--no-flip", no_flip_, "Never take a PFM's rows from the top.");
    flags.text("--raw-size", "WxH", "The size of a file without a header.",
               [&spec](const std::string& text) { spec.raw.size = size_from(text); });
    flags.text("--pixel-format", "NAME", "A raw depth file's samples, such as gray16le, yuv420p or yuv420p10le.",
               [&spec](const std::string& name) { spec.raw.pixel_format = name; });
    flags.text("--texture-pixel-format", "NAME", "The same for a raw texture.",
               [&spec](const std::string& name) { spec.texture_pixel_format = name; });
}

void InputFlags::declare_cameras(Flags& flags) {
    InputSpec& spec = project_.input;
    flags.group("Cameras");
    flags.text("--camera-name", "NAME", "Which camera of the file.",
               [&spec](const std::string& name) { spec.camera_name = name; });
    flags.text("--other-camera-name", "NAME", "Which camera of the file is the second view's.",
               [&spec](const std::string& name) { spec.other_camera_name = name; });
    flags.text("--intrinsics", "FX,FY,CX,CY", "The focal lengths and the centre, in pixels.",
               [&spec](const std::string& text) {
                   spec.intrinsics = cv::Vec4d(parse_numbers("--intrinsics", text, 4).data());
               });
    flags.text("--depth-intrinsics", "FX,FY,CX,CY",
               "The depth camera's, where it is not the colour camera. The depth is then registered to the colour.",
               [&spec](const std::string& text) {
                   spec.depth_intrinsics = cv::Vec4d(parse_numbers("--depth-intrinsics", text, 4).data());
               });
    flags.text("--depth-pose", "R11,R12,R13,TX,...,TZ", "Colour-from-depth, as the three rows of [R t], in metres.",
               [&spec](const std::string& text) {
                   spec.colour_from_depth = cv::Matx34d(parse_numbers("--depth-pose", text, 12).data());
               });
    flags.number("--third-position", spec.third_position,
                 "The same as --other-position, for the third view. Default: -1.");
    flags.number("--other-position", spec.other_position,
                 "The second camera is this many baselines to the right, and sees a point at x - B * disparity. "
                 "Default: as calibrated, else 1.");
}

InputSpec InputFlags::spec() const {
    if (near_.has_value() != far_.has_value()) throw InputError("--near and --far go together; give both");
    InputSpec spec = project_.input;
    if (near_ && far_) spec.overrides.range = DepthRange{*near_, *far_};
    if (flip_ || no_flip_) spec.overrides.flip = !no_flip_;
    if (!loose_paths_.empty()) spec.demo.clear();
    return spec;
}

std::vector<DeclaredFlag> declared_input_flags() {
    InputFlags input(0, nullptr);
    Flags flags("", "");
    input.declare(flags);
    return flags.declared();
}

InputSpec with_input_flags(const std::vector<std::string>& words, const InputSpec& start) {
    std::vector<const char*> arguments{""};
    for (const std::string& word : words) arguments.push_back(word.c_str());
    const auto count = static_cast<int>(arguments.size());
    InputFlags input(count, arguments.data());
    if (input.project_path().empty()) input.project().input = start;
    Flags flags("", "");
    input.declare(flags);
    flags.parse(count, arguments.data());
    return input.loose_paths().empty() ? input.spec() : discover(input.loose_paths(), input.spec());
}

}  // namespace depthlens
