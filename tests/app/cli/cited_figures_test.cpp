#include <QJsonArray>
#include <QTest>

#include <opencv2/imgcodecs.hpp>
#include <opencv2/imgproc.hpp>

#include <cmath>

#include "tests/support/program.h"
#include "tests/support/samples.h"

using namespace depthlens;
using namespace depthlens::test;

namespace {

using Arguments = std::vector<std::string>;

Outcome on_square(const Scratch& scratch, const std::string& command, const cv::Mat& depth, const Arguments& flags) {
    Arguments all{command,
                  "--texture",
                  scratch.image("c.png", square_texture()),
                  "--depth",
                  scratch.image("d.png", depth),
                  "--depth-kind",
                  "disparity",
                  "--depth-scale",
                  "8"};
    all.insert(all.end(), flags.begin(), flags.end());
    return cli(all);
}

/// With stripes far from the square, which add depth edges and no bad pixel.
cv::Mat1b striped(cv::Mat1b levels) {
    for (int x = 10; x < 70; x += 20) levels(cv::Rect(x, 10, 10, 220)) = 160;
    return levels;
}

double number_of(const Outcome& ranking, const QString& name, const char* key) {
    for (const QJsonValue map : ranking.json["maps"].toArray()) {
        if (map["name"].toString().contains(name)) return map[key].toDouble(NAN);
    }
    return NAN;
}

}  // namespace

class CitedFiguresTest : public QObject {
    Q_OBJECT

private slots:
    void the_boundary_rate_does_not_fall_as_a_map_gains_false_edges() {
        const Scratch scratch;
        const Arguments truth{"--truth", scratch.image("t.png", square_levels())};
        const Outcome plain = on_square(scratch, "bpr", square_levels({3, 0}), truth),
                      worse = on_square(scratch, "bpr", striped(square_levels({3, 0})), truth);
        QVERIFY(plain.json["boundary_region"] == "truth" && plain.number("bpr_boundary") > 0.1);
        QCOMPARE(worse.number("bpr_boundary"), plain.number("bpr_boundary"));

        const Outcome ranked =
            on_square(scratch, "rank", square_levels({3, 0}),
                      {"--further-depth", scratch.image("worse.png", striped(square_levels({3, 0})))});
        QVERIFY(ranked.json["boundary_region"] == "input");
        QCOMPARE(number_of(ranked, "worse", "bpr_boundary"), number_of(ranked, "d", "bpr_boundary"));
        QVERIFY(on_square(scratch, "bpr", cv::Mat1b(square_frame, 40), {}).json["bpr_boundary"].isNull());
    }

    void a_mask_counts_whatever_its_white_is_and_an_empty_one_is_refused() {
        const Scratch scratch;
        const auto with_mask = [&](const std::string& name, int type, const cv::Scalar& white) {
            cv::Mat mask = cv::Mat::zeros(square_frame, type);
            mask(cv::Rect(96, 96, 16, 16)) = white;
            return on_square(scratch, "bpr", square_levels({3, 0}), {"--region", scratch.image(name, mask)});
        };
        // Three of its 16 columns are bad.
        for (const Outcome& outcome :
             {with_mask("a.png", CV_8U, 255), with_mask("b.png", CV_8U, 1), with_mask("c16.png", CV_16U, 1),
              with_mask("e.png", CV_16U, 255), with_mask("f.pfm", CV_32F, 1), with_mask("g.png", CV_8UC3, {0, 0, 255}),
              with_mask("h.jpg", CV_8U, 255)}) {
            QCOMPARE(outcome.number("bpr_boundary"), 3 / 16.0);
            QVERIFY(outcome.json["boundary_region"] == "region");
        }
        QVERIFY(with_mask("none.png", CV_8U, 0).refused({"none.png", "empty"}));
    }

    void changed_pixels_are_those_that_differ_in_the_file() {
        const Scratch scratch;
        const cv::Mat1b rough = square_levels() + noise(square_frame, CV_8U, 0, 2);
        const auto changed_in = [&](const std::string& name) {
            return on_square(scratch, "refine", rough, {"--method", "guided", "-o", scratch / name})
                .number("changed_pixels");
        };
        const double rounded = changed_in("o.png"), exact = changed_in("o.pfm");
        QCOMPARE(rounded, cv::countNonZero(cv::imread(scratch / "o.png", cv::IMREAD_UNCHANGED) != rough));
        QVERIFY(exact > 1.5 * rounded);
    }

    void maps_are_set_against_the_boundarys_errors_and_the_views() {
        const Scratch scratch;
        cv::Mat1b band(square_frame, 0);
        band(cv::Rect(90, 100, 20, 40)) = 255;
        Arguments flags{"--truth", scratch.image("t.png", square_levels()), "--region",
                        scratch.image("band.png", band)};
        for (const int shift : {3, 5})
            flags.insert(flags.end(), {"--further-depth", scratch.image("by" + std::to_string(shift) + ".png",
                                                                        square_levels({shift, 0}))});
        flags.insert(flags.end(), {"--against", "boundary"});
        const Outcome boundary = on_square(scratch, "rank", square_levels(), flags);
        QCOMPARE(number_of(boundary, "by5", "pbmp_boundary"), 5 / 20.0);
        QVERIFY(boundary.number("pearson") > 0.999);

        flags.back() = "view";
        const Outcome view = on_square(scratch, "rank", square_levels(), flags);
        QCOMPARE(number_of(view, "d", "view_mse"), 0);
        QVERIFY(number_of(view, "by5", "view_mse") > number_of(view, "by3", "view_mse") &&
                view.number("spearman") > 0.999);

        // Against a captured view it is the error that `synth` gives as a PSNR.
        const Arguments captured{"--other-texture", scratch.image("right.png", noise(square_frame, CV_8UC3, 50, 90))};
        const double psnr = on_square(scratch, "synth", square_levels(), captured).number("psnr");
        flags.insert(flags.end(), captured.begin(), captured.end());
        QVERIFY(
            std::abs(10 * std::log10(255 * 255 /
                                     number_of(on_square(scratch, "rank", square_levels(), flags), "d", "view_mse")) -
                     psnr) < 0.01);
        QVERIFY(on_square(scratch, "rank", square_levels(),
                          {"--against", "view", "--truth", "none", "--other-texture", "none"})
                    .refused({"--other-texture or --truth"}));
    }
};

QTEST_GUILESS_MAIN(CitedFiguresTest)
#include "cited_figures_test.moc"
