#include "core/methods/stereo/charts.h"

#include <fmt/format.h>

#include <numeric>

#include "core/methods/stereo/volume.h"

namespace depthlens::stereo {
namespace {

/// Both decibels and grey levels are counted in quarters.
double shown(int cost) {
    return cost / cost_per_decibel;
}

std::string cost_title(bool measured) {
    return measured ? "Cost (dB)" : "Cost (grey levels)";
}

std::string contrast_name(int i) {
    if (i == contrast_classes - 1) return fmt::format("Contrast {}+", contrast_limits.back());
    return fmt::format("Contrast {}-{}", i > 0 ? contrast_limits[i - 1] : 0, contrast_limits[i] - 1);
}

}  // namespace

MapPtr joint_histogram(const Model& model) {
    constexpr double floor = -40;
    const double commonest = std::max(*std::ranges::max_element(model.luminances), 1.0);
    cv::Mat1f decibels(256, 256);
    for (int first = 0; first < 256; ++first) {
        for (int side = 0; side < 256; ++side) {
            const double share = model.luminances[256 * first + side] / commonest;
            decibels(255 - side, first) =
                static_cast<float>(share > 0 ? std::max(10 * std::log10(share), floor) : floor);
        }
    }
    return std::make_shared<ScalarMap>(ScalarMap{decibels, MapStyle::Magnitude, "dB", ValueRange{floor, 0}});
}

Chart transition_chart(const Costs& costs, Labels labels, bool measured) {
    Chart chart{.x_title = "Step to a neighbour (px)", .y_title = cost_title(measured), .title = "Transition cost"};
    for (int i = 0; i < contrast_classes; ++i) {
        Curve curve{.name = contrast_name(i)};
        for (int step = -8 * labels.per_pixel; step <= 8 * labels.per_pixel; ++step)
            curve.points.emplace_back(1.0 * step / labels.per_pixel, shown(costs.transitions[i].of(std::abs(step))));
        chart.curves.push_back(curve);
    }
    const auto like_first = [&](const Curve& curve) { return curve.points == chart.curves[0].points; };
    if (std::ranges::all_of(chart.curves, like_first)) chart.curves = {{"Any contrast", chart.curves[0].points}};
    return chart;
}

Chart evidence_chart(const Model& model) {
    Chart chart{
        .x_title = "Difference (bits or levels)", .y_title = cost_title(true), .title = "Evidence against a match"};
    for (const auto& [name, evidence] : {std::pair{"Census", &model.census}, std::pair{"Colour", &model.colour},
                                         std::pair{"Gradient", &model.gradient}}) {
        Curve& curve = chart.curves.emplace_back(Curve{.name = name});
        for (const double cost : evidence_against(*evidence, 1)) curve.points.emplace_back(curve.points.size(), cost);
    }
    return chart;
}

Chart disparity_chart(const Model& model) {
    const double total = std::max(std::accumulate(model.disparities.begin(), model.disparities.end(), 0.0), 1.0);
    Curve curve{.name = "Pixels", .style = Curve::Style::Steps};
    for (int k = 0; k < std::ssize(model.disparities); ++k)
        curve.points.emplace_back(1.0 * k / model.per_pixel, 100 * model.disparities[k] / total);
    return {"Disparity (px)", "Share (%)", {curve}, "Disparities"};
}

Chart cost_chart(const Views& views, const DataCost& cost, Labels labels, cv::Point pixel, double chosen,
                 bool measured) {
    const Volume row = data_costs(views, cost, labels, {pixel.y, pixel.y + 1}, {});
    const uchar* costs = row.at(0, pixel.x);
    Curve curve{.name = "Data cost"};
    for (int k = 0; k < labels.count(); ++k) curve.points.emplace_back(1.0 * k / labels.per_pixel, shown(costs[k]));
    const int label = std::clamp(cvRound(chosen * labels.per_pixel), 0, labels.count() - 1);
    const Curve mark{"Chosen", {{chosen, shown(costs[label])}}, Curve::Style::Dots};
    return {"Disparity (px)", cost_title(measured), {curve, mark}, "Cost at this pixel"};
}

}  // namespace depthlens::stereo
