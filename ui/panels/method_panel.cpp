#include "ui/panels/method_panel.h"

#include <QFormLayout>
#include <QLabel>
#include <QPushButton>

#include "core/pipeline/catalogue.h"
#include "ui/panels/figures_card.h"
#include "ui/panels/origin_card.h"
#include "ui/widgets/conversions.h"
#include "ui/widgets/layer_choice.h"
#include "ui/widgets/options_form.h"
#include "ui/widgets/parts.h"

namespace depthlens::ui {
namespace {

/// Methods that judge a depth map are worth running on two at once.
bool takes_twins(const Method& method) {
    return method.group == MethodGroup::Synthesize || method.group == MethodGroup::Score ||
           method.group == MethodGroup::Target;
}

bool takes_rectangle(const Method& method) {
    return method.defaults.has("left") && method.defaults.has("height");
}

}  // namespace

MethodPanel::MethodPanel(Document& document, ViewState& view, const SequenceScores& scores,
                         std::vector<MethodGroup> groups)
    : document_(document),
      view_(view),
      groups_(std::move(groups)),
      methods_(new QComboBox),
      input_(new LayerChoice(tr("The depth map that the method works on. Choose a result to chain methods."),
                             LayerChoice::Filter::DepthMaps)),
      twin_input_(new LayerChoice(tr("A second depth map, to compare under the same settings."),
                                  LayerChoice::Filter::DepthMapsOrNone)),
      help_(hint_label()),
      form_place_(new QVBoxLayout),
      run_(new QPushButton(tr("Run"))),
      pin_(new QPushButton(tr("Pin"))),
      figures_(new FiguresCard(document, scores)),
      origins_(new OriginCard(view)) {
    run_->setObjectName("run");
    run_->setToolTip(tooltip_text(
        tr("Make a layer with this method's result, and show it. From then on it follows these controls.")));
    pin_->setObjectName("pin");
    pin_->setToolTip(tooltip_text(tr("Keep this result as it is (P), to compare it with another setting.")));
    auto* buttons = new QHBoxLayout;
    buttons->addWidget(run_);
    buttons->addWidget(pin_);
    QVBoxLayout* layout = column_layout(this, 8);
    layout->addLayout(choices_ = make_choices());
    layout->addLayout(buttons);
    layout->addLayout(form_place_);
    layout->addWidget(origins_);
    // What a measure finds matters more than its settings, and a low window has no room for both.
    layout->insertWidget(offers(MethodGroup::Score) ? 2 : -1, figures_);
    layout->addWidget(help_);
    layout->addStretch(1);

    connect(methods_, &QComboBox::activated, this,
            [this] { run(method_named(methods_->currentData().toString().toStdString())); });
    for (const LayerChoice* choice : {input_, twin_input_})
        connect(choice, &LayerChoice::chosen, this, [this] { run(*method_); });
    connect(run_, &QPushButton::clicked, this, [this] { run(*method_); });
    connect(pin_, &QPushButton::clicked, this,
            [this] { document_.edit(tr("pin a result"), [this](Recipe& recipe) { recipe.pin(method_->group); }); });
    connect(&document, &Document::recipe_changed, this, &MethodPanel::show_recipe);
    connect(&document, &Document::snapshot_changed, this, &MethodPanel::show_recipe);
    connect(&scores, &SequenceScores::changed, this, [this] { figures_->show_results(live_steps()); });
    view.rectangle.watch(this, [this] {
        if (!takes_rectangle(*method_) || live_steps().empty()) return;
        take_rectangle();
        apply();
    });
    choose(*methods_of(groups_.front()).front());
    show_recipe();
}

QFormLayout* MethodPanel::make_choices() {
    for (const MethodGroup group : groups_) {
        if (methods_->count() > 0) methods_->insertSeparator(methods_->count());
        for (const Method* method : methods_of(group)) methods_->addItem(qt(method->title), qt(method->id));
    }
    methods_->setObjectName("method");
    methods_->setToolTip(tr("The method to run."));
    methods_->setSizeAdjustPolicy(QComboBox::AdjustToMinimumContentsLengthWithIcon);
    input_->setObjectName("input");
    twin_input_->setObjectName("twin_input");
    auto* choices = new QFormLayout;
    choices->setFieldGrowthPolicy(QFormLayout::AllNonFixedFieldsGrow);
    choices->addRow(tr("Method"), methods_);
    choices->addRow(tr("Depth map"), input_);
    choices->addRow(tr("Compare with"), twin_input_);
    choices->setRowVisible(methods_, methods_->count() > 1);
    return choices;
}

bool MethodPanel::offers(MethodGroup group) const {
    return std::ranges::find(groups_, group) != groups_.end();
}

std::vector<const Step*> MethodPanel::live_steps() const {
    return document_.recipe().live_steps(method_->group);
}

void MethodPanel::choose(const Method& method) {
    const std::vector<const Step*> live = document_.recipe().live_steps(method.group);
    if (&method == method_) return;
    const bool resumes = !live.empty() && live[0]->method == &method;
    show_method(method, resumes ? live[0]->options : method.defaults);
    if (resumes) show_recipe();
}

void MethodPanel::show_recipe() {
    const std::vector<const Step*> live = live_steps();
    if (!live.empty()) show_method(*live[0]->method, live[0]->options);
    const LayerId input = live.empty() ? input_->current() : live[0]->input;
    input_->list(document_.snapshot().get(), document_.layer(input) ? input : depth_layer);
    if (live.empty() && input_->currentIndex() < 0) input_->setCurrentIndex(input_->count() - 1);
    // Until it has run, a method that judges offers to set the newest result beside the input.
    LayerId twin = live.size() > 1 ? live[1]->input : "";
    for (const Layer& layer : document_.layers()) {
        if (live.empty() && layer.result && layer.content.depth && layer.id != input_->current()) twin = layer.id;
    }
    twin_input_->list(document_.snapshot().get(), twin);
    run_->setEnabled(document_.snapshot() != nullptr);
    pin_->setEnabled(!live.empty());
    figures_->show_results(live);
    origins_->show_result(live.empty() ? nullptr : document_.layer(live[0]->id));
    emit step_shown();
}

void MethodPanel::show_method(const Method& method, const OptionValues& options) {
    if (&method == method_) {
        form_->set_values(options);
        return;
    }
    method_ = &method;
    methods_->setCurrentIndex(methods_->findData(qt(method.id)));
    help_->setText(qt(method.help));
    choices_->setRowVisible(input_, method.needs_depth);
    choices_->setRowVisible(twin_input_, takes_twins(method));
    delete form_;
    form_ = new OptionsForm(options, {.presets_of = method.id});
    form_place_->insertWidget(0, form_);
    connect(form_, &OptionsForm::changed, this, &MethodPanel::follow_controls);
}

void MethodPanel::follow_controls() {
    const bool is_new = live_steps().empty();
    apply();
    if (is_new) lay_out();
}

Step MethodPanel::shown_step() const {
    return {.method = method_, .options = form_->values()};
}

void MethodPanel::add_controls(QWidget* controls) {
    form_place_->addWidget(controls);
}

void MethodPanel::run(const Step& step) {
    choose(*step.method);
    form_->set_values(step.options);
    follow_controls();
}

void MethodPanel::take_rectangle() {
    const cv::Rect area = *view_.rectangle;
    OptionValues values = form_->values();
    for (const auto& [key, value] :
         {std::pair("left", area.x), {"top", area.y}, {"width", area.width}, {"height", area.height}})
        values.drag(key, value);
    form_->set_values(values);
}

void MethodPanel::apply() {
    if (!document_.snapshot()) return;
    const LayerId chosen = input_->currentIndex() < 0 || !method_->needs_depth ? depth_layer : input_->current();
    std::vector<LayerId> inputs{chosen};
    if (takes_twins(*method_) && !twin_input_->current().empty()) inputs.push_back(twin_input_->current());
    document_.edit(live_steps().empty() ? tr("run %1").arg(qt(method_->title)) : tr("change the method's settings"),
                   [&](Recipe& recipe) { recipe.apply(shown_step(), inputs); });
}

void MethodPanel::lay_out() {
    const std::vector<const Step*> live = live_steps();
    if (live.empty()) return;
    const LayerId id = live[0]->id;
    const std::vector<std::string_view>& stages = method_->featured_stages;
    const auto stage = [&](size_t index) { return id + "/" + std::string(stages[index]); };
    if (stages.size() == max_panes - 1 && document_.layer(texture_layer)) {
        view_.show_four({stage(0), stage(1), stage(2), id});
    } else if (live.size() > 1) {
        view_.show_side_by_side(id, live[1]->id);
    } else {
        const bool changes_depth = method_->group == MethodGroup::Refine || method_->group == MethodGroup::Align ||
                                   method_->group == MethodGroup::Distort;
        view_.show_side_by_side(changes_depth || !document_.layer(texture_layer) ? live[0]->input : texture_layer, id);
    }
    if (method_->features_charts) view_.drawer.set(DrawerTab::Charts);
}

void MethodPanel::run(const Method& method) {
    choose(method);
    // A target is wherever the user has marked it, or is about to.
    if (method.group == MethodGroup::Target)
        view_.rectangle->empty() ? view_.drag_tool.set(DragTool::Rectangle) : take_rectangle();
    apply();
    document_.finish_cancelled_work();
    lay_out();
}

void MethodPanel::run(MethodGroup group) {
    const std::vector<const Step*> live = document_.recipe().live_steps(group);
    run(method_->group == group ? *method_ : *(live.empty() ? methods_of(group).front() : live[0]->method));
}

}  // namespace depthlens::ui
