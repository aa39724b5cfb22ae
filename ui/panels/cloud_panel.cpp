#include "ui/panels/cloud_panel.h"

#include <QCheckBox>
#include <QHBoxLayout>
#include <QLabel>
#include <QToolButton>

#include "ui/widgets/conversions.h"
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
        {tr("Reset"), tr("The first view, which frames the cloud (F)."), default_orbit},
        {tr("Front"), tr("From the camera's own place."), {}},
        {tr("Side"), tr("From the right."), {.yaw = 85, .fit = true}},
        {tr("Top"), tr("From above."), {.pitch = 85, .fit = true}}};
    for (const auto& [name, help, orbit] : views) {
        QToolButton* button = flat_button(name, help);
        button->setObjectName(name.toLower() + "_view");
        connect(button, &QToolButton::clicked, this, [&view, to = orbit] { view.orbit.set(to); });
        presets->addWidget(button);
    }
    auto* switches = new QHBoxLayout;
    const std::tuple<QString, QString, bool CloudAids::*> aids[] = {
        {tr("Shading"), tr("Darken the points behind a depth step, which gives a plain surface a shape."),
         &CloudAids::shading},
        {tr("Guides"), tr("Show the grid, the camera, its axes and the scale."), &CloudAids::guides}};
    for (const auto& [name, help, member] : aids) {
        auto* box = new QCheckBox(name);
        box->setObjectName("cloud_" + name.toLower());
        box->setToolTip(tooltip_text(help));
        connect(box, &QCheckBox::clicked, this,
                [&view, aid = member](bool on) { view.cloud_aids.edit([=](CloudAids& all) { all.*aid = on; }); });
        view.cloud_aids.follow(box, [box, &view, aid = member] { box->setChecked((*view.cloud_aids).*aid); });
        switches->addWidget(box);
    }

    auto* body = new QWidget;
    QVBoxLayout* layout = column_layout(body, 0, 2);
    layout->addLayout(presets);
    layout->addLayout(switches);
    layout->addWidget(form);
    column_layout(this)->addWidget(section("3D", body));
    hide();
    watch_all(
        this,
        [this, &view] {
            bool any = false;
            for (int pane = 0; pane < view.visible_panes(); ++pane) any = any || view.shows_in_3d(pane);
            setVisible(any);
        },
        view.panes, view.pane_count, view.compare_mode);
}

}  // namespace depthlens::ui
