#include "tests/support/program.h"

#include <QJsonDocument>
#include <QProcess>
#include <QTemporaryDir>

#include <algorithm>

namespace depthlens::test {

bool Outcome::refused(const QStringList& parts) const {
    const bool named =
        std::all_of(parts.begin(), parts.end(), [this](const QString& part) { return errors.contains(part); });
    const bool as_promised = status == 2 && output.isEmpty() && errors.count('\n') == 1 && named;
    if (!as_promised) qWarning("exit %d: %s", status, qPrintable(errors));
    return as_promised;
}

Outcome run(const QString& program, const std::vector<std::string>& arguments) {
    QStringList words;
    for (const std::string& argument : arguments) words << QString::fromStdString(argument);
    static const QTemporaryDir settings;
    QProcessEnvironment environment = QProcessEnvironment::systemEnvironment();
    environment.insert("XDG_CONFIG_HOME", settings.path());
    QProcess process;
    process.setProcessEnvironment(environment);
    process.start(PROGRAM_FOLDER "/" + program, words);
    process.waitForFinished(300'000);
    Outcome outcome{process.exitStatus() == QProcess::NormalExit ? process.exitCode() : -1,
                    process.readAllStandardOutput(), process.readAllStandardError()};
    outcome.json = QJsonDocument::fromJson(outcome.output.toUtf8()).object();
    return outcome;
}

Outcome cli(std::vector<std::string> arguments) {
    arguments.emplace_back("--json");
    return run("depthlens-cli", arguments);
}

}  // namespace depthlens::test
