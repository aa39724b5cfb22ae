#include <fmt/format.h>

#include <cmath>

#include "core/io/text/versioned_json.h"
#include "core/pipeline/catalogue.h"
#include "core/pipeline/project.h"

// Names in this file are the format. They stay as they are, whatever the code comes to call things.

namespace depthlens {
namespace {

using Names = std::span<const std::string_view>;

constexpr JsonFormat project_format{"DepthLens project", project_version};

constexpr std::string_view cloud_colour_names[] = {"texture", "depth", "error", "bad-pixels"};

/// One description of the format serves both directions: each call writes a value, or reads it if it is there.
class Archive {
public:
    Archive(Json& json, bool reading, const Path& folder) : json_(json), reading_(reading), folder_(folder) {
        if (!reading && json_.is_null()) json_ = Json::object();
        if (!json_.is_object()) throw InputError("it is damaged: a part that should be an object is not");
    }

    template <class T>
    void value(std::string_view key, T& value) {
        if (!reading_) {
            json_[std::string(key)] = value;
        } else if (const Json* found = find(key)) {
            if constexpr (std::is_arithmetic_v<T> && !std::is_same_v<T, bool>) {
                if (!(std::abs(found->get<double>()) < (std::is_integral_v<T> ? 1e9 : 1e300))) throw out_of_range(key);
            }
            value = found->get<T>();
        }
    }

    template <class T>
    void value(std::string_view key, std::optional<T>& optional) {
        if (start_optional(key, optional)) value(key, *optional);
    }

    /// A batch's mark is a checksum of a project's text, so what came later is written only if it was changed.
    void later_switch(std::string_view key, bool& on, bool when_absent) {
        if (reading_) on = when_absent;
        if (reading_ || on != when_absent) value(key, on);
    }

    /// A vector or a matrix, by rows.
    template <class Matrix>
    void numbers(std::string_view key, std::optional<Matrix>& matrix) {
        if (!start_optional(key, matrix)) return;
        std::vector<double> list(std::begin(matrix->val), std::end(matrix->val));
        value(key, list);
        if (list.size() != std::size(matrix->val)) throw out_of_range(key);
        std::ranges::copy(list, matrix->val);
    }

    void bounded(std::string_view key, double& number, double low, double high) {
        value(key, number);
        if (reading_ && !(number >= low && number <= high)) throw out_of_range(key);
    }

    template <class Enum>
    void choice(std::string_view key, Enum& chosen, Names names) {
        std::string name(names[static_cast<size_t>(chosen)]);
        value(key, name);
        const auto found = std::ranges::find(names, name);
        if (found == names.end())
            throw InputError(fmt::format("its {} is '{}', which this release does not know", key, name));
        chosen = static_cast<Enum>(found - names.begin());
    }

    void path(std::string_view key, Path& path) {
        if (!reading_ && path.empty()) return;
        std::string text;
        if (!reading_) {
            const Path whole = std::filesystem::absolute(path).lexically_normal();
            std::error_code ignored;
            const Path real = std::filesystem::weakly_canonical(whole.parent_path(), ignored) / whole.filename();
            text = (folder_.empty() ? whole : real.lexically_proximate(folder_)).generic_string();
        }
        value(key, text);
        if (reading_ && !text.empty()) path = (folder_ / text).lexically_normal();
    }

    /// Every scalar is written, so that a later change of a default does not change the project.
    void options(std::string_view key, OptionValues& values) {
        object(key, [&](Archive& inner) {
            if (!reading_) {
                for (const OptionInfo& info : values.infos()) {
                    if (!info.is_scalar()) continue;
                    inner.json_[std::string(info.key)] =
                        info.is_choice() ? Json(values.text(info.key)) : Json(values.get(info.key));
                }
                return;
            }
            for (const auto& [name, item] : inner.json_.items()) {
                if (!values.has(name) || !std::holds_alternative<double>(values.value(name)))
                    throw InputError(fmt::format("it sets the option '{}', which this release does not know", name));
                values.parse(name, option_text(item));
            }
            values.validate();
        });
    }

