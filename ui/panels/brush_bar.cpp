#include "ui/panels/brush_bar.h"

#include <QHBoxLayout>
#include <QLabel>
#include <QSlider>
#include <QToolButton>
#include <QUndoStack>

#include "core/pipeline/catalogue.h"
#include "ui/widgets/parts.h"

namespace depthlens::ui {
namespace {

const Step* painting_in(const Recipe& recipe) {
    const std::vector<const Step*> live = recipe.live_steps(MethodGroup::Paint);
    return live.empty() ? nullptr : live.front();
}

void set_strokes(Recipe& recipe, const std::vector<double>& numbers) {
    const Step* painting = painting_in(recipe);
    Step wanted{.method = &method_named("paint"), .options = method_named("paint").defaults};
    wanted.options.set("strokes", numbers);
    recipe.apply(wanted, {painting ? painting->input : depth_layer});
}

}  // namespace

BrushBar::BrushBar(Document& document, ViewState& view) : document_(document), view_(view) {
    auto* row = new QHBoxLayout(this);
    row->setContentsMargins(4, 3, 4, 0);
    row->setSpacing(2);
    const auto change = [&view](auto member, auto value) {
        view.brush.edit([&](std::optional<Brush>& brush) {
            if (brush) (*brush).*member = value;
        });
    };
    const std::tuple<BrushTool, QString, QString> tools[] = {
        {BrushTool::Fatten, tr("Fatten"), tr("Let near things grow over their background, as block matching does.")},
        {BrushTool::Push, tr("Push"), tr("Drag the depth along, so that its edges leave the picture's.")},
        {BrushTool::Punch, tr("Punch"), tr("Make holes, as a sensor leaves on shiny things.")}};
    for (const auto& [value, name, help] : tools) {
        const BrushTool tool = value;
        QToolButton* button = flat_button(name, help + tr(" Drag in a pane, or press Enter for its middle."));
        button->setObjectName(name.toLower());
        button->setCheckable(true);
        button->setAutoExclusive(true);
        connect(button, &QToolButton::clicked, this, [=] { change(&Brush::tool, tool); });
        view.brush.watch(button, [=, &view] { button->setChecked(*view.brush && (*view.brush)->tool == tool); });
        row->addWidget(button);
    }
    auto* size = new QSlider(Qt::Horizontal);
    size->setRange(2, largest_brush / 2);
    size->setToolTip(tr("The brush's radius"));
    size->setAccessibleName(size->toolTip());
    connect(size, &QSlider::valueChanged, this, [=](int radius) { change(&Brush::radius, radius); });
    row->addSpacing(8);
    row->addWidget(plain_label(tr("Size ")));
    row->addWidget(size, 1);
    const auto add_button = [&](const QString& name, const QString& help, const std::function<void()>& act) {
        QToolButton* button = flat_button(name, help);
        button->setObjectName("brush_" + name.toLower());
        connect(button, &QToolButton::clicked, this, act);
        row->addWidget(button);
    };
    add_button(tr("Undo"), tr("Take the last stroke back (Ctrl+Z)."), [&document] { document.history().undo(); });
    add_button(tr("Clear"), tr("Remove all strokes."), [&document] {
        document.edit(tr("clear the strokes"), [](Recipe& recipe) { set_strokes(recipe, {}); });
    });
    add_button(tr("Done"), tr("Put the brush down. The painted layer stays."),
               [&view] { view.brush.set(std::nullopt); });

    view.brush.follow(this, [=, this] {
        setVisible(view_.brush->has_value());
        if (*view_.brush) size->setValue((*view_.brush)->radius);
    });
    view.stroke.watch(this, [this] { follow_stroke(); });
}

void BrushBar::follow_stroke() {
    const bool goes_on = view_.stroke->has_value();
    if (goes_on && !drawn_) {
        const Step* painting = painting_in(document_.recipe());
        earlier_ = painting ? painting->options.list("strokes") : std::vector<double>();
        ++stroke_count_;
    }
    if (goes_on) drawn_ = *view_.stroke;
    // Each edit would cancel the work on the one before, and nothing would show until the mouse rested.
    if (goes_on && document_.evaluating()) return;
    std::vector<double> numbers = earlier_;
    for (const double number : numbers_of({&*drawn_, 1})) numbers.push_back(number);
    document_.edit(
        tr("stroke %1").arg(stroke_count_), [&](Recipe& recipe) { set_strokes(recipe, numbers); },
        Document::Undo::WithNamesakes);
    if (!goes_on) drawn_.reset();
}

void start_painting(Document& document, ViewState& view) {
    view.brush.set(Brush());
    if (!document.layer(depth_layer)) {
        view.brush.set(std::nullopt);
        emit document.failed(BrushBar::tr("Open a depth map to paint on."));
        return;
    }
    LayerId beside = depth_layer;
    document.edit(BrushBar::tr("start painting"), [&](Recipe& recipe) {
        if (!painting_in(recipe)) set_strokes(recipe, {});
        for (const Step* live : recipe.live_steps(MethodGroup::Refine)) {
            if (live->input != painting_in(recipe)->id) recipe.pin(live->id);
        }
        const Method& mending = method_named("auto");
        if (document.layer(texture_layer))
            beside = recipe.apply({.method = &mending, .options = mending.defaults}, {painting_in(recipe)->id}).front();
        recipe.rename(beside, BrushBar::tr("Mended").toStdString());
    });
    view.compare_mode.set(CompareMode::SideBySide);
    view.show_side_by_side(painting_in(document.recipe())->id, beside);
    view.panes.edit([](auto& panes) { panes[0] = {panes[0].layer}; });
}

}  // namespace depthlens::ui
