#pragma once

#include <QToolButton>

namespace depthlens::ui {

class OptionsForm;

/// Saves a form's values under a name, and brings them back.
class PresetButton : public QToolButton {
    Q_OBJECT

public:
    /// `owner` is as for Presets.
    PresetButton(std::string_view owner, OptionsForm& form);

private:
    void list();
    void save();

    /// Shows what went wrong with the presets' file.
    void attempt(const std::function<void()>& action);

    std::string owner_;
    OptionsForm& form_;
};

}  // namespace depthlens::ui
