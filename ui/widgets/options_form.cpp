#include "ui/widgets/options_form.h"

#include <QComboBox>
#include <QFileDialog>
#include <QGridLayout>
#include <QLabel>
#include <QPushButton>
#include <QSlider>
#include <QToolButton>

#include <cmath>

#include "ui/widgets/conversions.h"
#include "ui/widgets/number_box.h"
#include "ui/widgets/parts.h"
#include "ui/widgets/preset_button.h"

namespace depthlens::ui {
namespace {

/// A drag that restarted the work at every step would show nothing until it paused, so it waits this long for a result.
constexpr int patience_ms = 200;

int decimals_of(double step) {
    int decimals = 0;
    while (decimals < 6 && std::abs(step - std::round(step)) > 1e-6) {
        step *= 10;
        ++decimals;
    }
    return decimals;
}

QGridLayout* option_grid(QWidget* owner) {
    auto* grid = new QGridLayout(owner);
    grid->setContentsMargins(0, 0, 0, 0);
    grid->setVerticalSpacing(4);
    grid->setColumnStretch(1, 1);
    return grid;
}

}  // namespace

OptionsForm::OptionsForm(const OptionValues& values, const FormStyle& style, QWidget* parent)
    : QWidget(parent),
      values_(values),
      reset_(flat_button(tr("Reset"), tr("Put these options back to their defaults."))) {
    auto* basic = new QWidget;
    auto* advanced = new QWidget;
    QGridLayout* basic_grid = option_grid(basic);
    QGridLayout* advanced_grid = option_grid(advanced);
    for (const OptionInfo& info : values_.infos()) {
        if (info.type != OptionType::List && (style.only.empty() || style.only == info.key))
            add_row(info, info.advanced && style.only.empty() ? advanced_grid : basic_grid);
    }

    QToolButton* unfold = fold_button(tr("Advanced"), tr("Show the options that seldom need changing."));
    connect(unfold, &QToolButton::toggled, advanced, &QWidget::setVisible);
    reset_->setObjectName("reset");
    connect(reset_, &QToolButton::clicked, this, [this] { take_values(values_.with_default_scalars()); });

    const bool has_scalars = std::ranges::any_of(values_.infos(), &OptionInfo::is_scalar);
    auto* buttons = new QHBoxLayout;
    buttons->addWidget(unfold);
    buttons->addStretch();
    if (!style.presets_of.empty() && has_scalars) buttons->addWidget(new PresetButton(style.presets_of, *this));
    buttons->addWidget(reset_);
    QVBoxLayout* layout = column_layout(this, 0, 2);
    layout->addWidget(basic);
    layout->addLayout(buttons);
    layout->addWidget(advanced);
    advanced->hide();
    unfold->setVisible(advanced_grid->count() > 0);
    reset_->setVisible(style.has_reset && style.only.empty() && has_scalars);

    pacer_.setInterval(3);
    connect(&pacer_, &QTimer::timeout, this, [this] {
        if (work_is_done() || since_announced_.hasExpired(patience_ms)) announce();
    });
    since_announced_.start();
    show_values();
}

void OptionsForm::add_row(const OptionInfo& info, QGridLayout* grid) {
    QLabel* label = plain_label(qt(info.label));
    Row& row = rows_.emplace_back(Row{{label}});
    if (info.is_numeric()) add_number(info, row);
    if (info.is_choice()) add_choice(info, row);
    if (info.type == OptionType::File) add_file(info, row);
    const int line = grid->rowCount();
    for (int column = 0; column < std::ssize(row.widgets); ++column) {
        QWidget* widget = row.widgets[column];
        widget->setToolTip(tooltip_text(qt(help_of(info)) +
                                        (info.is_scalar() ? "" : tr(" Cancel the dialog to go back to the default."))));
        widget->setAccessibleName(qt(info.label));
        if (column > 0) widget->setObjectName(qt(info.key));
        grid->addWidget(widget, line, column, 1, column == 1 && !info.is_numeric() ? 2 : 1);
    }
}

void OptionsForm::add_choice(const OptionInfo& info, Row& row) {
    auto* choice = new QComboBox;
    for (const std::string_view name : info.choices) choice->addItem(qt(name));
    connect(choice, &QComboBox::currentIndexChanged, this, [this, &info](int index) { change(info, index, false); });
    row.widgets.push_back(choice);
    row.show_value = [this, choice, &info] {
        const QSignalBlocker quiet(choice);
        choice->setCurrentIndex(static_cast<int>(values_.get(info.key)));
    };
}

void OptionsForm::add_number(const OptionInfo& info, Row& row) {
    const auto position_of = [&info](double value) {
        return static_cast<int>(std::lround((value - info.min) / info.step));
    };
    auto* slider = new QSlider(Qt::Horizontal);
    slider->setRange(0, position_of(info.slider_max > 0 ? info.slider_max : info.max));
    slider->setPageStep(std::max(1, slider->maximum() / 10));
    slider->setMinimumWidth(50);
    auto* box = new NumberBox;
    box->setDecimals(decimals_of(info.step));
    box->setRange(info.min, info.max);
    box->setSingleStep(info.step);
    box->setKeyboardTracking(false);

    box->setAlignment(Qt::AlignRight);
    box->setFixedWidth(fontMetrics().horizontalAdvance(info.unit.size() > 2 ? "000.0 " + qt(info.unit) : "000.0 px") +
                       22);
    if (!info.unit.empty()) box->setSuffix(" " + qt(info.unit));
    connect(slider, &QSlider::valueChanged, this, [this, &info, slider](int position) {
        const double per_unit = std::pow(10, decimals_of(info.step));
        change(info, std::round((info.min + position * info.step) * per_unit) / per_unit, slider->isSliderDown());
    });
    connect(slider, &QSlider::sliderReleased, this, [this] {
        if (pacer_.isActive()) announce();
    });
    connect(box, &QDoubleSpinBox::valueChanged, this, [this, &info](double value) { change(info, value, false); });
    row.widgets.insert(row.widgets.end(), {slider, box});
    row.show_value = [=, this, &info] {
        const double value = values_.get(info.key);
        const QSignalBlocker quiet_slider(slider), quiet_box(box);
        slider->setValue(position_of(value));
        box->setValue(value);
    };
}

void OptionsForm::add_file(const OptionInfo& info, Row& row) {
    auto* button = new QPushButton;
    button->setSizePolicy(QSizePolicy::Ignored, QSizePolicy::Fixed);
    connect(button, &QPushButton::clicked, this, [this, &info] {
        OptionValues values = values_;
        values.set(info.key,
                   OptionFile{path_of(QFileDialog::getOpenFileName(this, qt(info.label), qt(values.text(info.key))))});
        take_values(values);
    });
    row.widgets.push_back(button);
    row.show_value = [this, button, &info] {
        const std::filesystem::path& path = values_.file(info.key).path;
        button->setText(path.empty() ? tr("Default…") : menu_text(qt(path.filename().string())));
    };
}

void OptionsForm::set_values(const OptionValues& values) {
    if (pacer_.isActive()) return;  // a drag has newer values than these
    values_ = values;
    show_values();
}

void OptionsForm::take_values(const OptionValues& values) {
    values_ = values;
    show_values();
    announce();
}

void OptionsForm::change(const OptionInfo& option, double value, bool dragging) {
    emit touched(option);
    values_.drag(option.key, value);
    show_values();
    if (!dragging || work_is_done()) {
        announce();
    } else if (!pacer_.isActive()) {
        pacer_.start();
    }
}

void OptionsForm::show_values() {
    for (const Row& row : rows_) row.show_value();
    reset_->setEnabled(values_ != values_.with_default_scalars());
}

void OptionsForm::announce() {
    pacer_.stop();
    since_announced_.restart();
    emit changed(OptionValues(values_));
}

}  // namespace depthlens::ui
