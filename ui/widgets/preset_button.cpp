#include "ui/widgets/preset_button.h"

#include <QInputDialog>
#include <QMenu>
#include <QMessageBox>

#include "core/base/error.h"
#include "core/pipeline/presets.h"
#include "ui/widgets/conversions.h"
#include "ui/widgets/options_form.h"

namespace depthlens::ui {

PresetButton::PresetButton(std::string_view owner, OptionsForm& form) : owner_(owner), form_(form) {
    setObjectName("presets");
    setText(tr("Presets"));
    setToolTip(tooltip_text(tr("Keep these settings under a name. The command line takes it as --preset.")));
    setAutoRaise(true);
    setPopupMode(InstantPopup);
    setMenu(new QMenu(this));
    connect(menu(), &QMenu::aboutToShow, this, &PresetButton::list);
}

void PresetButton::attempt(const std::function<void()>& action) {
    try {
        action();
    } catch (const InputError& error) {
        QMessageBox message(QMessageBox::Warning, tr("Presets"), error.what(), QMessageBox::Ok, window());
        message.setTextFormat(Qt::PlainText);
        message.exec();
    }
}

void PresetButton::list() {
    qDeleteAll(menu()->findChildren<QMenu*>());
    menu()->clear();
    std::vector<std::string> names;
    attempt([&] { names = Presets().names(owner_); });
    for (const std::string& name : names)
        menu()->addAction(menu_text(qt(name)), this, [=, this] {
            attempt([&] { form_.take_values(Presets().values(owner_, name, form_.values())); });
        });
    menu()->addSeparator();
    menu()->addAction(tr("Save these settings…"), this, &PresetButton::save);
    if (names.empty()) return;
    QMenu* removal = menu()->addMenu(tr("Remove"));
    for (const std::string& name : names)
        removal->addAction(menu_text(qt(name)), this, [=, this] { attempt([&] { Presets().remove(owner_, name); }); });
}

void PresetButton::save() {
    const std::string name =
        QInputDialog::getText(window(), tr("Save a preset"), tr("Its name:")).trimmed().toStdString();
    if (name.empty()) return;
    attempt([&] {
        Presets presets;
        const std::vector<std::string> taken = presets.names(owner_);
        if (std::ranges::find(taken, name) == taken.end() ||
            QMessageBox::question(window(), tr("Save a preset"), tr("Replace the preset of that name?")) ==
                QMessageBox::Yes)
            presets.save(owner_, name, form_.values());
    });
}

}  // namespace depthlens::ui
