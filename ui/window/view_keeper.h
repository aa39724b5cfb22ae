#pragma once

#include "ui/document/document.h"
#include "ui/document/view_state.h"

namespace depthlens::ui {

class MainWindow;

/// Keeps the panes, the selections and the results fitting what is open.
class ViewKeeper : public QObject {
public:
    explicit ViewKeeper(MainWindow& window);

private:
    void on_opened();
    void fit_results_to_input(bool resized);
    void drop_absent_layers();

    MainWindow& window_;
    Document& document_;
    ViewState& view_;
    cv::Size framed_size_;
    std::string framed_demo_;

    /// For each pane, a layer that has gone and what stands in for it, so that an undo can bring it back.
    std::array<std::pair<LayerId, LayerId>, max_panes> displaced_;
};

}  // namespace depthlens::ui
