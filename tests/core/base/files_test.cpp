#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>
#include <QTest>
#include <csignal>

#include "core/io/writers/sequence_writer.h"
#include "tests/support/samples.h"

using namespace depthlens;
using namespace depthlens::test;

class FilesTest : public QObject {
    Q_OBJECT

private slots:
    void a_full_disk_leaves_the_old_file_whole_and_no_litter() {
        const Scratch scratch;
        const Path path = scratch.file("out/result", "old");
        std::signal(SIGXFSZ, SIG_IGN);
        rlimit usual{};
        getrlimit(RLIMIT_FSIZE, &usual);
        const rlimit tiny{100, usual.rlim_max};
        setrlimit(RLIMIT_FSIZE, &tiny);
        const QString refusal = refusal_of([&] { write_file(path, std::string(5000, 'x')); });
        setrlimit(RLIMIT_FSIZE, &usual);
        QVERIFY(refusal.contains("result: cannot be written"));
        QCOMPARE(content_of(path), "old");
        QCOMPARE(std::distance(std::filesystem::directory_iterator(path.parent_path()), {}), 1);
    }

    void nothing_shows_before_the_commit() {
        const Scratch scratch;
        const Path path = scratch.file("result", "old");
        AtomicFile file(path);
        file.write("new");
        QCOMPARE(content_of(path), "old");
        file.commit();
        QCOMPARE(content_of(path), "new");
    }

    void a_kill_in_mid_save_leaves_the_old_file_whole() {
        const Scratch scratch;
        const Path path = scratch.file("result", "old");
        const pid_t child = fork();
        if (child == 0) {
            AtomicFile file(path);
            file.write("half of the ne");
            raise(SIGKILL);
        }
        int status = 0;
        waitpid(child, &status, 0);
        QVERIFY(WIFSIGNALED(status));
        QCOMPARE(content_of(path), "old");
        write_file(path, "new");
        QCOMPARE(content_of(path), "new");
    }

    void a_missing_folder_is_named() {
        const Scratch scratch;
        QVERIFY(refusal_of([&] { write_file(scratch / "a" / "b" / "c", "x"); }).contains("its folder does not exist"));
    }

    void an_input_is_recognised_through_a_link() {
        const Scratch scratch;
        const Path input = scratch.file("input", "x");
        std::filesystem::create_symlink(input, scratch / "link");
        QVERIFY(refusal_of([&] { InputGuard({input}).check(scratch / "link"); }).contains("one of the inputs"));
        QVERIFY(refusal_of([&] { InputGuard({input}).check(scratch / "other"); }).isEmpty());
    }
};

QTEST_APPLESS_MAIN(FilesTest)
#include "files_test.moc"
