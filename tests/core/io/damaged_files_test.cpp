#include <fmt/format.h>
#include <QTest>

#include "tests/support/memory.h"
#include "tests/support/parsers.h"
#include "tests/support/sample_files.h"

using namespace depthlens;
using namespace depthlens::test;
using namespace std::string_literals;

namespace {

std::string damaged(std::string bytes, cv::RNG& random) {
    const std::string pieces[] = {"\xFF\xFF\xFF\x7F", "\0\0\0\0"s, "-1", "1e999", "99999999999", "\n", "\"", "nan"};
    const auto at = static_cast<size_t>(random(bytes.size()));
    const std::string& piece = pieces[random(std::size(pieces))];
    switch (random(4)) {
        case 0:
            return bytes.substr(0, at);
        case 1:
            return bytes.replace(at, piece.size(), piece);
        case 2:
            return bytes.insert(at, piece);
        default:
            return bytes.replace(at, 1, 1, static_cast<char>(random(256)));
    }
}

}  // namespace

class DamagedFilesTest : public QObject {
    Q_OBJECT

private slots:
    void damage_gives_a_refusal_or_a_usable_result_data() {
        QTest::addColumn<int>("index");
        for (int i = 0; i < std::ssize(parsers()); ++i) QTest::newRow(parsers()[i].name.c_str()) << i;
    }

    void damage_gives_a_refusal_or_a_usable_result() {
        QFETCH(int, index);
        const Parser& parser = parsers()[index];
        const Scratch scratch;
        const MemoryCap cap(2048);
        cv::RNG random(1);
        int refusals = 0;
        for (const std::string& sample : parser.samples(scratch)) {
            QCOMPARE(refusal_of([&] { parser.read_and_use(scratch.file(parser.file_name, sample)); }), "");
            for (int round = 0; round < 100; ++round)
                refusals += accepts(parser, scratch, damaged(sample, random)) ? 0 : 1;
        }
        QVERIFY(refusals > 0);
    }

    void a_giant_header_is_refused_before_memory_is_taken() {
        const Scratch scratch;
        const cv::Mat1b flat(16, 16, 7);
        for (const int side : {16000, 60000}) {
            const std::string big{static_cast<char>(side >> 8), static_cast<char>(side)};
            const std::string pair = little(side, 4) + little(side, 4), filling(200, '1');
            std::string jpeg = content_of(scratch.image("a.jpg", flat)),
                        tiff = content_of(scratch.image("a.tif", flat));
            std::string png = content_of(scratch.image("a.png", flat)), exr = content_of(exr_file(scratch));
            jpeg.replace(jpeg.find("\xFF\xC0") + 5, 4, big + big);
            for (const char* tag : {"\0\1\3\0", "\1\1\3\0"}) tiff.replace(tiff.find(tag, 0, 4) + 8, 2, little(side, 2));
            png.replace(16, 8, "\0\0"s.append(big).append(2, '\0').append(big));
            const std::string sum = little(crc_of(png.substr(12, 17)), 4);
            png.replace(29, 4, {sum.rbegin(), sum.rend()});
            exr.replace(exr.find("dataWindow") + 29, 8, pair);
            const std::string files[] = {jpeg,
                                         tiff,
                                         png,
                                         exr,
                                         fmt::format("P5 {0} {0} 65535\n{1}", side, filling),
                                         fmt::format("Pf\n{0} {0}\n-1\n{1}", side, filling),
                                         fmt::format("PIEH{}{}", pair, filling),
                                         npy("<f4", fmt::format("{0}, {0}", side), filling),
                                         fmt::format("YUV4MPEG2 W{0} H{0} C444\nFRAME\n{1}", side, filling),
                                         content_of(scratch.image("a.bmp", flat)).replace(18, 8, pair)};
            const MemoryCap cap(status_mib("VmData") + 100);
            for (const std::string& file : files) {
                const QString refusal =
                    refusal_of([&] { open_files({.depth = scratch.file("giant", file)})->frame(0, {}); });
                QVERIFY2(refusal.contains("giant: ") && (refusal.contains("truncated") || refusal.contains("limits")),
                         qPrintable(QString::fromStdString(file.substr(0, 4)) + refusal));
            }
        }
    }

    /// The stated length leads on to a sound attribute, but OpenEXR goes on right after the value's four bytes.
    void an_exr_attribute_cannot_hide_a_giant_one() {
        const Scratch scratch;
        const std::string hidden = "note\0string\0"s + little(2'000'000'000, 4);
        const std::string file =
            content_of(exr_file(scratch)).insert(8, "a\0int\0"s + little(4 + hidden.size(), 4) + little(7, 4) + hidden);
        const MemoryCap cap(status_mib("VmData") + 100);
        const QString refusal = refusal_of([&] { open_files({.depth = scratch.file("giant", file)})->frame(0, {}); });
        QVERIFY2(refusal.contains("giant: the file is truncated"), qPrintable(refusal));
    }

private:
    static Path exr_file(const Scratch& scratch) {
        qputenv("OPENCV_IO_ENABLE_OPENEXR", "1");
        return scratch.image("a.exr", cv::Mat1f(16, 16, 7));
    }
};

QTEST_APPLESS_MAIN(DamagedFilesTest)
#include "damaged_files_test.moc"
