#include "core/studies/metrics/validation.h"
#include "core/studies/metrics/dss_training.h"

#include <QTemporaryDir>
#include <QTest>

#include "core/drawing/chart_svg.h"
#include "core/io/formats/image_file.h"
#include "core/io/text/table_file.h"
#include "core/methods/dss/model.h"

using namespace depthlens;

class ValidationTest : public QObject {
    Q_OBJECT

    QTemporaryDir folder_;

    Path path(const std::string& name) const { return Path(folder_.path().toStdString()) / name; }
    Path table(std::string_view text) const {
        write_file(path("table.csv"), text);
        return path("table.csv");
    }

private slots:
    void statistics_match_scipy() {
        // pearsonr, spearmanr, kendalltau, curve_fit and f.ppf.
        const Agreement a =
            agreement_of({1, 2, 2, 3, 4, 5, 5, 6, 7, 8, 9, 10},
                         {1.2, 1.1, 1.5, 1.5, 2.2, 3.1, 2.8, 4.0, 4.4, 4.4, 4.8, 4.7}, std::vector(12, 0.09));
        const std::pair<double, double> pairs[] = {{a.plcc_raw, 0.96670895}, {a.srcc, 0.97359155},
                                                   {a.krcc, 0.90625},        {a.plcc, 0.99548192},
                                                   {a.rmse, 0.13168958},     {a.mae, 0.1116069},
                                                   {a.outlier_ratio, 0.25},  {f_test(a, a).critical, 2.81793047}};
        for (const auto& [ours, theirs] : pairs) QVERIFY(std::abs(ours - theirs) < 1e-5);
        QVERIFY(std::isnan(agreement_of({1, 1, 1}, {1, 2, 3}).srcc));
    }

    void the_f_test_matches_the_dss_paper() {
        const FTest test = f_test({.count = 648, .rmse = 0.5881}, {.count = 648, .rmse = 0.7722});
        QVERIFY(std::abs(test.critical - 1.138) < 5e-4 && test.significant());
    }

    void each_kind_of_distortion_has_figures_of_its_own() {
        const Validation validation = validate_metrics(
            {table("score,Distortion,mine\n1,Blur,1\n2,blur,2\n3,blur,4\n1,noise,9\n2,noise,8\n3,noise,5\n")}, {});
        QCOMPARE(validation.results.size(), 3U);
        QCOMPARE(validation.rows[1][0], "mine: blur");
        QCOMPARE(validation.results[1].agreement.srcc, 1.0);
        QCOMPARE(validation.results[2].agreement.srcc, -1.0);
        QCOMPARE(validation.scatter_plots[0].curves[1].name, "noise, SRCC -1.00");
    }

    void tables_read_alike_in_any_dialect() {
        for (const char* text :
             {"depth,score,mine\n\"a, b.png\",1.5,-1234.5\nsub/c.png,2,\n",
              "My study\r\n\r\nFile;MOS;mine;\r\na, b.png;1,5;-1.234,5;\r\n;;;\r\nsub\\c.png;2;n/a;\r\n",
              "mine\tDMOS\t Depth \n-1,234.5\t1.5\ta, b.png\n\t2\tsub/c.png\n\t1.75\t\n"}) {
            const ScoreTable read = read_score_table(table(text));
            QCOMPARE(read.items.size(), 2U);
            QVERIFY(read.items[0].depth == path("a, b.png") && read.items[1].depth == path("sub/c.png"));
            QCOMPARE(read.items[0].score, 1.5);
            QCOMPARE(read.metrics.at(0).values[0], -1234.5);
            QVERIFY(std::isnan(read.metrics[0].values[1]));
        }
        for (const char* text :
             {"", "depth,score\n", "depth,score\na,good\n", "depth,score\na,1,5\n", "depth,score\n\"a,1\n"})
            QVERIFY_THROWS_EXCEPTION(InputError, read_score_table(table(text)));
    }

    void metrics_are_judged_and_a_model_is_trained() {
        std::string text = "depth,score,scene,a<b\n";
        cv::RNG random(1);
        for (int i = 1; i <= 25; ++i) {
            cv::Mat1b map(64, 64);
            random.fill(map, cv::RNG::NORMAL, 128, i);
            const std::string number = std::to_string(i);
            write_png(path(number + ".png"), map);
            text += number + ".png," + number + ",s" + std::to_string(i % 5) + ",-" + number + "\n";
        }
        train_dss_from_table(table(text), {}, DssInputs::LogRatios, path("own.dss"), {});
        QVERIFY(decode_dss_model(read_file(path("own.dss")), "").labels == DssLabels::Opinions);
        QVERIFY_THROWS_EXCEPTION(InputError,
                                 train_dss_from_table(table(text), {}, DssInputs::LogRatios, path("1.png"), {}));

        const Validation found = validate_metrics(
            {.table = table(text + "lost.png,26,s0,-26\n"), .metrics = {"dss", "a<b"}, .splits = 5}, {});
        QCOMPARE(found.rows.size(), 6U);
        QCOMPARE(found.results[0].agreement.count, 25);
        QCOMPARE(found.results[1].agreement.srcc, -1.0);
        QVERIFY(found.results[2].agreement.srcc > 0.85 && found.results[3].agreement.srcc > 0.85);
        QVERIFY(found.remarks.front().find("lost.png") != std::string::npos);
        QVERIFY(charts_svg(found.scatter_plots).find("a&#60;b") != std::string::npos);
    }
};

QTEST_GUILESS_MAIN(ValidationTest)
#include "validation_test.moc"
