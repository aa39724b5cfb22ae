#include "ui/panels/edges_panel.h"

#include <QLabel>
#include <QPushButton>
#include <QVBoxLayout>

#include "ui/panels/pair_panel.h"
#include "ui/panels/worst_list.h"
#include "ui/widgets/conversions.h"
#include "ui/widgets/options_form.h"
#include "ui/widgets/parts.h"

namespace depthlens::ui {
namespace {

OptionsForm* form_for(Document& document, Detector detector) {
    OptionValues Recipe::*options = detector == Detector::Paper ? &Recipe::detection : &Recipe::verification;
    auto* form = new OptionsForm(document.recipe().*options, {.presets_of = name_of(detector)});
    QObject::connect(form, &OptionsForm::changed, form, [&document, options](const OptionValues& values) {
        document.edit(EdgesPanel::tr("change the detector's settings"),
                      [&](Recipe& recipe) { recipe.*options = values; });
    });
    QObject::connect(&document, &Document::recipe_changed, form,
                     [=, &document] { form->set_values(document.recipe().*options); });
    return form;
}

/// Invites the first drag, and from then on says what the option that was last changed does.
QLabel* explanation_for(const OptionsForm& form) {
    QLabel* hint = hint_label(EdgesPanel::tr(
        "The marked pixels lie between a depth edge and its colour edge. Drag W, and watch them change."));
    hint->setObjectName("slider_hint");
    hint->setAlignment(Qt::AlignTop);
    hint->setFixedHeight(3 * hint->fontMetrics().lineSpacing());  // or the slider would move under the mouse
    QObject::connect(&form, &OptionsForm::touched, hint, [hint](const OptionInfo& info) {
        if (!info.advanced) hint->setText(qt(info.label) + ": " + qt(info.help));
    });
    return hint;
}

}  // namespace

EdgesPanel::EdgesPanel(Document& document, ViewState& view) : worst_(new WorstList(document, view)) {
    auto* paper = new QWidget;
    QVBoxLayout* paper_layout = column_layout(paper);
    OptionsForm* sliders = form_for(document, Detector::Paper);
    paper_layout->addWidget(explanation_for(*sliders));
    paper_layout->addWidget(sliders);
    paper_layout->addWidget(worst_, 1);
    paper_layout->addWidget(new PairPanel(document, view));

    auto* verified = new QWidget;
    auto* confidence = new QPushButton(tr("Show each pixel's chance of being wrong"));
    connect(confidence, &QPushButton::clicked, this,
            [&view] { view.show_side_by_side(texture_layer, *view.inspected + "/suspicion"); });
    QVBoxLayout* verified_layout = column_layout(verified);
    verified_layout->addWidget(
        hint_label(tr("This detector asks of each pixel whether the pixels of its colour round it agree with its "
                      "depth. It matches no edges, so it has no pairs.")));
    verified_layout->addWidget(form_for(document, Detector::Verified));
    verified_layout->addWidget(confidence);
    verified_layout->addStretch();

    QVBoxLayout* layout = column_layout(this, 8);
    layout->addWidget(paper);
    layout->addWidget(verified);
    verified->hide();
    connect(&document, &Document::recipe_changed, this, [=, &document] {
        paper->setVisible(document.recipe().detector == Detector::Paper);
        verified->setVisible(document.recipe().detector == Detector::Verified);
    });
}

}  // namespace depthlens::ui
