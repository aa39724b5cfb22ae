#include <QProcess>
#include <QTest>

#include "tests/support/program.h"

using namespace depthlens::test;

class ShellHelpTest : public QObject {
    Q_OBJECT

    /// What bash offers after these words, of which the last is being typed.
    static QStringList completions(const QStringList& words) {
        QProcess bash;
        bash.start("bash",
                   QStringList{"-c", R"(source "$0"; COMP_WORDS=("$@"); COMP_CWORD=$(($# - 1))
                        _depthlens "$1" "${@: -1}" "${@: -2:1}"; echo "${COMPREPLY[@]}")",
                               SOURCE_FOLDER "/packaging/completion/depthlens.bash", PROGRAM_FOLDER "/depthlens-cli"} +
                       words);
        bash.waitForFinished();
        return QString(bash.readAll()).simplified().split(' ');
    }

private slots:
    void bash_completes_commands_flags_and_choices() {
        QCOMPARE(completions({"re"}), QStringList({"refine", "report"}));
        QCOMPARE(completions({"bpr", "--lm"}), QStringList({"--lmin", "--lmax"}));
        QCOMPARE(completions({"bpr", "--depth-kind", "d"}), QStringList({"depth", "disparity"}));
        QCOMPARE(completions({"refine", "--method", "ts"}), QStringList({"tsf1", "tsf2", "tsf3"}));
    }

    void the_man_page_has_every_command_and_shared_flags_once() {
        const QString page = run("depthlens-cli", {"--man-page"}).output.remove("\\&").replace("\\-", "-");
        const QStringList commands = completions({""});
        QVERIFY(commands.contains("batch"));
        for (const QString& command : commands) QVERIFY2(page.contains(".SS " + command + "\n"), qPrintable(command));
        QCOMPARE(page.count("\\fB--depth-scale\\fR"), 1);
        if (HAS_WINDOW) QVERIFY(run("depthlens", {"--man-page"}).output.contains("screenshot"));
    }
};

QTEST_GUILESS_MAIN(ShellHelpTest)
#include "shell_help_test.moc"
