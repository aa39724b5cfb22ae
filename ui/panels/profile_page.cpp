#include "ui/panels/profile_page.h"

#include <QVBoxLayout>

#include "core/drawing/sampling.h"
#include "ui/panels/comparable_layers.h"

#include "ui/widgets/parts.h"
#include "ui/widgets/plot.h"

namespace depthlens::ui {

ProfilePage::ProfilePage(Document& document, ViewState& view) : DrawerPage(document, view), plot_(new Plot) {
    plot_->setObjectName("profile");
    column_layout(this)->addWidget(plot_);
    watch_all(
        this, [this] { refresh(); }, view.line, view.panes, view.active_pane);
}

void ProfilePage::recompute() {
    if (!*view_.line) {
        computing_.cancel();
        plot_->set_data(
            {}, tr("Shift-drag in a picture to draw a line, or press L for one across the middle of the view."));
        return;
    }
    computing_.start([this, snapshot = document_.snapshot(), id = view_.active_layer(),
                      line = **view_.line](const JobSlot::Job& job) {
        const ComparableLayers layers = layers_like(*snapshot, id);
        Chart data{"pixels along the line", layers.axis_title};
        for (const auto& [name, values] : layers.entries)
            data.curves.push_back({name, profile_along(values, line.from, line.to)});
        data.curves_overlap = true;
        job.deliver([this, data] { plot_->set_data(data); });
    });
}

}  // namespace depthlens::ui
