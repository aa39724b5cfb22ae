#pragma once

#include "core/studies/tuning/sweep.h"
#include "ui/panels/drawer_page.h"

class QComboBox;
class QLabel;
class QToolButton;

namespace depthlens::ui {

class Exporter;
class Plot;

/// Scores against the options of the detector or of a method. A click on a curve takes its value.
class TunePage : public DrawerPage {
    Q_OBJECT

public:
    TunePage(Document& document, ViewState& view, Exporter& exporter);

protected:
    void recompute() override;

private:
    QLayout* make_choices(Exporter& exporter);
    void list_choices();
    LayerId tuned_step() const;
    std::vector<LayerId> judged_layers() const;

    void take(size_t index, const Sweep& sweep);
    void show_sweeps();
    void advise();

    QComboBox *owner_, *option_, *measure_, *layers_;
    QToolButton* advise_;
    QLabel* legend_;
    QLabel* advice_;
    std::array<Plot*, 4> plots_{};
    std::vector<Sweep> sweeps_;
    std::tuple<FramePtr, Recipe, std::vector<Parameter>, std::vector<LayerId>> swept_;
    QTimer after_drag_;
    std::shared_ptr<StageCache> cache_ = std::make_shared<StageCache>();
    JobSlot advising_;
};

}  // namespace depthlens::ui