    template <class Describe>
    void object(std::string_view key, Describe describe) {
        if (reading_ && !find(key)) return;
        Archive inner(json_[std::string(key)], reading_, folder_);
        describe(inner);
    }

    /// `resize` gets the number of items that were read.
    template <class Resize, class Describe>
    void list(std::string_view key, size_t count, Resize resize, Describe describe) {
        if (reading_ && !find(key)) return;
        Json& items = json_[std::string(key)];
        if (!reading_) items = Json::array();
        if (!items.is_array()) throw out_of_range(key);
        if (reading_) count = resize(items.size());
        for (size_t i = 0; i < count; ++i) {
            Archive inner(items[i], reading_, folder_);
            describe(inner, i);
        }
    }

    /// Whether there is a value to write or to read; in reading, it makes room for it.
    template <class T>
    bool start_optional(std::string_view key, std::optional<T>& optional, T blank = {}) {
        if (reading_ && find(key)) optional = std::move(blank);
        return optional.has_value();
    }

    bool reading() const { return reading_; }

private:
    const Json* find(std::string_view key) const {
        const auto found = json_.find(std::string(key));
        return found == json_.end() || found->is_null() ? nullptr : &*found;
    }

    static InputError out_of_range(std::string_view key) {
        return InputError(fmt::format("it is damaged: its {} is out of range", key));
    }

