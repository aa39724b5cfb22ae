#include <QProcess>
#include <QScopeGuard>
#include <QStandardPaths>
#include <QTemporaryDir>
#include <QTest>

#include <opencv2/imgcodecs.hpp>

#include "tests/support/program.h"
#include "tests/support/samples.h"

using namespace depthlens;
using namespace depthlens::test;

class WaylandTest : public QObject {
    Q_OBJECT

private slots:
    void the_window_draws_a_cloud_under_wayland() {
        if (!HAS_WINDOW || QStandardPaths::findExecutable("weston").isEmpty())
            QSKIP("This needs the window and Weston.");
        const QTemporaryDir runtime;  // short, as a socket's path must be
        qputenv("XDG_RUNTIME_DIR", runtime.path().toLocal8Bit());
        qunsetenv("DISPLAY");
        QProcess weston;
        weston.start("weston", {"--backend=headless-backend.so", "--socket=depthlens", "--no-config", "--width=1280",
                                "--height=720"});
        const auto stop = qScopeGuard([&] {
            weston.terminate();
            weston.waitForFinished();
        });
        QTRY_VERIFY_WITH_TIMEOUT(QFile::exists(runtime.filePath("depthlens")), 30000);
        qputenv("WAYLAND_DISPLAY", "depthlens");
        qputenv("QT_QPA_PLATFORM", "wayland");
        qputenv("ASAN_OPTIONS", "detect_leaks=0");  // Qt and Mesa do not free their Wayland objects at the end

        const Scratch scratch;
        scratch.image("d.png", square_levels());
        scratch.image("c.png", Texture(square_frame, cv::Vec3b(200, 0, 200)));
        const auto project = scratch.file("p.depthlens", R"({"format": "DepthLens project", "version": 1,
        "input": {"texture": "c.png", "depth": "d.png"},
        "view": {"pane-count": 1, "panes": [{"layer": "depth", "3d": true}]}})");
        const Outcome shot = run("depthlens", {project, "--size", "1280,720", "--screenshot", scratch / "s.png"});
        QVERIFY2(shot.status == 0, qPrintable(shot.errors));
        cv::Mat magenta;
        cv::inRange(cv::imread(scratch / "s.png"), cv::Scalar(120, 0, 120), cv::Scalar(210, 30, 210), magenta);
        QVERIFY(cv::countNonZero(magenta) > 5000);
    }
};

QTEST_GUILESS_MAIN(WaylandTest)
#include "wayland_test.moc"
