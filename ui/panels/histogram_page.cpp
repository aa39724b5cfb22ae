#include "ui/panels/histogram_page.h"

#include <QVBoxLayout>

#include "core/drawing/sampling.h"
#include "ui/panels/comparable_layers.h"

#include "ui/widgets/parts.h"
#include "ui/widgets/plot.h"

namespace depthlens::ui {

HistogramPage::HistogramPage(Document& document, ViewState& view) : DrawerPage(document, view), plot_(new Plot) {
    plot_->setObjectName("histogram");
    column_layout(this)->addWidget(plot_);
    watch_all(
        this, [this] { refresh(); }, view.rectangle, view.panes, view.active_pane);
}

void HistogramPage::recompute() {
    computing_.start([this, snapshot = document_.snapshot(), id = view_.active_layer(),
                      rectangle = *view_.rectangle](const JobSlot::Job& job) {
        const ComparableLayers layers = layers_like(*snapshot, id);
        Chart data{layers.axis_title + (rectangle.empty() ? "" : ", within the rectangle"), "% of pixels"};
        std::optional<Bins> bins;
        for (const auto& [name, whole] : layers.entries) {
            const cv::Rect area = rectangle & cv::Rect({}, whole.size());
            const cv::Mat1f values = area.empty() ? whole : whole(area);
            if (!bins) bins = bins_for(values, 100);
            Curve curve{name, histogram_of(values, *bins), Curve::Style::Steps};
            for (cv::Point2d& point : curve.points) point.y *= 100;
            data.curves.push_back(curve);
        }
        data.curves_overlap = true;
        job.deliver([this, data] { plot_->set_data(data, tr("There is no depth map or other map to count.")); });
    });
}

}  // namespace depthlens::ui
