#include "core/io/sources/encodings.h"

#include "core/io/meaning/name_roles.h"

namespace depthlens {
namespace {

/// A PFM holds metres or pixels and does not say which; a 16-bit truth of distances settles it.
bool is_pfm_beside_distances(const DepthTracks& tracks, const InputSpec& spec, DepthTrack::Surroundings surroundings) {
    if (!tracks.truth || tracks.truth->bits() != 16 || extension_of(tracks.main->track().entries()[0].path) != ".pfm" ||
        role_in_name(spec.depth.filename().string()) == NameRole::Depth)
        return false;
    std::vector<std::string> said_later;
    tracks.truth->decide_encoding({.kind = spec.truth_kind}, tracks.truth->stated(), surroundings, said_later);
    return tracks.truth->encoding().kind == DepthKind::Depth;
}

/// A map that is stored as the main one is means the same by its numbers, whatever its name suggests, unless its own
/// file or data set says otherwise. `of_camera` is what its camera's file says.
KnownEncoding known_beside(const DepthTrack& maps, const DepthTrack* main, const InputSpec& spec,
                           const KnownEncoding& of_camera) {
    if (KnownEncoding stated = maps.stated(); stated.says_anything()) return stated;
    std::vector<std::string> said_of_main;
    const Path first = std::filesystem::absolute(maps.track().entries()[maps.sample_index()].path).lexically_normal();
    KnownEncoding own = layout_facts({spec, first, {}, maps.size()}, said_of_main).known;
    const bool is_alike = main && main->bits() == maps.bits() && main->encoding().kind != DepthKind::Affine &&
                          !(maps.bits() == 0 && main->encoding().needs_fit());
    if (!is_alike) return own.says_anything() && !of_camera.says_anything() ? own : of_camera;
    if (own.packing || own.along_ray) return own;
    const DepthEncoding& encoding = main->encoding();
    return {encoding.kind,  encoding.scale,  of_camera.invalid, of_camera.range ? of_camera.range : encoding.range,
            of_camera.bits, "like the depth"};
}

}  // namespace

std::vector<Doubt> decide_encodings(const DepthTracks& tracks, const InputSpec& spec, const Sidecars& sidecars,
                                    DepthTrack::Surroundings& surroundings, std::vector<std::string>& notes) {
    std::vector<Doubt> doubts;
    if (tracks.main) {
        KnownEncoding known = tracks.main->stated();
        if (!known.says_anything()) known = sidecars.known;
        if (!known.kind && is_pfm_beside_distances(tracks, spec, surroundings))
            known = {.kind = DepthKind::Depth, .reason = "like the truth"};
        doubts = tracks.main->decide_encoding(spec.overrides, known, surroundings, notes);
    }
    const auto decide = [&](DepthTrack* maps, const EncodingOverrides& overrides, const KnownEncoding& of_camera) {
        DepthTrack::Surroundings own{tracks.show_one_picture ? surroundings.texture : nullptr, surroundings.camera};
        if (maps) maps->decide_encoding(overrides, known_beside(*maps, tracks.main, spec, of_camera), own, notes);
    };
    decide(tracks.second_view, spec.overrides, sidecars.other_known);
    for (DepthTrack* maps : tracks.further) decide(maps, spec.overrides, sidecars.of_camera);
    EncodingOverrides overrides = spec.overrides;
    if (spec.truth_kind) overrides.kind = spec.truth_kind;
    if (spec.truth_kind || spec.truth_scale) overrides.scale = spec.truth_scale;
    decide(tracks.truth, overrides, sidecars.of_camera);
    return doubts;
}

}  // namespace depthlens
