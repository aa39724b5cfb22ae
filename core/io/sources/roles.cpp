#include "core/io/sources/roles.h"

#include <fmt/format.h>

#include <algorithm>
#include <set>

#include "core/io/sources/confidence_track.h"

namespace depthlens {
namespace {

/// Whether its name only adds to the other's, as images_2 and raw_images do to images, or depth_filled.png to
/// depth.png.
bool is_variant_of(const Candidate& variant, const Candidate& plain) {
    const auto parts = [](const Candidate& one) {
        const Path& first = one.family.files[0].path;
        return std::pair(first.parent_path().native(), one.family.pattern.stem().native());
    };
    const auto extends = [](const std::string& longer, const std::string& name) {
        return longer.starts_with(name + "_") || longer.starts_with(name + "-");
    };
    const auto [folder, name] = parts(variant);
    const auto [plain_folder, plain_name] = parts(plain);
    const bool has_prefixed_folder =
        Path(folder).filename().native().ends_with("_" + Path(plain_folder).filename().native());
    return extends(folder, plain_folder) || has_prefixed_folder ||
           (folder == plain_folder && extends(name, plain_name));
}

class RoleAssignment {
public:
    RoleAssignment(std::vector<Candidate> candidates, InputSpec& spec)
        : candidates_(std::move(candidates)), spec_(spec) {}

    void run() {
        // A view with a depth map comes first.
        std::set<int> views, depth_views;
        for (const Candidate& candidate : candidates_) {
            if (!candidate.view || candidate.role == NameRole::None || candidate.role == NameRole::Mask) continue;
            views.insert(*candidate.view);
            if (candidate.role != NameRole::Texture) depth_views.insert(*candidate.view);
        }
        // Beside a right view, a picture that is named only as the colour is the left one.
        const auto is_plain_colour = [](const Candidate& one) {
            return !one.view && one.role == NameRole::Texture && role_in_name(one.name()) == NameRole::Texture;
        };
        if (views == std::set{1} && std::ranges::any_of(candidates_, is_plain_colour)) views.insert(0);
        const int main = views.empty() ? 0 : *(depth_views.empty() ? views : depth_views).begin();
        assign(&InputSpec::texture, NameRole::Texture, main, true);
        assign(&InputSpec::depth, NameRole::Depth, main, true);
        assign(spec_.depth.empty() ? &InputSpec::depth : &InputSpec::truth, NameRole::Truth, main, true);
        assign_confidence();
        views.erase(main);
        if (!views.empty()) {
            assign(&InputSpec::other_texture, NameRole::Texture, *views.begin(), false);
            assign(&InputSpec::other_depth, NameRole::Depth, *views.begin(), false);
            if (spec_.truth.empty()) assign(&InputSpec::other_depth, NameRole::Truth, *views.begin(), false);
        }
        for (const Candidate& candidate : candidates_) {
            if (candidate.role != NameRole::None || !candidate.is_coloured_depth) continue;
            const bool may_be_photo = spec_.texture.empty() && role_in_name(candidate.name()) == NameRole::None;
            spec_.reasons.push_back(
                fmt::format("{} is not used: {}.", candidate.name(),
                            may_be_photo ? "its folder is named for depth; if it is the photo, name it with --texture"
                                         : candidate.reason));
        }
        if (question_.empty()) return;
        OpenQuestion question(question_);
        question.so_far = std::make_shared<InputSpec>(spec_);
        throw OpenQuestion(question);
    }

private:
    void assign(Path InputSpec::*member, NameRole role, int view, bool is_main) {
        if (!(spec_.*member).empty()) return;
        std::vector<const Candidate*> fitting;
        for (const Candidate& candidate : candidates_) {
            if (candidate.role == role && (candidate.view == view || (is_main && !candidate.view)))
                fitting.push_back(&candidate);
        }
        if (fitting.empty()) return;
        const auto merit = [all = fitting](const Candidate* c) {
            const bool is_variant = all.size() <= most_read && std::ranges::any_of(all, [&](const Candidate* other) {
                                        return is_variant_of(*c, *other);
                                    });
            return std::tuple(c->rank, c->view.has_value(), c->family.files.size(), !is_variant);
        };
        std::ranges::stable_sort(fitting, [&](const Candidate* a, const Candidate* b) { return merit(a) > merit(b); });
        const InputRole& about = *std::ranges::find(input_roles(), member, &InputRole::path);
        const Candidate& best = *fitting[0];
        if (fitting.size() > 1 && merit(fitting[1]) == merit(&best)) {
            if (is_main && question_.empty()) {
                question_ = fmt::format("{}: this and {} could both be the {}; name one with --{}",
                                        best.family.pattern.string(), fitting[1]->name(), about.key, about.key);
            }
            return;
        }
        spec_.*member = best.family.pattern;
        spec_.reasons.push_back(fmt::format("{}: {}, as {}{}.", about.label, best.name(), best.reason,
                                            fitting.size() > 1 ? "; chosen over " + fitting[1]->name() : ""));
    }

    void assign_confidence() {
        for (const Candidate& candidate : candidates_) {
            if (candidate.role != NameRole::Mask || !names_confidence(candidate.name()) || spec_.depth.empty() ||
                !spec_.sensor_confidence.empty())
                continue;
            try {
                const ConfidenceTrack maps(candidate.family.pattern,
                                           Track(spec_.depth, Purpose::Depth, spec_.raw).read(0).samples.size());
                spec_.sensor_confidence = maps.track().path();
                spec_.reasons.push_back(fmt::format("Sensor's confidence: {}, by its name.", candidate.name()));
            } catch (const InputError& error) {
                spec_.reasons.push_back(fmt::format("Not used: {}.", error.what()));
            }
        }
    }

    std::vector<Candidate> candidates_;
    InputSpec& spec_;
    std::string question_;
};

}  // namespace

void assign_roles(std::vector<Candidate> candidates, InputSpec& spec) {
    RoleAssignment(std::move(candidates), spec).run();
}

}  // namespace depthlens
