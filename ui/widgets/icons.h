#pragma once

#include <QIcon>

#include <functional>

class QPainter;

namespace depthlens::ui {

enum class Glyph {
    Open,
    Verdict,
    Mend,
    Compare,
    OnePane,
    TwoPanes,
    FourPanes,
    Wipe,
    Flip,
    Difference,
    Clouds,
    Fit,
    ActualSize,
    Line,
    Rectangle,
    Target,
    Scores,
    Profile,
    Histogram,
    Tune,
    Figure,
    Learn,
    Search,
    LeftSide,
    RightSide,
    Overlays,
    Pin,
    Doubt
};

QIcon icon(Glyph glyph);

/// An icon drawn on a 16x16 grid with the pen that it is given, so that it suits any palette and scaling.
QIcon drawn_icon(std::function<void(QPainter&)> draw);

}  // namespace depthlens::ui
