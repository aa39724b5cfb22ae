#include "ui/panels/edges_panel.h"

#include <QVBoxLayout>

#include "ui/panels/pair_panel.h"
#include "ui/panels/worst_list.h"
#include "ui/widgets/options_form.h"
#include "ui/widgets/parts.h"

namespace depthlens::ui {

EdgesPanel::EdgesPanel(Document& document, ViewState& view) : worst_(new WorstList(document, view)) {
    auto* form = new OptionsForm(document.recipe().detection);
    connect(form, &OptionsForm::changed, this, [&document](const OptionValues& values) {
        Recipe recipe = document.recipe();
        recipe.detection = values;
        document.set_recipe(recipe);
    });
    connect(&document, &Document::recipe_changed, this,
            [form, &document] { form->set_values(document.recipe().detection); });
    QVBoxLayout* layout = column_layout(this, 8);
    layout->addWidget(form);
    layout->addWidget(worst_, 1);
    layout->addWidget(new PairPanel(document, view));
}

}  // namespace depthlens::ui
