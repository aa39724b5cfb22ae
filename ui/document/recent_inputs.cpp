#include "ui/document/recent_inputs.h"

#include <QSettings>

#include "core/pipeline/project.h"

namespace depthlens::ui {
namespace {

constexpr auto key = "recent";
constexpr auto projects_key = "recent-projects";
constexpr int most = 10;

void put_first(const char* list, const QString& entry) {
    QSettings settings;
    QStringList entries = settings.value(list).toStringList();
    entries.removeAll(entry);
    entries.prepend(entry);
    settings.setValue(list, entries.mid(0, most));
}

}  // namespace

std::vector<InputSpec> recent_inputs() {
    std::vector<InputSpec> specs;
    for (const QString& line : QSettings().value(key).toStringList()) {
        try {
            specs.push_back(project_from_json(line.toStdString(), {}).input);
        } catch (const InputError&) {
            continue;  // a later release wrote it
        }
    }
    return specs;
}

void remember_input(const InputSpec& spec) {
    if (!spec.demo.empty()) return;
    try {
        put_first(key, QString::fromStdString(project_to_json({spec}, {})));
    } catch (const InputError&) {
        return;  // its name is not UTF-8, which is no reason to trouble the user now
    }
}

QStringList recent_projects() {
    return QSettings().value(projects_key).toStringList();
}

void remember_project(const Path& path) {
    put_first(projects_key, QString::fromStdString(std::filesystem::absolute(path).string()));
}

void forget_inputs() {
    QSettings().remove(key);
    QSettings().remove(projects_key);
}

}  // namespace depthlens::ui
