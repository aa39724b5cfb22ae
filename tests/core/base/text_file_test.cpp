#include <QTest>

#include "core/base/files.h"
#include "core/base/text.h"
#include "tests/support/samples.h"

using namespace depthlens;
using namespace depthlens::test;
using namespace std::string_literals;

class TextFileTest : public QObject {
    Q_OBJECT

private slots:
    void every_encoding_gives_the_same_text() {
        const Scratch scratch;
        for (const std::string& bytes :
             {"a €\n1\n"s, "\xEF\xBB\xBF"s + "a\xC2\xA0€\r\n1\r\n", "a\xA0\x80\r1\r\x1A"s,
              "\xFF\xFE"s + "a\0 \0\xAC\x20\n\0001\0\n\0"s, "\0a\0 \x20\xAC\0\n\0001\0\n"s}) {
            QCOMPARE(read_text(scratch.file("text", bytes)), "a €\n1\n"s);
        }
        QCOMPARE(read_text(scratch.file("pair", "\xFE\xFF\xD8\x3D\xDE\x00"s)), "\U0001F600"s);
    }

    void a_binary_file_is_refused() {
        const Scratch scratch;
        QVERIFY(refusal_of([&] {
                    read_text(scratch.image("a.png", noise({9, 9}, CV_8U, 0, 255)));
                }).contains("not a text file"));
    }

    void blank_lines_keep_their_numbers() {
        QVERIFY((lines_of("a\n\nb\n") == std::vector<std::string_view>{"a", "", "b"}));
        QVERIFY(trimmed(" \ta b\n") == "a b");
    }
};

QTEST_APPLESS_MAIN(TextFileTest)
#include "text_file_test.moc"
