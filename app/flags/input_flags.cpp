#include "app/flags/input_flags.h"

#include <cmath>

#include "core/model/error.h"

namespace depthlens {

namespace {

DepthKind kind_from(const std::string& flag, const std::string& name) {
    if (const auto kind = depth_kind_named(name)) return *kind;
    throw InputError(flag + " is '" + name + "', but must be depth, disparity, level or relative");
}

}  // namespace

void InputFlags::declare(Flags& flags) {
    EncodingOverrides& overrides = spec_.overrides;
    flags.group("Input");
    flags.path("--texture", spec_.texture, "The colour image.");
    flags.path("--depth", spec_.depth, "Its depth map.");
    flags.text("--demo", "stereo|sensor|compressed|exact", "A generated scene, in place of files.",
               [this](const std::string& id) { spec_.demo = id; });
    flags.path("--truth", spec_.truth, "A ground-truth depth map.");
    flags.path("--region", spec_.region, "A mask in which white counts: for bpr, the boundary region.");
    flags.text("--depth-kind", "depth|disparity|level|relative", "What the depth's numbers are. Default: guessed.",
               [&overrides](const std::string& name) { overrides.kind = kind_from("--depth-kind", name); });
    flags.number("--depth-scale", overrides.scale, "The stored number for one metre or one pixel. Default: guessed.");
    flags.text("--truth-kind", "KIND", "The truth's kind, if it is not the depth's.",
               [this](const std::string& name) { spec_.truth_kind = kind_from("--truth-kind", name); });
    flags.number("--truth-scale", spec_.truth_scale, "The truth's scale, if it is not the depth's.");
    flags.text("--invalid", "N|none", "The stored number that marks a missing pixel.",
               [&overrides](const std::string& value) {
                   overrides.invalid =
                       value == "none" || value == "nan" ? std::nan("") : parse_numbers("--invalid", value, 1)[0];
               });
    flags.number("--near", near_, "The distance of the highest level.");
    flags.number("--far", far_, "The distance of level 0.");
    flags.text("--swap-bytes", "yes|no", "Swap the bytes of 16-bit depth. Default: only if it is noise otherwise.",
               [&overrides](const std::string& value) {
                   if (value != "yes" && value != "no")
                       throw InputError("--swap-bytes is '" + value + "', but must be yes or no");
                   overrides.swap_bytes = value == "yes";
               });
    flags.toggle("--flip", overrides.flip, "The depth is stored upside down.");
    flags.toggle("--stretch", spec_.stretch, "Stretch a depth map of another shape over the texture.");
    flags.group("Options");
}

InputSpec InputFlags::spec() const {
    if (near_.has_value() != far_.has_value()) throw InputError("--near and --far go together; give both");
    InputSpec spec = spec_;
    if (near_ && far_) spec.overrides.range = DepthRange{*near_, *far_};
    return spec;
}

}  // namespace depthlens
