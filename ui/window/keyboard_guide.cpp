#include "ui/window/keyboard_guide.h"

#include <QApplication>
#include <QFocusEvent>
#include <QPainter>
#include <QSlider>
#include <QStatusBar>
#include <QTextDocumentFragment>

#include "ui/cloud/cloud_view.h"
#include "ui/panels/edges_panel.h"
#include "ui/panels/layers_panel.h"
#include "ui/panels/method_panel.h"
#include "ui/views/pane_grid.h"
#include "ui/window/lesson_card.h"
#include "ui/window/main_window.h"

namespace depthlens::ui {
namespace {

class Ring : public QWidget {
public:
    explicit Ring(QWidget& control) : QWidget(&control) {
        setObjectName("focus_ring");
        setAttribute(Qt::WA_TransparentForMouseEvents);
        setGeometry(control.rect());
        show();
    }

protected:
    void paintEvent(QPaintEvent*) override {
        QPainter painter(this);
        painter.setRenderHint(QPainter::Antialiasing);
        painter.setPen(QPen(QApplication::palette().highlight(), 2));
        painter.drawRoundedRect(rect().adjusted(1, 1, -1, -1), 3, 3);
    }
};

/// Its first slider, or else its first control of any kind; null for a part that is hidden.
QWidget* way_into(const QWidget& part) {
    QList<QWidget*> controls = part.findChildren<QWidget*>();
    controls.removeIf([](const QWidget* widget) {
        return !widget->isVisible() || !widget->isEnabled() || (widget->focusPolicy() & Qt::TabFocus) == 0;
    });
    for (QWidget* control : controls) {
        if (qobject_cast<QSlider*>(control)) return control;
    }
    return controls.value(0);
}

}  // namespace

KeyboardGuide::KeyboardGuide(MainWindow& window) : window_(window) {
    qApp->installEventFilter(this);
}

void KeyboardGuide::go_to_next_part(MainWindow& window) {
    const Pane& pane = window.panes().pane(*window.view().active_pane);
    std::vector<std::pair<const QWidget*, QWidget*>> stops{
        {&window.panes(), pane.cloud().isVisible() ? static_cast<QWidget*>(&pane.cloud()) : &pane.image()}};
    QList<QWidget*> parts{window.findChild<LessonCard*>(), &window.edges_panel()};
    for (MethodPanel* panel : window.findChildren<MethodPanel*>()) parts << panel;
    parts << window.findChild<LayersPanel*>();
    for (const QWidget* part : parts) {
        if (QWidget* control = way_into(*part)) stops.emplace_back(part, control);
    }
    const auto here =
        std::ranges::find_if(stops, [&](const auto& stop) { return stop.first->isAncestorOf(window.focusWidget()); });
    stops[here == stops.end() ? 0 : (here - stops.begin() + 1) % stops.size()].second->setFocus(Qt::TabFocusReason);
}

bool KeyboardGuide::eventFilter(QObject* watched, QEvent* event) {
    if (event->type() == QEvent::FocusIn && watched->isWidgetType()) {
        const Qt::FocusReason reason = static_cast<QFocusEvent*>(event)->reason();
        auto* control = static_cast<QWidget*>(watched);
        if ((reason == Qt::TabFocusReason || reason == Qt::BacktabFocusReason) && control->window() == &window_)
            mark(*control);
    } else if (ring_ && (event->type() == QEvent::FocusOut || event->type() == QEvent::MouseButtonPress)) {
        unmark();
    } else if (ring_ && event->type() == QEvent::Resize && watched == ring_->parent()) {
        ring_->setGeometry(ring_->parentWidget()->rect());
    }
    return false;
}

void KeyboardGuide::mark(QWidget& control) {
    unmark();
    ring_ = new Ring(control);
    window_.statusBar()->showMessage(QTextDocumentFragment::fromHtml(control.toolTip()).toPlainText().simplified());
}

void KeyboardGuide::unmark() {
    if (!ring_) return;
    // Its control may be going through its children just now.
    ring_->hide();
    std::exchange(ring_, nullptr)->deleteLater();
    window_.statusBar()->clearMessage();
}

}  // namespace depthlens::ui
