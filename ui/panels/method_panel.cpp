#include "ui/panels/method_panel.h"

#include <QFormLayout>
#include <QLabel>
#include <QPushButton>

#include "core/pipeline/method_list.h"
#include "ui/widgets/conversions.h"
#include "ui/widgets/layer_choice.h"
#include "ui/widgets/options_form.h"
#include "ui/widgets/parts.h"

namespace depthlens::ui {

MethodPanel::MethodPanel(Document& document, ViewState& view)
    : document_(document),
      view_(view),
      methods_(new QComboBox),
      input_(new LayerChoice(tr("The depth map that the method works on. Choose a result to chain methods."),
                             LayerChoice::Offer::DepthMaps)),
      help_(hint_label()),
      form_place_(new QVBoxLayout),
      run_(new QPushButton(tr("Run"))),
      pin_(new QPushButton(tr("Pin"))) {
    for (const Method& method : methods()) methods_->addItem(qt(method.title), qt(method.id));
    methods_->setObjectName("method");
    methods_->setToolTip(tr("The method to run."));
    methods_->setSizeAdjustPolicy(QComboBox::AdjustToMinimumContentsLengthWithIcon);
    input_->setObjectName("input");
    run_->setObjectName("run");
    run_->setToolTip(
        tooltip_text(tr("Make a layer with this method's result (R). From then on it follows these controls.")));
    pin_->setObjectName("pin");
    pin_->setToolTip(tooltip_text(tr("Keep this result as it is (P), to compare it with another setting.")));

    auto* choices = new QFormLayout;
    choices->addRow(tr("Method"), methods_);
    choices->addRow(tr("On"), input_);
    auto* buttons = new QHBoxLayout;
    buttons->addWidget(run_);
    buttons->addWidget(pin_);
    QVBoxLayout* layout = column_layout(this, 8);
    layout->addLayout(choices);
    layout->addWidget(help_);
    layout->addLayout(buttons);
    layout->addLayout(form_place_);
    layout->addStretch();

    connect(methods_, &QComboBox::activated, this, [this] {
        const Method& method = method_named(methods_->currentData().toString().toStdString());
        if (&method != method_) show_method(method, method.defaults);
        apply();
    });
    connect(input_, &LayerChoice::chosen, this, &MethodPanel::run);
    connect(run_, &QPushButton::clicked, this, &MethodPanel::run);
    connect(pin_, &QPushButton::clicked, this, &MethodPanel::pin);
    connect(&document, &Document::recipe_changed, this, &MethodPanel::show_recipe);
    connect(&document, &Document::snapshot_changed, this, &MethodPanel::show_recipe);
    show_method(methods().front(), methods().front().defaults);
    show_recipe();
}

void MethodPanel::show_recipe() {
    const Step* live = document_.recipe().live_step();
    if (live) show_method(*live->method, live->options);
    const LayerId input = live ? live->input : input_->current();
    input_->list(document_.snapshot().get(), document_.layer(input) ? input : depth_layer);
    run_->setEnabled(document_.snapshot() != nullptr);
    pin_->setEnabled(live != nullptr);
}

void MethodPanel::show_method(const Method& method, const OptionValues& options) {
    if (&method == method_) {
        form_->set_values(options);
        return;
    }
    method_ = &method;
    methods_->setCurrentIndex(methods_->findData(qt(method.id)));
    help_->setText(qt(method.help));
    delete form_;
    form_ = new OptionsForm(options);
    form_place_->addWidget(form_);
    connect(form_, &OptionsForm::changed, this, &MethodPanel::apply);
}

void MethodPanel::apply() {
    if (!document_.snapshot()) return;
    const bool is_new = !document_.recipe().live_step();
    const LayerId input = input_->currentIndex() < 0 ? depth_layer : input_->current();
    LayerId result;
    document_.edit(is_new ? tr("run %1").arg(qt(method_->title)) : tr("change the method's settings"),
                   [&](Recipe& recipe) { result = recipe.apply(*method_, form_->values(), input); });
    if (is_new) view_.show_side_by_side(input, result);
}

void MethodPanel::run() {
    apply();
    document_.finish_cancelled_work();
    if (const Step* live = document_.recipe().live_step()) view_.show_side_by_side(live->input, live->id);
}

void MethodPanel::pin() {
    document_.edit(tr("pin a result"), [](Recipe& recipe) { recipe.pin(recipe.live_step()->id); });
}

}  // namespace depthlens::ui
