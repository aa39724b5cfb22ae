#include <fcntl.h>
#include <fmt/format.h>
#include <sys/file.h>
#include <sys/wait.h>
#include <unistd.h>
#include <QTest>
#include <csignal>

#include "core/base/part_files.h"
#include "tests/support/samples.h"

using namespace depthlens;
using namespace depthlens::test;

namespace {

/// Runs a program that gets `signal` while it saves. Returns its process number.
pid_t interrupted_save(const Path& path, int signal, int& status, sighandler_t inherited = SIG_DFL) {
    const pid_t child = fork();
    if (child == 0) {
        std::signal(signal, inherited);
        remove_part_files_on_signals();
        AtomicFile file(path);
        file.write("new");
        raise(signal);
        file.commit();
        _exit(0);
    }
    waitpid(child, &status, 0);
    return child;
}

int files_beside(const Path& path) {
    return static_cast<int>(std::distance(std::filesystem::directory_iterator(path.parent_path()), {})) - 1;
}

}  // namespace

class PartFilesTest : public QObject {
    Q_OBJECT

private slots:
    void a_signal_ends_the_program_and_leaves_no_part() {
        const Scratch scratch;
        const Path path = scratch.file("result", "old");
        int status = 0;
        for (const int signal : {SIGINT, SIGTERM, SIGHUP}) {
            interrupted_save(path, signal, status);
            QVERIFY(WIFSIGNALED(status) && WTERMSIG(status) == signal);
            QCOMPARE(content_of(path), "old");
            QCOMPARE(files_beside(path), 0);
        }
        interrupted_save(path, SIGHUP, status, SIG_IGN);
        QCOMPARE(content_of(path), "new");
    }

    void the_next_save_sweeps_only_what_a_dead_writer_left() {
        const Scratch scratch;
        const Path path = scratch.file("result", "old");
        int status = 0;
        const pid_t dead = interrupted_save(path, SIGKILL, status);
        QCOMPARE(files_beside(path), 1);
        const Path kept[] = {scratch.file(fmt::format(".depthlens-{}-900.part", dead), "locked from another container"),
                             scratch.file(fmt::format(".depthlens-{}-0.part", getppid()), "its writer lives"),
                             scratch.file(fmt::format(".depthlens-{}-0-mine.part", dead), ""),
                             scratch.file("film.part", "")};
        const int lock = open(kept[0].c_str(), O_WRONLY);
        QCOMPARE(flock(lock, LOCK_EX), 0);
        write_file(path, "new");
        close(lock);
        QCOMPARE(files_beside(path), 4);
        for (const Path& file : kept) QVERIFY(std::filesystem::exists(file));
    }

    void a_killed_writer_is_gone_before_anyone_waits_for_it() {
        const Scratch scratch;
        const pid_t child = fork();
        if (child == 0) raise(SIGKILL);
        siginfo_t end{};
        waitid(P_PID, child, &end, WEXITED | WNOWAIT);
        scratch.file(fmt::format(".depthlens-{}-0.part", child), "");
        write_file(scratch / "result", "new");
        waitpid(child, nullptr, 0);
        QCOMPARE(files_beside(scratch / "result"), 0);
    }

    void an_inherited_descriptor_is_written_where_it_stands() {
        const Scratch scratch;
        const Path log = scratch.file("log", "0");
        const int descriptor = open(log.c_str(), O_WRONLY | O_APPEND);
        const std::string name = fmt::format("/dev/fd/{}", descriptor);
        std::filesystem::create_symlink(name, scratch / "link.csv");
        write_file(name, "1");
        write_file(fmt::format("/proc/self/fd/{}", descriptor), "2");
        write_file(scratch / "link.csv", "3");
        QVERIFY(refusal_of([&] { AtomicFile(name).seek(0); }).contains("cannot be written"));
        close(descriptor);
        QCOMPARE(content_of(log), "0123");
    }
};

QTEST_APPLESS_MAIN(PartFilesTest)
#include "part_files_test.moc"
