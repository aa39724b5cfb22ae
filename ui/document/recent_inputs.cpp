#include "ui/document/recent_inputs.h"

#include <QSettings>

#include "core/io/input_json.h"

namespace depthlens::ui {
namespace {

constexpr auto key = "recent";
constexpr int most = 10;

}  // namespace

std::vector<InputSpec> recent_inputs() {
    std::vector<InputSpec> specs;
    for (const QString& line : QSettings().value(key).toStringList()) {
        if (const auto spec = input_from_json(line.toStdString())) specs.push_back(*spec);
    }
    return specs;
}

void remember_input(const InputSpec& spec) {
    if (!spec.demo.empty()) return;
    QSettings settings;
    QStringList lines = settings.value(key).toStringList();
    const QString line = QString::fromStdString(input_to_json(spec));
    lines.removeAll(line);
    lines.prepend(line);
    settings.setValue(key, lines.mid(0, most));
}

void forget_inputs() {
    QSettings().remove(key);
}

}  // namespace depthlens::ui
