#include <QJsonArray>
#include <QTest>
#include <opencv2/imgcodecs.hpp>

#include "tests/support/program.h"
#include "tests/support/samples.h"

using namespace depthlens;
using namespace depthlens::test;

class CodingCommandsTest : public QObject {
    Q_OBJECT

private slots:
    void ndr_gives_the_table_and_the_rule() {
        const QJsonArray table = cli({"ndr", "--deviations", "10,19,24,27,26,22,13"}).json["decode_lut"].toArray();
        QVERIFY(table.size() == 256 && table[32] == 61 && table[192] == 226);
        QVERIFY(cli({"ndr", "--deviations", "100,0,0"}).refused({"must increase"}));
        const Scratch scratch;
        const Outcome far = cli({"ndr", "--depth", scratch.image("d.png", square_levels())});
        QCOMPARE(far.number("mean_level"), 40 + 120 * 14400 / 76800.0);
        QCOMPARE(far.number("enabled"), 0.0);
    }

    void the_saved_stream_has_the_bits_and_the_frames_that_code_reports() {
        const Scratch scratch;
        for (const std::string codec : {"hevc", "h264"}) {
            const Path stream = scratch / ("depth." + codec), decoded = scratch / codec;
            const Outcome coded = cli({"code", "--input", sliding_square(scratch), "--codec", codec, "--prediction",
                                       "inter", "--period", "3", "--save-stream", stream, "-o", decoded / "%d.png"});
            QCOMPARE(5 * coded.number("bits"), 8.0 * static_cast<double>(std::filesystem::file_size(stream)));
            QCOMPARE(cli({"compare", "--depth", stream, "--truth", decoded / "%d.png", "--depth-kind", "level"})
                         .number("rmse"),
                     0.0);
        }
    }

    void rd_writes_its_table_and_chart() {
        const Scratch scratch;
        const Outcome outcome =
            cli({"rd", "--depth", scratch.image("d.png", noise({64, 64}, CV_8U, 0, 256)), "--qps", "40,20,30",
                 "--variants", "plain,plain", "--csv", scratch / "rd.csv", "-o", scratch / "rd.svg"});
        QCOMPARE(outcome.json["curves"][1]["bd_rate_depth_psnr"].toDouble(1), 0.0);
        QVERIFY(content_of(scratch / "rd.csv").find("\nplain,20,") != std::string::npos);
        QVERIFY(content_of(scratch / "rd.svg").find("Depth, PSNR in dB") != std::string::npos);
        QVERIFY(cli({"rd", "--demo", "exact", "--variants", "best"}).refused({"best", "ndr+tsf3"}));
        QVERIFY(cli({"rd", "--demo", "exact", "--qps", "60"}).refused({"0 to 51"}));
    }

    void the_experiments_on_stereo_have_their_commands() {
        const Scratch scratch;
        const InputSpec spec = three_view_files(scratch, 3, 8);
        const Outcome saved =
            cli({"rd-denoise", "--texture", spec.texture, "--other-texture", spec.other_texture, "--method", "wta",
                 "--max-disparity", "24", "--codec", "h264", "--qps", "25,35", "-o", scratch / "rd.svg"});
        QCOMPARE(saved.json["curves"][2]["variant"].toString(), "mcnrr");
        QVERIFY(saved.json["curves"][2]["bd_rate_view_psnr"].toDouble() < 0);
        QVERIFY(content_of(scratch / "rd.svg").find("Denoised by sbnr") != std::string::npos);
        QVERIFY(cli({"rd-denoise", "--texture", spec.texture, "--variants", "blur"}).refused({"blur", "mcnrr"}));
        QVERIFY(cli({"rd-denoise", "--texture", spec.texture}).refused({"--other-texture"}));
        QVERIFY(cli({"rd-denoise", "--texture", spec.texture, "--method", "jbf"}).refused({"jbf"}));

        const Outcome swept =
            cli({"sweep", "--texture", spec.texture, "--other-texture", spec.other_texture, "--third-texture",
                 spec.third_texture, "--method", "classical", "--set", "third-view=judge", "--option", "smoothing",
                 "--values", "0,8", "-o", scratch / "s.svg"});
        const QJsonArray points = swept.json["curves"][0]["points"].toArray();
        QVERIFY(points[1]["psnr"].toDouble() > points[0]["psnr"].toDouble() + 1);
        QVERIFY(content_of(scratch / "s.svg").find("View PSNR") != std::string::npos);
    }

    void decode_needs_nothing_but_the_file() {
        const Scratch inputs, scratch;
        const InputSpec spec = three_view_files(inputs, 1);
        QVERIFY(cli({"encode", "--texture", spec.texture, "--depth", spec.depth, "-o", scratch / "v.dlmv"})
                    .refused({"--other-depth"}));
        const Outcome encoded =
            cli({"encode", "--texture", spec.texture, "--depth", spec.depth, "--other-texture", spec.third_texture,
                 "--other-depth", spec.third_depth, "--other-position", "-1", "--depth-kind", "disparity",
                 "--depth-scale", "8", "--qp", "20", "-o", scratch / "v.dlmv"});
        QCOMPARE(encoded.number("bytes"), static_cast<double>(std::filesystem::file_size(scratch / "v.dlmv")));
        std::filesystem::remove_all(inputs / "");
        QCOMPARE(
            cli({"decode", "--input", scratch / "v.dlmv", "-o", scratch / "out"}).json["views"][1]["position"].toInt(),
            -1);
        QVERIFY(cv::PSNR(cv::imread(scratch / "out/view1_color.png"), *layered_view(-1).texture) > 30);
        QCOMPARE(cli({"info", "--input", scratch / "v.dlmv", "--at", "160,120"}).number("value"), 20.0);
        QVERIFY(cli({"decode", "--input", scratch.file("cut.dlmv", content_of(scratch / "v.dlmv").substr(0, 500))})
                    .refused({"cut.dlmv", "cut short"}));
    }

    void without_ffmpeg_coding_says_so_and_the_rest_works() {
        const Scratch scratch;
        for (int version = 58; version < 70; ++version)
            scratch.file("libavcodec.so." + std::to_string(version), "no library");
        const std::string depth = scratch.image("d.png", square_levels());
        const QByteArray before = qgetenv("LD_LIBRARY_PATH");
        qputenv("LD_LIBRARY_PATH", (scratch / "").c_str() + (":" + before));
        const Outcome coded = cli({"code", "--depth", depth}), described = cli({"info", "--depth", depth});
        qputenv("LD_LIBRARY_PATH", before);
        QVERIFY(coded.refused({"libavcodec", "install"}));
        QCOMPARE(described.number("width"), 320.0);
    }
};

QTEST_GUILESS_MAIN(CodingCommandsTest)
#include "coding_commands_test.moc"
