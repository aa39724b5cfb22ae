#pragma once

#include <QElapsedTimer>
#include <QTimer>
#include <QWidget>

#include "core/base/options.h"

class QGridLayout;
class QToolButton;

namespace depthlens::ui {

struct FormStyle {
    std::string_view presets_of;  ///< the owner whose presets it offers; empty for none
    std::string_view only;        ///< the key of the one option that it shows; empty for all
    bool has_reset = true;
};

/// A control for each option of a method, with the advanced ones folded away, and a reset.
/// A list gets none, as each has an editor of its own. A control's object name is its option's key.
class OptionsForm : public QWidget {
    Q_OBJECT

public:
    explicit OptionsForm(const OptionValues& values, const FormStyle& style = {}, QWidget* parent = nullptr);

    /// Asked during a drag, which waits a moment for the result of its last step. The application sets it.
    static inline bool (*work_is_done)() = [] { return true; };

    const OptionValues& values() const { return values_; }

    /// Shows values of the same options, without signalling.
    void set_values(const OptionValues& values);

    /// The same as if the user had set them.
    void take_values(const OptionValues& values);

signals:
    void changed(const OptionValues& values);
    void touched(const OptionInfo& option);

private:
    struct Row {
        std::vector<QWidget*> widgets;
        std::function<void()> show_value;
    };

    void add_row(const OptionInfo& info, QGridLayout* grid);
    void add_choice(const OptionInfo& info, Row& row);
    void add_number(const OptionInfo& info, Row& row);
    void add_file(const OptionInfo& info, Row& row);
    void change(const OptionInfo& option, double value, bool dragging);
    void show_values();
    void announce();

    OptionValues values_;
    std::vector<Row> rows_;
    QToolButton* reset_;
    QTimer pacer_;
    QElapsedTimer since_announced_;
};

}  // namespace depthlens::ui
