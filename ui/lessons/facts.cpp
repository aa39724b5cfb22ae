#include "ui/lessons/facts.h"

#include <QObject>

#include "core/base/error.h"
#include "core/data/method.h"
#include "core/methods/misalignment/explanation.h"
#include "ui/widgets/conversions.h"

namespace depthlens::ui {
namespace {

InputError lacking(const char* text) {
    return InputError(QObject::tr(text).toStdString());
}

}  // namespace

cv::Point Facts::pixel() const {
    return {std::clamp(pixel_.x, 0, frame().size().width - 1), std::clamp(pixel_.y, 0, frame().size().height - 1)};
}

const Layer& Facts::layer(const LayerId& id) const {
    const Layer *root = snapshot_->find(root_of(id)), *found = snapshot_->find(id);
    if (root && !root->failure.empty()) throw InputError(root->failure);
    if (!root) throw lacking("A layer that this step needs is gone. Go back a step and on again to restore it.");
    if (!found || found->content.empty()) throw lacking("Computing…");
    return *found;
}

const Assessment& Facts::assessment(const LayerId& id) const {
    const AssessmentPtr& found = layer(id).assessment;
    if (!found || !found->misalignment) throw lacking("Computing…");
    return *found;
}

int Facts::pair() const {
    const int found = edges().pair_near(place_, 2);
    if (found < 0) throw lacking("No pair is matched here with these settings. Click another.");
    return found;
}

double Facts::figure(const LayerId& id, std::string_view key) const {
    for (const Figure& figure : layer(id).result->figures) {
        if (figure.key == key) return figure.value;
    }
    return NAN;
}

const Step& Facts::step(const LayerId& id) const {
    layer(id);
    return *recipe_.step(id);
}

QString Facts::distance_text(double distance) const {
    return (number_text(distance, 3) + "&nbsp;" + qt(rig().law().unit)).trimmed();
}

cv::Point2f focus_of(const Frame& frame, const Context& context) {
    cv::Point2f focus(frame.size() / 2);
    if (!frame.first().depth || !frame.first().texture) return focus;
    constexpr int margin = 40;
    const Misalignment found = find_misalignment(*frame.first().texture, *frame.first().depth, {}, context);
    const cv::Mat1f inverse_depth = frame.first().depth->inverse_depth();
    const cv::Rect inside(margin, margin, inverse_depth.cols - 2 * margin, inverse_depth.rows - 2 * margin);
    double best = 0;
    for (int pair = 0; pair < std::ssize(found.pairs); ++pair) {
        const Chain edge = found.depth_side(found.pairs[pair]);
        const cv::Point middle = edge[edge.size() / 2].pixel;
        if (!inside.contains(middle)) continue;
        // Taken at several widths, so that a thin rod does not count as a step.
        double step = INFINITY;
        for (const cv::Point reach : {cv::Point(2, 0), {8, 0}, {18, 0}}) {
            const bool known = frame.first().depth->valid(middle - reach) && frame.first().depth->valid(middle + reach);
            step = std::min<double>(
                step, known ? std::abs(inverse_depth(middle - reach) - inverse_depth(middle + reach)) : 0);
        }
        // A segment with candidates shows more of the matching.
        const size_t candidates =
            std::min<size_t>(explain_pair(found, pair, MatchingStep::Coarse).candidates.size(), 3);
        const double merit = step * static_cast<double>(candidates) *
                             (found.pairs[pair].bad_pixels + found.pairs[pair].match.source.count);
        if (merit > std::exchange(best, std::max(best, merit))) focus = found.middle_of(pair);
    }
    return focus;
}

QString with_numbers(QString text, std::initializer_list<double> numbers) {
    for (const double number : numbers)
        text = text.arg(number == std::floor(number) ? QString::number(number, 'f', 0) : number_text(number, 3));
    return text;
}

}  // namespace depthlens::ui
