#pragma once

#include <QTest>

#include "tests/support/samples.h"
#include "ui/views/pane_grid.h"
#include "ui/widgets/plot.h"
#include "ui/window/main_window.h"

class QSlider;

namespace depthlens::test {

/// The real window, shown, with settings of its own, and the gestures that tests make in it.
class WindowDriver {
public:
    WindowDriver();

    ui::MainWindow& window() { return *window_; }
    ui::Document& document() { return window_->document(); }
    ui::ViewState& view() { return window_->view(); }
    ui::ImageView& image(int pane = 0) { return window_->panes().pane(pane).image(); }
    void close() { window_.reset(); }

    /// The visible widget of that name, or else any.
    template <class Widget>
    Widget& find(const QString& name) {
        const QList<Widget*> found = window_->findChildren<Widget*>(name);
        if (found.isEmpty()) qFatal("the window has no widget named %s", qPrintable(name));
        const auto visible =
            std::find_if(found.begin(), found.end(), [](Widget* widget) { return widget->isVisible(); });
        return visible == found.end() ? *found.front() : **visible;
    }

    QString text_of(const QString& label);
    void trigger(const QString& action_text);

    /// Chooses the entry of a drop-down list that has this id or text, and waits.
    void choose(const QString& list, const QString& entry);

    /// Triggers an action and answers its file dialog, accepting any options before it. Any question that follows gets
    /// a no, and is returned.
    QString save_through(const QString& action_text, const std::filesystem::path& path);

    void drop(const std::vector<std::filesystem::path>& paths);

    /// Drops the square's texture with its depth moved 4 pixels to the right, and waits.
    void open_shifted_square();

    /// Opens the square 1 m before a wall at 2 m, with a camera of 400 px and no depth in the top 24 rows, and waits.
    void open_square_in_metres();
    /// Clicks the button of that name, and waits.
    void click(const QString& button);
    /// Drags the handle with the mouse to a share of the slider's length, and lets go.
    static void drag(QSlider& slider, double to);
    static void move_mouse(QWidget& widget, QPoint to, Qt::MouseButtons held = Qt::NoButton);
    static void drag_in(QWidget& widget, QPoint from, QPoint to, Qt::KeyboardModifiers held = {});
    static void click_on(ui::Plot& plot, cv::Point2d value);
    static void settle();

    QPoint on_screen(cv::Point2d place, int pane = 0);

    /// How many of a pane's screen pixels are strongly of one channel: 0 blue, 1 green, 2 red.
    int pixels_in(int channel, int pane = 0);

    static cv::Mat1b pixels_strong_in(QWidget& widget, int channel);

    Scratch scratch;

private:
    std::unique_ptr<ui::MainWindow> window_;
};

}  // namespace depthlens::test

/// Qt Test's main function, after the application-wide settings that the real program makes.
#define WINDOW_TEST_MAIN(Test)                      \
    int main(int argc, char** argv) {               \
        depthlens::ui::prepare_application();       \
        const QApplication application(argc, argv); \
        Test test;                                  \
        return QTest::qExec(&test, argc, argv);     \
    }
