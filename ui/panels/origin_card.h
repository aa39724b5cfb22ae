#pragma once

#include <QWidget>

#include "ui/document/view_state.h"

class QTreeWidget;

namespace depthlens::ui {

/// How much of a refined map was measured and how much invented, with a switch for the overlay.
class OriginCard : public QWidget {
    Q_OBJECT

public:
    explicit OriginCard(ViewState& view);

    /// It hides unless the layer, which may be null, has origins.
    void show_result(const Layer* layer);

private:
    QTreeWidget* table_;
};

}  // namespace depthlens::ui