    Json& json_;
    bool reading_;
    const Path& folder_;
};

void describe_encoding(Archive& a, EncodingOverrides& overrides) {
    if (a.start_optional("kind", overrides.kind)) a.choice("kind", *overrides.kind, depth_kind_names);
    a.value("scale", overrides.scale);
    bool nothing_invalid = overrides.invalid && std::isnan(*overrides.invalid);
    if (a.reading() || nothing_invalid) a.value("nothing-invalid", nothing_invalid);
    if (nothing_invalid) overrides.invalid = NAN;
    if (!nothing_invalid) a.value("invalid", overrides.invalid);
    if (a.start_optional("near", overrides.range)) {
        a.value("near", overrides.range->z_near);
        a.value("far", overrides.range->z_far);
    }
    a.value("swap-bytes", overrides.swap_bytes);
    // A "flip" that is false leaves it to the guess.
    bool flip = overrides.flip == true, no_flip = overrides.flip == false;
    a.value("flip", flip);
    if (a.reading() || no_flip) a.value("no-flip", no_flip);
    overrides.flip = flip || no_flip ? std::optional(flip) : std::nullopt;
    a.value("along-ray", overrides.along_ray);
}

void describe_input(Archive& a, InputSpec& input) {
    if (a.reading() || !input.demo.empty()) a.value("demo", input.demo);
    for (const InputRole& role : input_roles()) a.path(role.key, input.*role.path);
    const auto resize = [&](size_t count) {
        input.further_depths.resize(count);
        return count;
    };
    if (a.reading() || !input.further_depths.empty())
        a.list("further-depths", input.further_depths.size(), resize,
               [&](Archive& inner, size_t i) { inner.path("path", input.further_depths[i]); });
    if (a.reading() || !input.streams.empty()) a.value("streams", input.streams);
    a.object("encoding", [&](Archive& inner) { describe_encoding(inner, input.overrides); });
    if (a.start_optional("truth-kind", input.truth_kind)) a.choice("truth-kind", *input.truth_kind, depth_kind_names);
    a.value("truth-scale", input.truth_scale);
    a.object("raw", [&](Archive& raw) {
        raw.value("width", input.raw.size.width);
        raw.value("height", input.raw.size.height);
        raw.value("pixel-format", input.raw.pixel_format);
        raw.value("texture-pixel-format", input.texture_pixel_format);
    });
    a.value("camera-name", input.camera_name);
    a.value("other-camera-name", input.other_camera_name);
    a.value("no-camera", input.no_camera);
    if (a.start_optional("intrinsics", input.intrinsics)) {
        a.object("intrinsics", [&](Archive& inner) {
            int index = 0;
            for (const char* key : {"fx", "fy", "cx", "cy"}) inner.value(key, (*input.intrinsics)[index++]);
        });
    }
    a.numbers("depth-intrinsics", input.depth_intrinsics);
    a.numbers("depth-pose", input.colour_from_depth);
    if (a.reading() || input.depth_lag != 0) a.value("depth-lag", input.depth_lag);
    a.value("other-position", input.other_position);
    a.value("third-position", input.third_position);
    a.value("world-origin", input.range_from_world_origin);
    a.value("stretch", input.stretch);
    a.object("frames", [&](Archive& frames) {
        frames.value("first", input.frames.first);
        frames.value("last", input.frames.last);
        frames.value("step", input.frames.step);
    });
}

void describe_step(Archive& a, Step& step) {
    std::string method(step.method ? step.method->id : "");
    a.value("id", step.id);
    a.value("name", step.name);
    a.value("method", method);
    a.value("input", step.input);
    if (a.reading()) {
        step.method = &method_named(method);
        step.options = step.method->defaults;
    }
    a.options("options", step.options);
    for (const OptionInfo& info : step.options.infos()) {
        OptionValue value = step.options.value(info.key);
        if (auto* file = std::get_if<OptionFile>(&value)) a.path(info.key == "model" ? "file" : info.key, file->path);
        if (auto* list = std::get_if<std::vector<double>>(&value)) a.value(info.key, *list);
        step.options.set(info.key, value);
    }
    if (a.start_optional("pinned", step.pinned_detection, bpr_option_table().values()))
        a.options("pinned", *step.pinned_detection);
}

void describe_recipe(Archive& a, Recipe& recipe) {
    std::vector<std::string_view> ids;
    for (const Method* detector : detectors()) ids.push_back(detector->id);
    auto drawn = static_cast<size_t>(std::ranges::find(ids, recipe.detector->id) - ids.begin());
    a.choice("detector", drawn, ids);
    recipe.detector = detectors()[drawn];
    for (const Method* detector : detectors()) a.options(detector->id, recipe.detector_settings.at(detector));
    const auto resize = [&](size_t count) {
        recipe.steps.resize(count);
        return count;
    };
    a.list("results", recipe.steps.size(), resize,
           [&](Archive& inner, size_t i) { describe_step(inner, recipe.steps[i]); });
}

void describe_cameras(Archive& a, Layout& layout) {
    constexpr double far_away = 1e6;
    a.object("2d", [&](Archive& inner) {
        inner.value("fit", layout.framing.fit);
        inner.bounded("zoom", layout.framing.zoom, 1e-4, 1e3);
        inner.bounded("x", layout.framing.centre.x, -far_away, far_away);
        inner.bounded("y", layout.framing.centre.y, -far_away, far_away);
    });
    a.object("3d", [&](Archive& inner) {
        inner.bounded("yaw", layout.orbit.yaw, -360, 360);
        inner.bounded("pitch", layout.orbit.pitch, -90, 90);
        inner.bounded("range", layout.orbit.range, 1e-3, 1e3);
        int axis = 0;
        for (const char* key : {"x", "y", "z"}) inner.bounded(key, layout.orbit.shift[axis++], -far_away, far_away);
        Orbit fitted = layout.orbit;
        fitted.fit = true;
        inner.later_switch("fit", layout.orbit.fit, fitted == default_orbit);
        inner.later_switch("shading", layout.cloud_aids.shading, true);
        inner.later_switch("guides", layout.cloud_aids.guides, true);
        inner.options("options", layout.cloud_options);
    });
}

void describe_layout(Archive& a, Layout& layout) {
    a.value("pane-count", layout.pane_count);
    if (layout.pane_count != 1 && layout.pane_count != 2 && layout.pane_count != 4)
        throw InputError("it is damaged: its pane-count is not 1, 2 or 4");
    const auto resize = [](size_t count) { return std::min<size_t>(count, max_panes); };
    a.list("panes", max_panes, resize, [&](Archive& inner, size_t i) {
        inner.value("layer", layout.panes[i].layer);
        inner.value("overlays", layout.panes[i].overlays);
        inner.value("3d", layout.panes[i].three_d);
        inner.choice("3d-colour", layout.panes[i].cloud_colour, cloud_colour_names);
        if (a.reading() || layout.panes[i].look != DepthLook::Colours)
            inner.choice("look", layout.panes[i].look, depth_look_names);
    });
    a.value("active-pane", layout.active_pane);
    layout.active_pane = std::clamp(layout.active_pane, 0, layout.pane_count - 1);
    a.choice("compare", layout.compare_mode, compare_mode_names);
    a.value("inspected", layout.inspected);
    a.choice("depth-colours", layout.depth_colours, colour_map_names);
    a.value("colour-blind-safe", layout.overlays.colour_blind_safe);
    a.object("overlays", [&](Archive& overlays) {
        for (size_t i = 0; i < overlay_count; ++i) {
            const auto overlay = static_cast<Overlay>(i);
            // As for `later_switch`.
            if (!a.reading() && overlay == Overlay::Origin && layout.overlays[overlay] == OverlayStyle()[overlay])
                continue;
            overlays.object(info_of(overlay).key, [&](Archive& inner) {
                inner.value("shown", layout.overlays.settings[i].shown);
                inner.bounded("opacity", layout.overlays.settings[i].opacity, 0, 1);
            });
        }
    });
    describe_cameras(a, layout);
    if (a.start_optional("line", layout.line)) {
        a.object("line", [&](Archive& inner) {
            inner.value("x0", layout.line->from.x);
            inner.value("y0", layout.line->from.y);
            inner.value("x1", layout.line->to.x);
            inner.value("y1", layout.line->to.y);
        });
    }
    a.object("rectangle", [&](Archive& inner) {
        inner.value("x", layout.rectangle.x);
        inner.value("y", layout.rectangle.y);
        inner.value("width", layout.rectangle.width);
        inner.value("height", layout.rectangle.height);
    });
}

void describe_project(Archive a, Project& project) {
    a.object("input", [&](Archive& inner) { describe_input(inner, project.input); });
    a.value("frame", project.frame);
    describe_recipe(a, project.recipe);
    a.object("view", [&](Archive& inner) { describe_layout(inner, project.layout); });
}

void check_steps(const Project& project) {
    std::vector<LayerId> known{texture_layer, depth_layer, truth_layer, other_texture_layer, other_depth_layer};
    for (size_t i = 0; i < project.input.further_depths.size(); ++i) known.push_back(further_depth_layer(i));
    for (const Step& step : project.recipe.steps) {
        const auto is_known = [&](const LayerId& id) { return std::ranges::find(known, id) != known.end(); };
        if (step.id.empty() || step.id.find('/') != std::string::npos || is_known(step.id) || !is_known(step.input)) {
            throw InputError(fmt::format(
                "it is damaged: the result '{}' needs an id of its own, and an input that comes before it", step.id));
        }
        known.push_back(step.id);
    }
}

}  // namespace

std::string project_to_json(const Project& project, const Path& folder) {
    Json json = versioned(project_format);
    Project copy = project;
    describe_project({json, false, folder}, copy);
    try {
        return json.dump(2) + "\n";
    } catch (const Json::type_error&) {
        throw InputError(project.input.main_path(),
                         "a project cannot keep a name that is not UTF-8; rename the file or its folder");
    }
}

Project project_from_json(const std::string& text, const Path& folder) {
    Project project;
    read_versioned(text, project_format, [&](Json& json) { describe_project({json, true, folder}, project); });
    check_steps(project);
    return project;
}

}  // namespace depthlens
