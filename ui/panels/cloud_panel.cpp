#include "ui/panels/cloud_panel.h"

#include <QHBoxLayout>
#include <QLabel>
#include <QToolButton>

#include "ui/widgets/options_form.h"
#include "ui/widgets/parts.h"

namespace depthlens::ui {

CloudPanel::CloudPanel(ViewState& view) {
    auto* form = new OptionsForm(*view.cloud_options, {.has_reset = false});
    connect(form, &OptionsForm::changed, this, [&view](const OptionValues& values) { view.cloud_options.set(values); });
    view.cloud_options.watch(this, [form, &view] { form->set_values(*view.cloud_options); });

    auto* presets = new QHBoxLayout;
    presets->setSpacing(0);
    const std::tuple<QString, QString, Orbit> views[] = {
        {tr("Reset"), tr("The first view, a little from the side (F)."), default_orbit},
        {tr("Front"), tr("From the camera's own place."), {}},
        {tr("Side"), tr("From the right."), {.yaw = 85, .range = 1.3}},
        {tr("Top"), tr("From above."), {.pitch = 85, .range = 1.5}}};
    for (const auto& [name, help, orbit] : views) {
        QToolButton* button = flat_button(name, help);
        button->setObjectName(name.toLower() + "_view");
        connect(button, &QToolButton::clicked, this, [&view, to = orbit] { view.orbit.set(to); });
        presets->addWidget(button);
    }
    QVBoxLayout* layout = column_layout(this, 0, 4);
    layout->addWidget(heading_label("3D"));
    layout->addWidget(form);
    layout->addLayout(presets);

    hide();
    watch_all(
        this,
        [this, &view] {
            const bool any = std::any_of(view.panes->begin(), view.panes->begin() + view.visible_panes(),
                                         [](const PaneState& pane) { return pane.three_d; });
            setVisible(any && *view.compare_mode == CompareMode::SideBySide);
        },
        view.panes, view.pane_count, view.compare_mode);
}

}  // namespace depthlens::ui
