#include "core/studies/report/report.h"

#include <fmt/chrono.h>
#include <fmt/format.h>
#include <opencv2/imgproc.hpp>

#include <map>

#include "core/base/text.h"
#include "core/base/version.h"
#include "core/data/distance.h"
#include "core/methods/truth/view_fidelity.h"
#include "core/pipeline/layer_relations.h"
#include "core/pipeline/run_method.h"
#include "core/studies/report/page.h"
#include "core/studies/tuning/ranking.h"
#include "core/studies/tuning/sweep.h"

namespace depthlens {
namespace {

std::string text_of(double value, bool is_share) {
    if (std::isnan(value)) return "–";
    return is_share ? fmt::format("{:.2f} %", 100 * value)
                    : fmt::format(std::abs(value) < 1000 ? fmt::runtime("{:.4g}") : fmt::runtime("{:.0f}"), value);
}

std::string text_of(const OptionValues& options) {
    std::vector<std::string> flags;
    for (const OptionInfo& info : options.infos()) {
        std::string text = options.text(info.key);
        if (info.type == OptionType::List) std::ranges::replace(text, ',', ' ');  // so that a long one wraps
        if (!text.empty()) flags.push_back(fmt::format("{}\u00a0{}", info.key, text));
    }
    return flags.empty() ? "no options" : fmt::format("{}", fmt::join(flags, ", "));
}

EvaluationRequest in_full(EvaluationRequest request) {
    request.thoroughness = Thoroughness::Everything;
    request.with_verdicts = true;
    return request;
}

class Writer {
public:
    Writer(const ReportRequest& request, const Context& context)
        : request_(request),
          at_(request.at),
          page_("Depth report: " + at_.source->name()),
          snapshot_(evaluate(in_full(at_), cache_, context)),
          maps_(compared_layers(snapshot_)) {}

    std::string html(const Context& context) {
        page_.note(fmt::format("Made by DepthLens {} on {:%Y-%m-%d}.", version(), fmt::localtime(std::time(nullptr))));
        add_verdicts();
        add_scores();
        add_input_pictures();
        add_worst_places();
        for (const Layer& layer : snapshot_.layers) {
            if (at_.recipe.step(layer.id)) add_result(layer);
        }
        add_ranking();
        add_sequence(context.part(0, 0.7));
        add_sweeps(context.part(0.7, 1));
        add_input();
        add_options();
        return page_.html();
    }

private:
    bool is_inspected(const Layer& layer) const { return layer.assessment && layer.assessment->misalignment; }

    ReportPage::Figure figure_of(const Layer& layer) const {
        const LayerContent& content = layer.content;
        const ColourScale scale = linked_scale(snapshot_, content, nullptr, request_.depth_colours);
        const std::string name = snapshot_.full_name(layer);
        if (content.map && content.map->backdrop) return {heat_over_backdrop(*content.map, scale), name, scale};
        if (content.picture) return {*content.picture, name};

        ReportPage::Figure figure{colourise(content, scale), name, scale};
        const cv::Mat1b holes = holes_of(content);
        stripe_holes(figure.picture, {content.size()}, holes, content.size().width / 450.0);
        if (const std::optional<LegendEntry> entry = legend_of_holes(holes)) figure.legend = {*entry};
        return figure;
    }

    ReportPage::Figure errors_of(const Layer& layer) const {
        const OverlayData data = layer.assessment->overlay_data();
        Texture dim;
        cv::cvtColor(luma_of(*snapshot_.frame->first().texture) * 0.6, dim, cv::COLOR_GRAY2BGR);
        return {with_overlays(dim, data, request_.overlays), "Errors found in " + layer.name, std::nullopt,
                legend_of(data, request_.overlays)};
    }

    void add_verdicts() {
        for (const Layer* layer : maps_) {
            if (!layer->verdict) continue;
            const Verdict& verdict = *layer->verdict;
            page_.heading("Verdict on " + layer->name);
            page_.paragraph(verdict.headline() + ". " + verdict.cannot_tell);
            std::vector<ReportPage::Row> rows;
            for (const Finding& finding : verdict.findings)
                rows.push_back(
                    {fmt::format("{}: {}", finding.severity == Severity::Fault ? "Fault" : "Note", finding.name()),
                     fmt::format("{} {} {}", finding.sentence, finding.cause, finding.remedy.advice)});
            if (!rows.empty()) page_.table({}, rows);
        }
    }

