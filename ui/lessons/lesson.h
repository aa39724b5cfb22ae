#pragma once

#include <QString>

#include "core/studies/tuning/sweep.h"
#include "ui/document/view_state.h"

namespace depthlens::ui {

class Facts;

/// What the window computes and shows for one step. Each step starts from a blank one, so steps can come in any order.
struct Staging {
    Recipe recipe;
    Layout layout;
    cv::Point2f focus;    ///< a place on a depth edge that is worth a close look
    double close_up = 0;  ///< how many pixels round the focus a pane is to show; 0 for the whole picture
    std::optional<DrawerTab> drawer;
    std::optional<Brush> brush;
    bool has_truth = false;
    bool picks_focus = false;
    bool plays = false;
    bool shows_controls = false;

    using Settings = std::initializer_list<std::pair<std::string_view, std::string_view>>;

    /// The results are result1, result2, ... in the order of the calls.
    LayerId run(std::string_view method, const std::string& name, const LayerId& input = depth_layer,
                Settings settings = {});

    void show(std::initializer_list<LayerId> layers, std::initializer_list<Overlay> overlays = {});
    void show_in_3d(std::initializer_list<LayerId> layers);
    void draw_profile();
};

/// Both are rich text, and hold nothing of the user's but numbers.
struct Equation {
    QString formula, numbers;
};

struct LessonStep {
    QString title;
    QString text;  ///< {bad} and {texture} stand for the colours of those overlays
    QString task;
    std::optional<Parameter> control;
    std::function<void(Staging&)> stage;
    std::function<Equation(const Facts&)> equation;  ///< called on a worker
};

struct Lesson {
    enum class Needs { Depth, Sequence, SecondView };  ///< besides a colour image

    QString title;
    std::string demo;
    Needs needs = Needs::Depth;
    std::vector<LessonStep> steps;

    bool suits(const Frame& frame, int frame_count) const;
};

const std::vector<Lesson>& lessons();

Lesson edges_lesson();
Lesson compression_lesson();
Lesson flicker_lesson();
Lesson stereo_lesson();
Lesson nonlinear_lesson();
Lesson registration_lesson();

}  // namespace depthlens::ui
