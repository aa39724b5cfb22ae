#include <QTest>

#include "core/io/sources/pair_list.h"
#include "core/io/text/table_file.h"
#include "tests/support/samples.h"

using namespace depthlens;
using namespace depthlens::test;

namespace {

bool says(const std::vector<std::string>& remarks, std::string_view words) {
    return remarks.size() == 1 && remarks[0].find(words) != std::string::npos;
}

}  // namespace

class TableTextTest : public QObject {
    Q_OBJECT

private slots:
    void the_files_that_exist_tell_the_code_page() {
        // The bytes are Python's. In 932, the second byte of 表 is a backslash and that of ポ a bar.
        for (const auto& [page, name, bytes] :
             {std::tuple<std::string, std::string, std::string>{"1251", "стол", "\xF1\xF2\xEE\xEB"},
              {"932", "表ポ", "\x95\x5C\x83\x7C"},
              {"936", "深度", "\xC9\xEE\xB6\xC8"},
              {"949", "깊이", "\xB1\xED\xC0\xCC"},
              {"950", "深度圖", "\xB2\x60\xAB\xD7\xB9\xCF"},
              {"1252", "façade",
               "f"
               "a\xE7"
               "a"
               "d"
               "e"},
              {"1250", "křeslo",
               "k\xF8"
               "eslo"},
              {"866", "стол", "\xE1\xE2\xAE\xAB"}}) {
            const Scratch scratch;
            const Path depth = scratch.file(name + "/d.png", "");
            const PairList list = read_pair_list(
                scratch.file("list.csv", "texture;depth;name\r\nc.png;" + bytes + "\\%d.png;" + bytes + "\r\n"), {});
            QCOMPARE(list.pairs.at(0).name, name);
            QVERIFY(list.pairs[0].spec.depth == scratch / (name + "/%d.png"));
            QVERIFY2(says(list.remarks, page), page.c_str());
            QVERIFY(
                read_score_table(scratch.file("scores.csv", "file,mos\n" + bytes + "/d.png,1\n")).items.at(0).depth ==
                depth);
        }
    }

    void a_stray_byte_spoils_no_other_name() {
        const Scratch scratch;
        const PairList list =
            read_pair_list(scratch.file("list.csv", "texture,depth,name\na.png,b.png,стол\na.png,b.png,5\xB0\n"), {});
        QVERIFY(list.pairs.at(0).name == "стол" && list.pairs.at(1).name == "5°");
        QVERIFY(says(list.remarks, "line 3 has a byte that is not UTF-8 (0xB0)"));
    }

    void a_guess_is_told_and_unicode_needs_no_word() {
        const Scratch scratch;
        QVERIFY(says(read_score_table(scratch.file("a.csv", "file,mos\n\xF1\xF2\xEE\xEB.png,1\n")).remarks,
                     "line 2 reads \"ñòîë.png,1\"; if that is wrong, save it as UTF-8"));
        QVERIFY(read_score_table(scratch.file("a.csv", "file,mos\nстол.png,1\n")).remarks.empty());
        QVERIFY(refusal_of([&] {
                    read_score_table(scratch.file("a.csv", "file,mos\na\1.png,1\n"));
                }).contains("line 2 has the control character 0x01"));
    }
};

QTEST_APPLESS_MAIN(TableTextTest)
#include "table_text_test.moc"
