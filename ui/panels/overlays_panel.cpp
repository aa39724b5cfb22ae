#include "ui/panels/overlays_panel.h"

#include <QCheckBox>
#include <QGridLayout>
#include <QLabel>
#include <QPainter>
#include <QSlider>

#include "ui/widgets/conversions.h"
#include "ui/widgets/icons.h"
#include "ui/widgets/parts.h"

namespace depthlens::ui {
namespace {

QIcon swatch(const std::vector<LegendEntry>& legend) {
    return drawn_icon([legend](QPainter& painter) {
        const double height = (legend[0].is_line ? 8.0 : 12.0) /
                              static_cast<double>(std::max<size_t>(legend.size(), legend[0].is_line ? 2 : 1));
        double top = 8 - height * static_cast<double>(legend.size()) / 2;
        painter.setPen(QPen(QColor(0, 0, 0, 70), 0.8));
        for (const LegendEntry& entry : legend) {
            painter.setBrush(qt_colour(entry.colour));
            painter.drawRect(QRectF(2, top, 12, height));
            top += height;
        }
    });
}

bool can_draw(Overlay overlay, const Document& document) {
    if (overlay == Overlay::Origin)
        return std::ranges::any_of(document.recipe().steps,
                                   [](const Step& step) { return step.method->group == MethodGroup::Refine; });
    if (overlay == Overlay::Verdict) return document.layer(truth_layer) != nullptr;
    return (overlay != Overlay::Pairs && overlay != Overlay::CoarsePairs) || document.recipe().draws_papers_detector();
}

}  // namespace

OverlaysPanel::OverlaysPanel(Document& document, ViewState& view) : document_(document), view_(view) {
    auto* grid = new QGridLayout(this);
    grid->setContentsMargins(0, 0, 0, 0);
    grid->setSpacing(2);
    grid->setColumnStretch(1, 1);

    for (const Overlay overlay :
         {Overlay::BadPixels, Overlay::Verdict, Overlay::Origin, Overlay::Pairs, Overlay::CoarsePairs,
          Overlay::Segments, Overlay::DepthEdges, Overlay::TextureEdges}) {
        add_row(overlay, grid);
    }
}

void OverlaysPanel::add_row(Overlay overlay, QGridLayout* grid) {
    const OverlayInfo& info = info_of(overlay);
    auto* shown = new QCheckBox(qt(info.label));
    shown->setObjectName(qt(info.key));
    shown->setToolTip(tooltip_text(qt(info.help)));
    auto* opacity = new QSlider(Qt::Horizontal);
    opacity->setObjectName(qt(info.key));
    opacity->setRange(10, 100);
    opacity->setMinimumWidth(40);
    opacity->setToolTip(tr("Opacity"));
    opacity->setAccessibleName(tr("Opacity of %1").arg(qt(info.label)));
    const int row = grid->rowCount();
    grid->addWidget(shown, row, 0);
    grid->addWidget(opacity, row, 1);

    view_.overlays.follow(this, [=, this] {
        const OverlayStyle::Setting setting = (*view_.overlays)[overlay];
        const QSignalBlocker quiet_switch(shown), quiet_slider(opacity);
        shown->setChecked(setting.shown);
        shown->setIcon(swatch(legend_of(overlay, *view_.overlays)));
        opacity->setValue(qRound(100 * setting.opacity));
        opacity->setEnabled(setting.shown);
    });
    connect(&document_, &Document::snapshot_changed, this,
            [=, this] { shown->setEnabled(can_draw(overlay, document_)); });
    const auto apply = [=, this] {
        view_.overlays.edit([&](OverlayStyle& style) {
            style[overlay] = {shown->isChecked(), opacity->value() / 100.0};
        });
    };
    connect(shown, &QCheckBox::toggled, this, apply);
    connect(opacity, &QSlider::valueChanged, this, apply);
}

}  // namespace depthlens::ui
