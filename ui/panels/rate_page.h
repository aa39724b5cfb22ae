#pragma once

#include "core/studies/rate/depth_rate_study.h"
#include "ui/panels/drawer_page.h"

class QComboBox;
class QLineEdit;
class QToolButton;
class QTreeWidget;

namespace depthlens::ui {

class Exporter;
class MethodPanel;
class Plot;

/// Rate-distortion curves for the settings of the Code tab, for the multiview codec, or for denoising before stereo.
class RatePage : public DrawerPage {
    Q_OBJECT

public:
    RatePage(Document& document, ViewState& view, MethodPanel& coding, Exporter& exporter);

protected:
    void recompute() override;

private:
    enum class Kind { CodedDepth, Multiview, Denoising };

    /// All that the curves depend on.
    struct Subject {
        std::weak_ptr<const FrameSource> source;
        FrameRange frames;
        Kind kind = Kind::CodedDepth;
        QString qps;
        std::vector<OptionValues> settings;
    };

    QLayout* make_choices(Exporter& exporter);
    DepthCodingOptions shown_coding() const;
    Step shown_stereo() const;
    FrameRange chosen_frames() const;
    void start(const DepthCodingOptions& coding);
    void show_study();
    void show_gains(const RateMetricInfo& metric);
    void take_point(int curve, int point);

    MethodPanel& coding_;
    QComboBox* kind_;
    QComboBox* frames_;
    QComboBox* metric_;
    QLineEdit* qps_;
    QToolButton* resume_;
    Plot* plot_;
    QTreeWidget* gains_;
    Subject subject_;
    RateStudy study_;
    QString message_;
    bool complete_ = false;
};

}  // namespace depthlens::ui
