#include "ui/panels/coding_controls.h"

#include <QPushButton>
#include <QVBoxLayout>

#include "core/base/error.h"
#include "core/data/method.h"
#include "core/methods/coding/depth_coding_options.h"
#include "ui/panels/method_panel.h"
#include "ui/widgets/conversions.h"
#include "ui/widgets/curve_editor.h"
#include "ui/widgets/parts.h"

namespace depthlens::ui {

CodingControls::CodingControls(MethodPanel& panel, ViewState& view) {
    auto* editor = new CurveEditor;
    editor->setObjectName("curve");
    auto* curves = new QPushButton(tr("Rate-distortion curves"));
    curves->setToolTip(
        tooltip_text(tr("Code at a range of QPs, and read off what the filter and non-linear depth gain (Shift+C).")));
    QVBoxLayout* layout = column_layout(this);
    layout->addWidget(editor);
    layout->addWidget(curves);
    editor->hide();

    connect(curves, &QPushButton::clicked, this, [&view] { view.drawer.set(DrawerTab::Rate); });
    connect(editor, &CurveEditor::edited, this, [&panel](const Deviations& deviations) {
        Step step = panel.shown_step();
        step.options.set("deviations", option_value_of(deviations));
        step.options.set("ndr", static_cast<double>(DepthLaw::Vector));
        panel.run(step);
    });
    connect(&panel, &MethodPanel::step_shown, this, [this, &panel, editor] {
        const Step step = panel.shown_step();
        setVisible(step.method->group == MethodGroup::Code);
        if (step.method->group != MethodGroup::Code) return;
        try {
            const DepthCurve curve = read_depth_coding(step.options).curve();
            editor->setVisible(curve.law != DepthLaw::Linear);
            editor->show_curve(curve);
        } catch (const InputError&) {
            editor->hide();  // a project's vector is wrong, and the result says why
        }
    });
}

}  // namespace depthlens::ui
