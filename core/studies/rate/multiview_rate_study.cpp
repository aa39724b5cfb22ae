#include "core/studies/rate/multiview_rate_study.h"

#include <fmt/format.h>

#include <mutex>

#include "core/base/error.h"
#include "core/base/parallel.h"
#include "core/io/writers/multiview_writer.h"
#include "core/methods/coding/multiview/group_decoder.h"
#include "core/methods/coding/multiview/group_encoder.h"
#include "core/methods/truth/view_fidelity.h"

namespace depthlens {
namespace {

struct Variant {
    std::string_view key, name;
    SideCoding sides = SideCoding::Automatic;
    bool sharpens_depth = true, unifies_depth = false, nonlinear = false, models_noise = false;
    bool is_published = false;  ///< the tools take the thesis's forms, whatever the options say

    MultiviewOptions applied_to(MultiviewOptions options) const {
        options.sides = sides;
        options.sharpens_depth = sharpens_depth;
        options.unifies_depth = unifies_depth;
        options.nonlinear = nonlinear ? NonlinearUse::On : NonlinearUse::Off;
        options.models_noise = models_noise;
        if (is_published) options.power_law = options.plain_mid_levels = true;
        return options;
    }
};

constexpr Variant all_variants[] = {
    {"simulcast", "Simulcast", SideCoding::Whole, false},
    {"disoccluded", "Disoccluded only", SideCoding::Disoccluded, false},
    {"sharpen", "Sharpened only", SideCoding::Whole},
    {"disoccluded+sharpen", "Disoccluded, sharpened", SideCoding::Disoccluded},
    {"repaired+sharpen", "Repaired, sharpened", SideCoding::Repaired},
    {"default", "Default: repaired or whole"},
    {.key = "unify", .name = "Default, unified depth", .unifies_depth = true},
    {.key = "nonlinear", .name = "Default, non-linear depth", .nonlinear = true},
    {.key = "noise-layer", .name = "Default, noise layer", .models_noise = true},
    {"all", "All tools", SideCoding::Automatic, true, true, true, true},
    {"thesis", "The thesis's tools", SideCoding::Disoccluded, false, true, true, true, true}};

std::vector<Variant> variants_for(const MultiviewStudyRequest& request, bool has_several_frames) {
    std::vector<Variant> chosen;
    std::vector<std::string_view> keys;
    for (const Variant& variant : all_variants) {
        keys.push_back(variant.key);
        if (request.variants.empty() && (has_several_frames || variant.key != "noise-layer")) chosen.push_back(variant);
    }
    for (const std::string& key : request.variants) {
        const auto found = std::ranges::find(keys, key);
        if (found == keys.end())
            throw InputError(fmt::format("there is no variant '{}'; choose from {}", key, fmt::join(keys, ", ")));
        chosen.push_back(all_variants[found - keys.begin()]);
    }
    return chosen;
}

std::vector<Texture> virtual_views(const CodecViews& views, const CodedRig& rig, const Context& context) {
    std::vector<Texture> pictures;
    for (int side = 1; side < std::ssize(views); ++side) {
        for (const double share : {0.25, 0.5, 0.75})
            pictures.push_back(
                view_between(views[0], views[side], rig, side, share * rig.views[side].position, context));
    }
    return pictures;
}

/// What a decoded frame is compared with.
struct Reference {
    TexturePtr captured;  ///< a view that is not coded; may be null
    double captured_position = 0;
    CodecViews views;
    std::vector<Texture> virtual_views;
};

void measure(const CodecViews& decoded, const Reference& reference, const CodedRig& rig, RatePoint& point,
             const Context& context) {
    const std::vector<Texture> pictures = virtual_views(decoded, rig, context);
    for (size_t i = 0; i < pictures.size(); ++i)
        point.score(RateMetric::ViewPsnr).add(luma_psnr(pictures[i], reference.virtual_views[i]));
    for (size_t i = 0; i < decoded.size(); ++i)
        point.score(RateMetric::CodedViewsPsnr).add(luma_psnr(decoded[i].picture, reference.views[i].picture));
    if (reference.captured) {
        point.score(RateMetric::CapturedPsnr)
            .add(luma_psnr(view_between(decoded[0], decoded[1], rig, 1, reference.captured_position, context),
                           *reference.captured));
    }
}

}  // namespace

RateStudy study_multiview_coding(const FrameSource& source, const MultiviewStudyRequest& request,
                                 const Context& context, const RateStudySink& on_point) {
    const MultiviewInput input(source, request.options, context);
    MultiviewHeader header = input.header();
    const std::vector<Variant> variants = variants_for(request, header.frames_in(0) > 1);
    RateStudy study{.frames = header.frames, .frames_per_second = header.frames_per_second, .remarks = input.remarks()};
    for (const Variant& variant : variants)
        study.add_curve(std::string(variant.key), std::string(variant.name), request.qps);

    std::mutex mutex;
    const Context quiet{context.stop};
    const auto steps = static_cast<double>(header.group_count() * variants.size());
    for (int index = 0, step = 0; index < header.group_count(); ++index) {
        std::vector<Reference> references;
        const std::vector<CodecViews> frames = input.read_group(index, quiet, [&](const Frame& frame) {
            const bool is_spare = header.rig.views.size() == 2 && header.rig.focal_baseline == 0;
            references.push_back({is_spare ? frame.view(2).texture : nullptr, frame.view(2).position});
        });
        for (size_t i = 0; i < frames.size(); ++i) {
            references[i].views = frames[i];
            references[i].virtual_views = virtual_views(frames[i], header.rig, quiet);
        }
        for (size_t curve = 0; curve < variants.size(); ++curve, ++step) {
            header.sharpens_depth = variants[curve].sharpens_depth;
            const PreparedGroup prepared =
                prepare_group(frames, header.rig, variants[curve].applied_to(request.options), quiet);
            parallel_blocks(static_cast<int>(request.qps.size()), 1, context.part(step / steps, (step + 1) / steps),
                            [&](int qp, int) {
                                MultiviewOptions options = variants[curve].applied_to(request.options);
                                options.qp = request.qps[qp];
                                const CodedGroup coded = encode_group(prepared, header, options, quiet);
                                const size_t bytes = multiview_file_group(coded, header, index).size() +
                                                     (index == 0 ? multiview_file_start(header).size() : 0);
                                RatePoint point{.bits = {8.0 * static_cast<double>(bytes), header.frames_in(index)}};
                                const GroupDecoder decoder(header, coded, quiet);
                                for (int i = 0; i < std::ssize(frames); ++i)
                                    measure(decoder.at(i, quiet).views, references[i], header.rig, point, quiet);
                                const std::lock_guard lock(mutex);
                                study.curves[curve].points[qp].add(point);
                                if (on_point) on_point(study);
                            });
        }
    }
    return study;
}

}  // namespace depthlens
