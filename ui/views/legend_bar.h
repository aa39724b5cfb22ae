#pragma once

#include <QWidget>

#include "core/drawing/colour_map.h"
#include "core/drawing/overlays.h"

namespace depthlens::ui {

/// The strip under a pane: what the overlays' colours mean, and the colour bar.
class LegendBar : public QWidget {
    Q_OBJECT

public:
    LegendBar();

    void set_legend(std::vector<LegendEntry> entries, std::optional<ColourScale> scale);
    const std::vector<LegendEntry>& entries() const { return entries_; }
    const std::optional<ColourScale>& scale() const { return scale_; }

    /// One line, with the colour bar and the entries side by side, for a low pane.
    void set_compact(bool compact);
    QSize sizeHint() const override;

protected:
    void paintEvent(QPaintEvent* event) override;

private:
    void draw_entries(QPainter& painter, const QRect& area) const;
    void draw_colour_bar(QPainter& painter, const QRect& area) const;

    std::vector<LegendEntry> entries_;
    std::optional<ColourScale> scale_;
    bool is_compact_ = false;
};

}  // namespace depthlens::ui
