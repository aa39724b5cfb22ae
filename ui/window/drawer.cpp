#include "ui/window/drawer.h"

#include <QToolButton>

#include "core/data/method.h"
#include "ui/panels/charts_page.h"
#include "ui/panels/histogram_page.h"
#include "ui/panels/profile_page.h"
#include "ui/panels/rank_page.h"
#include "ui/panels/rate_page.h"
#include "ui/panels/scores_page.h"
#include "ui/panels/tune_page.h"
#include "ui/widgets/parts.h"
#include "ui/window/main_window.h"

namespace depthlens::ui {

Drawer::Drawer(MainWindow& window) {
    Document& document = window.document();
    ViewState& view = window.view();
    setDocumentMode(true);
    // In the order of DrawerTab.
    addTab(new ScoresPage(document, view, window.exporter()), tr("Scores"));
    addTab(new ProfilePage(document, view), tr("Profile"));
    addTab(new HistogramPage(document, view), tr("Histogram"));
    addTab(new ChartsPage(document, view), tr("Charts"));
    addTab(new TunePage(document, view, window.exporter()), tr("Tune"));
    addTab(new RankPage(document, view, window.verdicts(), window.exporter()), tr("Rank"));
    addTab(new RatePage(document, view, window.panel_of(MethodGroup::Code), window.exporter()), tr("Rate-distortion"));
    QToolButton* shut = flat_button(tr("Close"), tr("Give the space back to the pictures."));
    setCornerWidget(shut);
    hide();

    connect(shut, &QToolButton::clicked, this, [&view] { view.drawer.set(std::nullopt); });
    connect(this, &QTabWidget::currentChanged, this,
            [&view](int index) { view.drawer.set(static_cast<DrawerTab>(index)); });
    view.drawer.watch(this, [this, &view] {
        if (*view.drawer) setCurrentIndex(static_cast<int>(**view.drawer));
        setVisible(view.drawer->has_value());
    });
    view.line.watch(this, [&view] {
        if (*view.line) view.drawer.set(DrawerTab::Profile);
    });
    view.rectangle.watch(this, [&view, &document] {
        // The flat-target test takes the rectangle for itself.
        if (!document.recipe().live_steps(MethodGroup::Target).empty()) return;
        if (!view.rectangle->empty() && *view.drawer != DrawerTab::Histogram && *view.drawer != DrawerTab::Charts)
            view.drawer.set(DrawerTab::Scores);
    });
}

}  // namespace depthlens::ui
