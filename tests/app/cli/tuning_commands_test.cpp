#include <QJsonArray>
#include <QRegularExpression>
#include <QTest>
#include <opencv2/imgcodecs.hpp>

#include "tests/support/program.h"
#include "tests/support/samples.h"

using namespace depthlens;
using namespace depthlens::test;

class TuningCommandsTest : public QObject {
    Q_OBJECT

    Scratch scratch_;

    Outcome on_the_square(std::vector<std::string> arguments, const std::string& name = "d.png") {
        arguments.insert(arguments.end(), {"--texture", scratch_.image("c.png", square_texture()), "--depth",
                                           scratch_.image(name, square_levels({4, 0})), "--depth-kind", "disparity",
                                           "--depth-scale", "24"});
        return cli(arguments);
    }

private slots:

    void a_point_of_a_sweep_is_what_the_command_gives_there() {
        const QJsonObject curves = on_the_square({"sweep", "--csv", scratch_ / "s.csv", "-o", scratch_ / "s.svg"}).json;
        QCOMPARE(curves["curves"].toArray().size(), 4);
        QCOMPARE(curves["curves"][0]["points"][3]["bpr_all"].toDouble(),
                 on_the_square({"bpr", "--window", "11"}).number("bpr_all"));
        QVERIFY(content_of(scratch_ / "s.csv").find("\nlmax,24,Depth,") != std::string::npos);
        const QJsonObject coded =
            on_the_square({"sweep", "--method", "code", "--set", "codec=h264", "--option", "qp", "--values", "20,40"})
                .json;
        QCOMPARE(coded["curves"][0]["points"][1]["bits"].toDouble(),
                 on_the_square({"code", "--codec", "h264", "--qp", "40"}).number("bits"));
        QVERIFY(on_the_square({"sweep", "--option", "width"}).refused({"width", "window"}));
    }

    void a_suggested_window_is_kept_as_a_preset_that_a_flag_overrides() {
        QCOMPARE(on_the_square({"tune", "--save-preset", "narrow"}).number("window"), 2.0 * (160 - 40) / 24 + 1);
        const auto pairs_with = [&](const std::vector<std::string>& arguments) {
            return on_the_square(arguments).number("bad_pixels");
        };
        QCOMPARE(pairs_with({"bpr", "--preset", "narrow"}), pairs_with({"bpr", "--window", "11"}));
        QCOMPARE(pairs_with({"bpr", "--window", "5", "--preset", "narrow"}), pairs_with({"bpr", "--window", "5"}));
        QVERIFY(pairs_with({"bpr", "--window", "5"}) < pairs_with({"bpr", "--window", "11"}));
    }

    void a_report_is_whole_in_itself_and_names_stay_text() {
        const std::string name = "<script>alert('x')&.png";
        QCOMPARE(on_the_square({"report", "--window", "17", "-o", scratch_ / "r.html"}, name).status, 0);
        const QString html = QString::fromStdString(content_of(scratch_ / "r.html"));
        QVERIFY(!html.contains("<script") && html.contains("&#60;script&#62;alert(&#39;x&#39;)&#38;.png"));
        QVERIFY(html.count("<img") > 8 && html.count("<img") == html.count("src=\"data:image/") &&
                !html.contains("href"));
        QVERIFY(html.contains(
            QString::number(100 * on_the_square({"bpr", "--window", "17"}).number("bpr_all"), 'f', 2) + " %"));
        QVERIFY(html.contains("window\u00a017") && html.contains(run("depthlens-cli", {"--version"}).output.trimmed()));
        const QByteArray first =
            QByteArray::fromBase64(QRegularExpression("base64,([^\"]+)").match(html).captured(1).toLatin1());
        const cv::Mat picture = cv::imdecode(std::vector<uchar>(first.begin(), first.end()), cv::IMREAD_COLOR);
        QCOMPARE(picture.at<cv::Vec3b>(picture.rows / 2, picture.cols / 2), square_texture()(120, 160));
    }

    void a_report_prints_as_a_pdf() {
        QCOMPARE(on_the_square({"report", "-o", scratch_ / "r.pdf"}).status, HAS_WINDOW ? 0 : 2);
        if (!HAS_WINDOW) return;
        const QByteArray pdf = QByteArray::fromStdString(content_of(scratch_ / "r.pdf"));
        QVERIFY(pdf.startsWith("%PDF") && pdf.count("/Subtype /Image") > 8);
        QVERIFY(on_the_square({"report", "-o", scratch_ / "r.doc"}).refused({"r.doc", ".html"}));
    }
};

QTEST_GUILESS_MAIN(TuningCommandsTest)
#include "tuning_commands_test.moc"
