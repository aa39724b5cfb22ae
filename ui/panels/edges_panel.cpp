#include "ui/panels/edges_panel.h"

#include <QLabel>
#include <QPushButton>
#include <QVBoxLayout>

#include "core/pipeline/assessment.h"
#include "ui/panels/pair_panel.h"
#include "ui/panels/worst_list.h"
#include "ui/widgets/conversions.h"
#include "ui/widgets/options_form.h"
#include "ui/widgets/parts.h"

namespace depthlens::ui {
namespace {

OptionsForm* form_for(Document& document, const Method* detector) {
    auto* form = new OptionsForm(document.recipe().detector_settings.at(detector), {.presets_of = detector->id});
    QObject::connect(form, &OptionsForm::changed, form, [&document, detector](const OptionValues& values) {
        document.edit(EdgesPanel::tr("change the detector's settings"),
                      [&](Recipe& recipe) { recipe.detector_settings[detector] = values; });
    });
    QObject::connect(&document, &Document::recipe_changed, form,
                     [=, &document] { form->set_values(document.recipe().detector_settings.at(detector)); });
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

/// Says what the drawn detector consulted for the inspected map.
QLabel* evidence_label(const Document& document, ViewState& view) {
    QLabel* label = hint_label();
    label->setObjectName("evidence");
    const auto refresh = [label, &document, &view] {
        const Layer* layer = document.layer(*view.inspected);
        const MethodResultPtr result = layer && layer->assessment ? layer->assessment->drawn : nullptr;
        QStringList lines;
        if (result && result->evidence) {
            lines << qt(result->evidence->sentence());
            for (const std::string& remark : result->remarks) lines << qt(remark);
        }
        label->setText(lines.join('\n'));
    };
    QObject::connect(&document, &Document::snapshot_changed, label, refresh);
    view.inspected.follow(label, refresh);
    return label;
}

}  // namespace

EdgesPanel::EdgesPanel(Document& document, ViewState& view) : worst_(new WorstList(document, view)) {
    QVBoxLayout* layout = column_layout(this, 8);
    for (const Method* detector : detectors()) {
        auto* page = new QWidget;
        QVBoxLayout* column = column_layout(page);
        OptionsForm* form = form_for(document, detector);
        const bool has_pairs = detector == detectors().front();
        column->addWidget(has_pairs ? explanation_for(*form) : hint_label(qt(detector->help)));
        column->addWidget(form);
        if (has_pairs) {
            column->addWidget(worst_, 1);
            column->addWidget(new PairPanel(document, view));
        } else {
            column->addWidget(evidence_label(document, view));
            auto* confidence = new QPushButton(tr("Show each pixel's chance of being wrong"));
            connect(confidence, &QPushButton::clicked, this,
                    [&view] { view.show_side_by_side(texture_layer, *view.inspected + "/suspicion"); });
            column->addWidget(confidence);
            column->addStretch();
            page->hide();
        }
        layout->addWidget(page);
        connect(&document, &Document::recipe_changed, page,
                [=, &document] { page->setVisible(document.recipe().detector == detector); });
    }
}

}  // namespace depthlens::ui
