#include <QRegularExpression>
#include <QTest>
#include <QXmlStreamReader>

#include <opencv2/imgcodecs.hpp>
#include <opencv2/imgproc.hpp>

#include "tests/support/program.h"
#include "tests/support/samples.h"

using namespace depthlens;
using namespace depthlens::test;

namespace {

Outcome figure(const Scratch& scratch, std::vector<std::string> flags) {
    cv::Mat1b levels = square_levels();
    levels.rowRange(0, 24) = 0;
    flags.insert(flags.begin(), {"figure", "--texture", scratch.image("colour.png", square_texture()), "--depth",
                                 scratch.image("d.png", levels), "--depth-kind", "disparity"});
    return cli(flags);
}

struct Drawing {
    QStringList texts;
    std::vector<cv::Mat3b> pictures;
};

Drawing drawing_in(const std::filesystem::path& svg) {
    Drawing drawing;
    QXmlStreamReader reader(QByteArray::fromStdString(content_of(svg)));
    while (!reader.atEnd()) {
        if (reader.readNext() != QXmlStreamReader::StartElement) continue;
        if (reader.name() == u"text") drawing.texts << reader.readElementText();
        if (reader.name() != u"image") continue;
        QByteArray bytes = QByteArray::fromBase64(reader.attributes().value("xlink:href").toLatin1().split(',').back());
        drawing.pictures.emplace_back(cv::imdecode(
            cv::Mat1b(1, static_cast<int>(bytes.size()), reinterpret_cast<uchar*>(bytes.data())), cv::IMREAD_COLOR));
    }
    return reader.hasError() ? Drawing() : drawing;
}

}  // namespace

class FigureCommandTest : public QObject {
    Q_OBJECT

private slots:
    void pictures_keep_their_pixels_and_names_stay_text() {
        const Scratch scratch;
        QCOMPARE(figure(scratch, {"--overlays", "no", "--title", "<b>R&D</b> \"ø\"", "-o", scratch / "f.svg"}).status,
                 0);
        const Drawing drawing = drawing_in(scratch / "f.svg");
        QVERIFY(drawing.texts.contains("<b>R&D</b> \"ø\"") && drawing.texts.contains("Depth"));
        QVERIFY(drawing.texts.join('|').contains(QRegularExpression("no value 10(.0)? %")));
        QVERIFY(same_pixels(drawing.pictures.at(0), square_texture()));
    }

    void a_crop_is_drawn_at_the_chosen_width_and_an_inset_enlarges_its_part() {
        const Scratch scratch;
        const std::vector<std::string> bare{"--layers", "texture", "--overlays", "no", "-o", scratch / "f.svg"};
        const auto picture_with = [&](std::vector<std::string> flags) {
            flags.insert(flags.end(), bare.begin(), bare.end());
            figure(scratch, flags);
            return drawing_in(scratch / "f.svg").pictures.at(0);
        };
        cv::Mat3b enlarged;
        cv::resize(square_texture()(cv::Rect(90, 50, 40, 20)), enlarged, {400, 200}, 0, 0, cv::INTER_NEAREST);
        QVERIFY(same_pixels(picture_with({"--crop", "90,50,40,20", "--width", "400"}), enlarged));
        // The square's bright inside now also fills the far corner, where there was dark ground.
        QCOMPARE(picture_with({"--inset", "105,65,20,15"})(215, 290), square_texture()(70, 110));
        QVERIFY(square_texture()(215, 290) != square_texture()(70, 110));
    }

    void a_difference_says_what_is_taken_from_what() {
        const Scratch scratch;
        figure(scratch, {"--truth", scratch.image("t.png", square_levels({3, 0})), "--layers", "truth,depth",
                         "--compare", "difference", "-o", scratch / "f.svg"});
        QVERIFY(drawing_in(scratch / "f.svg").texts.contains("Depth minus Truth"));
    }

    void png_and_pdf_are_printed_at_the_sheets_size() {
        if (!HAS_WINDOW) QSKIP("The window's program prints them.");
        const Scratch scratch;
        const Outcome outcome = figure(scratch, {"--layers", "depth:relief,depth:3d", "-o", scratch / "f.png"});
        QCOMPARE(cv::imread(scratch / "f.png").size(),
                 cv::Size(cv::Size2d(outcome.number("width"), outcome.number("height"))));
        QCOMPARE(figure(scratch, {"-o", scratch / "f.pdf"}).status, 0);
        const std::string pdf = content_of(scratch / "f.pdf");
        QVERIFY(pdf.starts_with("%PDF") && pdf.find("/Font") != std::string::npos &&
                pdf.find("DCTDecode") == std::string::npos);
    }

    void what_cannot_be_drawn_is_refused() {
        const Scratch scratch;
        QVERIFY(figure(scratch, {"-o", scratch / "f.jpg"}).refused({"f.jpg", ".png, .svg or .pdf"}));
        QVERIFY(figure(scratch, {"--layers", "dept", "-o", scratch / "f.svg"}).refused({"'dept'", "texture, depth"}));
        QVERIFY(figure(scratch, {"--crop", "400,0,9,9", "-o", scratch / "f.svg"}).refused({"crop", "outside"}));
        QVERIFY(figure(scratch, {"--width", "8000", "-o", scratch / "f.svg"}).refused({"million pixels"}));
        QVERIFY(!std::filesystem::exists(scratch / "f.svg"));
    }
};

QTEST_GUILESS_MAIN(FigureCommandTest)
#include "figure_command_test.moc"
