#pragma once

#include <QJsonObject>

#include <string>
#include <vector>

namespace depthlens::test {

struct Outcome {
    int status = -1;
    QString output, errors;
    QJsonObject json;

    double number(const char* key) const { return json[key].toDouble(-12345); }

    /// Exit status 2, nothing on standard output, and one line that has all these parts.
    bool refused(const QStringList& parts) const;
};

Outcome run(const QString& program, const std::vector<std::string>& arguments);

/// Runs depthlens-cli with --json.
Outcome cli(std::vector<std::string> arguments);

}  // namespace depthlens::test