    void add_scores() {
        if (maps_.empty()) return;
        page_.heading("Scores");
        ReportPage::Row headings{"Depth map"};
        std::vector<Score> columns;
        for (const Layer* layer : maps_) add_new_kinds(scores_of(*layer), columns);
        std::erase_if(columns, [](const Score& score) { return score.is_figure || score.key == "f1"; });
        for (const Score& column : columns) headings.push_back(column.label);
        std::vector<ReportPage::Row> rows;
        for (const Layer* layer : maps_) {
            const FrameScores scores = scores_of(*layer);
            rows.push_back({layer->name});
            for (const Score& column : columns)
                rows.back().push_back(text_of(scores.value_of(column.key), column.is_share));
        }
        page_.table(headings, rows);
        if (is_inspected(*maps_[0]))
            page_.note(
                "BPR is the share of pixels that the detector flags, over the picture or near depth edges. Lower is "
                "better; it compares maps of one scene, not scenes.");
        if (const auto& assessment = maps_[0]->assessment; assessment && assessment->comparison) {
            page_.note(
                fmt::format("A pixel is wrong if it is missing, or over {} from the truth. Precision is the share of "
                            "flagged pixels that are wrong, "
                            "and recall that of wrong pixels that are flagged.",
                            assessment->comparison->rule));
        }
    }

    void add_input_pictures() {
        const bool is_sequence = at_.source->frame_count() > 1;
        page_.heading(is_sequence ? fmt::format("The input, frame {}", at_.source->info(at_.index).number)
                                  : "The input");
        std::vector<ReportPage::Figure> figures;
        for (const LayerId& id : {texture_layer, depth_layer}) {
            if (const Layer* layer = snapshot_.find(id)) figures.push_back(figure_of(*layer));
        }
        if (const Layer* depth = snapshot_.find(depth_layer); depth && is_inspected(*depth))
            figures.push_back(errors_of(*depth));
        const Layer* error = snapshot_.find(depth_layer + "/error");
        if (const Layer* layer = error ? error : snapshot_.find(depth_layer + "/suspicion"))
            figures.push_back(figure_of(*layer));
        page_.figures(figures);
    }

    void add_worst_places() {
        constexpr int count = 4, side = 64, zoom = 6;
        const auto found = !maps_.empty() && is_inspected(*maps_[0]) ? maps_[0]->assessment->pairs() : nullptr;
        if (!found) return;
        const Pyramid texture(*snapshot_.frame->first().texture);
        std::vector<ReportPage::Figure> figures;
        for (const int pair : found->worst_pairs(count)) {
            const cv::Point middle = found->middle_of(pair);
            const Viewport viewport{
                {side * zoom, side * zoom}, zoom, cv::Point2d(side / 2.0 - middle.x, side / 2.0 - middle.y) * zoom};
            cv::Mat3b canvas = texture.draw(viewport, cv::Vec3b::all(255));
            draw_overlays(canvas, viewport, maps_[0]->assessment->overlay_data(), request_.overlays);
            figures.push_back(
                {canvas, fmt::format("{}, {}: {:.1f} px apart", middle.x, middle.y, found->pairs[pair].mean_width)});
        }
        if (!figures.empty()) page_.heading("The worst edges");
        page_.figures(figures, count);
    }

    void add_result(const Layer& layer) {
        const Method& method = *at_.recipe.step(layer.id)->method;
        page_.heading(layer.name);
        page_.paragraph(layer.failure.empty() ? std::string(method.help) : "It failed: " + layer.failure);
        if (!layer.result) return;
        std::vector<ReportPage::Figure> figures{figure_of(layer)};
        if (is_inspected(layer)) figures.push_back(errors_of(layer));
        for (const std::string_view key : method.featured_stages) {
            if (const Layer* stage = snapshot_.find(layer.id + "/" + std::string(key)))
                figures.push_back(figure_of(*stage));
        }
        page_.figures(figures);
        std::vector<ReportPage::Row> rows;
        for (const Figure& figure : layer.result->figures)
            rows.push_back({figure.label, text_of(figure.value, false), figure.help});
        if (!rows.empty()) page_.table({}, rows);
        for (const std::string& remark : layer.result->remarks) page_.note(remark);
        page_.charts(layer.result->charts);
    }

