#include <sys/resource.h>
#include <QTest>

#include "tests/support/program.h"
#include "tests/support/samples.h"

using namespace depthlens;
using namespace depthlens::test;

namespace {

/// No file of the command can grow past a few bytes.
Outcome on_a_full_disk(const std::vector<std::string>& arguments) {
    rlimit usual{};
    getrlimit(RLIMIT_FSIZE, &usual);
    const rlimit tiny{20, usual.rlim_max};
    setrlimit(RLIMIT_FSIZE, &tiny);
    Outcome outcome = cli(arguments);
    setrlimit(RLIMIT_FSIZE, &usual);
    return outcome;
}

}  // namespace

class FullDiskTest : public QObject {
    Q_OBJECT

private slots:
    void every_writer_says_so_and_keeps_the_old_file_data() {
        QTest::addColumn<QString>("command");
        for (const char* command :
             {"refine --frames 1 -o a.png", "refine --frames 1 -o a.pfm", "refine --frames 1 -o a.tif",
              "refine --frames 1 -o a.pgm", "refine --frames 1 -o a.npy", "refine --method tsf3 -o a.mkv",
              "refine --method tsf3 -o a.yuv", "bpr --csv a.csv", "cloud --frames 1 -o a.ply",
              "figure --frames 1 -o a.svg", "figure --frames 1 -o a.png", "report --frames 1 -o a.html"})
            QTest::newRow(command) << command;
    }

    void every_writer_says_so_and_keeps_the_old_file() {
        QFETCH(QString, command);
        const Scratch scratch;
        std::vector<std::string> arguments;
        for (const QString& word : command.split(' ')) arguments.push_back(word.toStdString());
        const std::string name = arguments.back();
        const std::filesystem::path output = scratch.file("out/" + name, "old");
        arguments.back() = output;
        arguments.insert(arguments.end(), {"--input", sliding_square(scratch)});
        const Outcome outcome = on_a_full_disk(arguments);
        QVERIFY(outcome.refused({QString::fromStdString(name)}));
        QVERIFY(outcome.errors.contains("cannot be written") || outcome.errors.contains("no room"));
        QCOMPARE(content_of(output), "old");
        QCOMPARE(std::distance(std::filesystem::directory_iterator(output.parent_path()), {}), 1);
    }
};

QTEST_GUILESS_MAIN(FullDiskTest)
#include "full_disk_test.moc"
