#include "ui/panels/charts_page.h"

#include <QVBoxLayout>

#include "core/data/method.h"
#include "ui/widgets/chart_row.h"
#include "ui/widgets/parts.h"

namespace depthlens::ui {

ChartsPage::ChartsPage(Document& document, ViewState& view) : DrawerPage(document, view), charts_(new ChartRow) {
    charts_->setObjectName("charts");
    column_layout(this)->addWidget(charts_);
    watch_all(
        this, [this] { refresh(); }, view.panes, view.active_pane, view.picked_pixel);
}

void ChartsPage::recompute() {
    MethodResultPtr result;
    for (const Layer& layer : document_.layers()) {
        if (!layer.result || (layer.result->charts.empty() && !layer.result->charts_at)) continue;
        result = layer.result;
        if (root_of(view_.active_layer()) == layer.id) break;
    }
    const std::optional<cv::Point> pixel = result && result->charts_at ? *view_.picked_pixel : std::nullopt;
    if (result && result == shown_ && pixel == shown_pixel_) return;
    shown_ = result;
    shown_pixel_ = pixel;
    computing_.start([this, result, pixel](const JobSlot::Job& job) {
        std::vector<Chart> charts = result ? result->charts : std::vector<Chart>();
        if (pixel && cv::Rect({}, result->content.size()).contains(*pixel)) {
            const std::vector<Chart> of_pixel = result->charts_at(*pixel);
            charts.insert(charts.begin(), of_pixel.begin(), of_pixel.end());
        }
        job.deliver([this, charts] {
            charts_->show_charts(charts, tr("Methods that have charts, such as DSS, show them here."));
        });
    });
}

}  // namespace depthlens::ui