    void add_ranking() {
        if (snapshot_.frame->first().maps_of(MapRole::FurtherDepth).empty()) return;
        const Ranking ranking = rank_layers(snapshot_);
        page_.heading("The depth maps, from the lowest BPR");
        std::vector<ReportPage::Figure> figures;
        for (const Ranking::Entry& entry : ranking.entries) {
            figures.push_back(figure_of(*snapshot_.find(entry.layer)));
            figures.back().scale.reset();
        }
        page_.figures(figures, 4);
        page_.charts({ranking.scatter});
    }

    void add_sequence(const Context& context) {
        constexpr int most_frames = 100;
        const int count = at_.source->frame_count();
        if (count < 2) return;
        const std::vector<int> indices = frames_to_average({.sampled_frames = most_frames}, count);
        std::map<std::string, Chart> charts;
        std::vector<std::string> failures;
        score_frames(at_, indices, context, [&](int index, const FrameScores& frame) {
            if (!frame.failure.empty()) failures.push_back(frame.failure);
            for (const Score& score : frame.scores) {
                if (!score.is_figure && score.key != "bpr_all" && score.key != "pbmp") continue;
                Chart& chart =
                    charts.try_emplace(score.label, Chart{"Frame", score.label + (score.is_share ? " in %" : "")})
                        .first->second;
                auto curve = std::ranges::find(chart.curves, score.layer, &Curve::name);
                if (curve == chart.curves.end()) curve = chart.curves.insert(curve, {score.layer});
                curve->points.emplace_back(static_cast<double>(at_.source->info(index).number),
                                           score.value * (score.is_share ? 100 : 1));
            }
        });
        page_.heading("Over time");
        if (count > most_frames) page_.note(fmt::format("{} evenly spaced frames of the {}.", most_frames, count));
        for (const std::string& failure : failures) page_.note("Left out: " + failure);
        std::vector<Chart> listed;
        for (const auto& [label, chart] : charts) listed.push_back(chart);
        page_.charts(listed);
    }

    void add_sweeps(const Context& context) {
        if (maps_.empty() || !is_inspected(*maps_[0])) return;
        std::vector<Chart> charts;
        for (const std::string& key : main_options(at_.recipe.detector_options()))
            charts.push_back(
                run_sweep({at_, {{}, key}, {}, {maps_[0]->id}}, cache_, {context.stop}).chart({"bpr_all"}));
        page_.heading("How the detector's settings change the BPR of " + maps_[0]->name);
        page_.charts(charts);
    }

    void add_input() {
        page_.heading("Files");
        std::vector<ReportPage::Row> rows;
        if (!request_.input.demo.empty()) rows.push_back({"Generated scene", request_.input.demo});
        for (const InputRole& role : input_roles()) {
            if (const Path& path = request_.input.*role.path; !path.empty())
                rows.push_back({std::string(role.label), path.string()});
        }
        for (const Path& path : request_.input.further_depths) rows.push_back({"Further depth", path.string()});
        const cv::Size size = snapshot_.frame->size();
        rows.push_back({"Size", fmt::format("{} × {} pixels", size.width, size.height)});
        rows.push_back({"Frames", std::to_string(at_.source->frame_count())});
        page_.table({}, rows);
        for (const std::string& note : snapshot_.frame->notes) page_.note(note);
    }

    void add_options() {
        page_.heading("Options");
        std::vector<ReportPage::Row> rows;
        for (const Method* detector : detectors())
            rows.push_back({"The " + to_lower(detector->title), text_of(at_.recipe.detector_settings.at(detector))});
        for (const Step& step : at_.recipe.steps) {
            std::string text = fmt::format("{}: {}", step.method->id, text_of(step.options));
            if (step.pinned() && step.method->uses_detection) text += "; detector: " + text_of(*step.pinned_detection);
            rows.push_back({at_.recipe.title_of(step), text});
        }
        page_.table({}, rows);
    }

    const ReportRequest& request_;
    const EvaluationRequest& at_;
    ReportPage page_;
    StageCache cache_;
    Snapshot snapshot_;
    std::vector<const Layer*> maps_;
};

}  // namespace

std::string report_html(const ReportRequest& request, const Context& context) {
    return Writer(request, context.part(0, 0.2)).html(context.part(0.2, 1));
}

bool is_pdf_report(const Path& path) {
    const std::string ending = extension_of(path);
    if (ending != ".pdf" && ending != ".html" && ending != ".htm")
        throw InputError(path, "a report's name must end in .html or .pdf");
    return ending == ".pdf";
}

}  // namespace depthlens
