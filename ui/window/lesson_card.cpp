#include "ui/window/lesson_card.h"

#include <QComboBox>
#include <QEvent>
#include <QLabel>
#include <QPushButton>
#include <QToolButton>
#include <QVBoxLayout>

#include "ui/widgets/options_form.h"
#include "ui/widgets/parts.h"
#include "ui/window/tutor.h"

namespace depthlens::ui {
namespace {

QLabel* paragraph(const char* name) {
    auto* label = new QLabel;
    label->setObjectName(name);
    label->setTextFormat(Qt::RichText);
    label->setWordWrap(true);
    label->setMinimumWidth(60);
    return label;
}

}  // namespace

LessonCard::LessonCard(Tutor& tutor, Document& document, ViewState& view)
    : tutor_(tutor),
      document_(document),
      view_(view),
      lesson_(hint_label()),
      title_(paragraph("lesson_title")),
      text_(paragraph("lesson_text")),
      formula_(paragraph("formula")),
      numbers_(paragraph("numbers")),
      task_(paragraph("task")),
      position_(plain_label()),
      subject_(choice_box("lesson_subject",
                          tr("What the lesson works on. You can also drop your own files on the window."),
                          {tr("On a demo scene"), tr("On my data")})),
      controls_(
          flat_button(tr("Show all controls"), tr("Show the window's own tabs, to try more than this step does."))),
      back_(new QPushButton(tr("Back"))),
      next_(new QPushButton),
      control_place_(new QVBoxLayout) {
    setObjectName("lesson");
    QVBoxLayout* layout = column_layout(this, 10, 8);
    QToolButton* leave = flat_button(tr("Close"), tr("End the lesson, and go back to what was open."));
    connect(leave, &QToolButton::clicked, &tutor, &Tutor::end);
    auto* top = new QHBoxLayout;
    top->addWidget(lesson_, 1);
    top->addWidget(leave, 0, Qt::AlignTop | Qt::AlignRight);
    layout->addLayout(top);
    layout->addWidget(scrolling(make_page()), 1);
    controls_->setCheckable(true);
    connect(controls_, &QToolButton::toggled, this, [&view](bool on) { view.teaches_with_controls.set(on); });
    view.teaches_with_controls.watch(this, [this] { controls_->setChecked(*view_.teaches_with_controls); });
    auto* extras = new QHBoxLayout;
    extras->addWidget(controls_);
    extras->addStretch();
    extras->addWidget(subject_);
    layout->addLayout(extras);
    layout->addLayout(make_buttons());

    connect(subject_, &QComboBox::activated, this, [this](int index) { tutor_.use_own_data(index == 1); });
    connect(&tutor, &Tutor::step_changed, this, &LessonCard::show_step);
    connect(&tutor, &Tutor::equation_changed, this, [this](const Equation& equation) {
        if (!equation.formula.isEmpty()) formula_->setText("<b>" + equation.formula + "</b>");
        numbers_->setText(equation.numbers);
    });
    connect(&document, &Document::recipe_changed, this, [this] {
        const OptionValues* options = controlled_options();
        if (control_ && options && options->infos().data() == control_->values().infos().data()) {
            control_->set_values(*options);
        } else {
            show_control();
        }
    });
    watch_all(
        this,
        [this] {
            if (tutor_.lesson()) show_words();
        },
        view.overlays, view.presenting);
    view.teaching.follow(this, [this] { setVisible(*view_.teaching); });
}

QWidget* LessonCard::make_page() {
    auto* equation = new QFrame;
    equation->setFrameShape(QFrame::StyledPanel);
    equation->setBackgroundRole(QPalette::Base);
    equation->setAutoFillBackground(true);
    QVBoxLayout* inside = column_layout(equation, 8, 4);
    inside->addWidget(formula_);
    inside->addWidget(numbers_);
    auto* page = new QWidget;
    QVBoxLayout* layout = column_layout(page, 0, 12);
    for (QWidget* part : std::initializer_list<QWidget*>{title_, text_, task_}) layout->addWidget(part);
    layout->addLayout(control_place_);
    // Last, so that the control stays under the mouse when the numbers take another line.
    layout->addWidget(equation);
    layout->addStretch();
    return page;
}

QLayout* LessonCard::make_buttons() {
    back_->setObjectName("lesson_back");
    next_->setObjectName("lesson_next");
    back_->setToolTip(tr("The step before (Alt+Left)"));
    next_->setToolTip(tr("The next step (Alt+Right)"));
    connect(back_, &QPushButton::clicked, this, [this] { tutor_.go_to(tutor_.step_number() - 1); });
    connect(next_, &QPushButton::clicked, this, [this] {
        const int next = tutor_.step_number() + 1;
        next < std::ssize(tutor_.lesson()->steps) ? tutor_.go_to(next) : tutor_.end();
    });
    auto* row = new QHBoxLayout;
    row->addWidget(back_);
    row->addWidget(position_, 1, Qt::AlignCenter);
    row->addWidget(next_);
    return row;
}

void LessonCard::show_step() {
    if (!tutor_.lesson()) return;
    const int number = tutor_.step_number() + 1, count = static_cast<int>(tutor_.lesson()->steps.size());
    lesson_->setText(tutor_.lesson()->title);
    position_->setText(tr("%1 of %2").arg(number).arg(count));
    back_->setEnabled(number > 1);
    next_->setText(number < count ? tr("Next") : tr("Finish"));
    subject_->setCurrentIndex(tutor_.uses_own_data() ? 1 : 0);
    formula_->clear();
    numbers_->setText(tr("Computing…"));
    show_words();
    show_control();
}

void LessonCard::show_words() {
    const bool safe = view_.overlays->colour_blind_safe;
    const auto with_colours = [&](QString text) {
        return text.replace("{bad}", safe ? tr("yellow") : tr("green"))
            .replace("{texture}", safe ? tr("orange") : tr("red"));
    };
    title_->setText("<h2>" + tutor_.step().title + "</h2>");
    text_->setText("<p style='line-height: 125%'>" + with_colours(tutor_.step().text) + "</p>");
    task_->setText(tr("<p style='line-height: 125%'><b>Try this.</b> %1</p>").arg(with_colours(tutor_.step().task)));
    subject_->setVisible(tutor_.has_own_data() && !*view_.presenting);
    for (QWidget* aside : std::initializer_list<QWidget*>{lesson_, controls_}) aside->setVisible(!*view_.presenting);
}

const OptionValues* LessonCard::controlled_options() const {
    if (!tutor_.lesson() || !tutor_.step().control) return nullptr;
    const Parameter& parameter = *tutor_.step().control;
    if (!parameter.step.empty() && !document_.recipe().step(parameter.step)) return nullptr;
    const OptionValues& options = options_in(document_.recipe(), parameter.step);
    return options.has(parameter.key) ? &options : nullptr;
}

void LessonCard::show_control() {
    if (control_) {
        control_->hide();
        std::exchange(control_, nullptr)->deleteLater();
    }
    const OptionValues* options = controlled_options();
    if (!options) return;
    control_ = new OptionsForm(*options, {.only = tutor_.step().control->key}, this);
    control_place_->addWidget(control_);
    connect(control_, &OptionsForm::changed, this, [this](const OptionValues& values) {
        if (controlled_options()) set_control(values.get(tutor_.step().control->key));
    });
}

void LessonCard::set_control(double value) {
    document_.edit(tr("change the lesson's setting"),
                   [&](Recipe& recipe) { set_parameter(recipe, *tutor_.step().control, value); });
}

void LessonCard::nudge(int direction) {
    const OptionValues* options = controlled_options();
    if (!options) return;
    const std::string& key = tutor_.step().control->key;
    const OptionInfo& info = *std::ranges::find(options->infos(), key, &OptionInfo::key);
    const std::vector<double> notches = usual_values(info);
    set_control(options->get(key) + direction * (notches[1] - notches[0]));
}

void LessonCard::changeEvent(QEvent* event) {
    if (event->type() == QEvent::FontChange) show_control();
}

}  // namespace depthlens::ui
