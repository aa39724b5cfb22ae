#pragma once

#include <QComboBox>

#include "core/pipeline/snapshot.h"

namespace depthlens::ui {

/// A drop-down list of a snapshot's layers.
class LayerChoice : public QComboBox {
    Q_OBJECT

public:
    enum class Filter { All, DepthMaps, DepthMapsOrNone };

    explicit LayerChoice(const QString& tooltip, Filter filter = Filter::All);

    void list(const Snapshot* snapshot, const LayerId& current);
    LayerId current() const { return currentData().toString().toStdString(); }

    void showPopup() override;

signals:
    void chosen(const LayerId& id);

private:
    Filter filter_;
};

}  // namespace depthlens::ui
