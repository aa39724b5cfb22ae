#pragma once

#include "ui/panels/drawer_page.h"

namespace depthlens::ui {

class ChartRow;

/// The charts of the method whose result is in the active pane, or else of the last method that has any.
class ChartsPage : public DrawerPage {
    Q_OBJECT

public:
    ChartsPage(Document& document, ViewState& view);

private:
    void recompute() override;

    ChartRow* charts_;
    MethodResultPtr shown_;
    std::optional<cv::Point> shown_pixel_;
};

}  // namespace depthlens::ui
