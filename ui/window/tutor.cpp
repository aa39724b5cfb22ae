#include "ui/window/tutor.h"

#include <QUndoStack>

#include "ui/lessons/facts.h"
#include "ui/panels/timeline.h"
#include "ui/views/pane_grid.h"
#include "ui/widgets/conversions.h"
#include "ui/window/main_window.h"
#include "ui/window/project_keeper.h"

namespace depthlens::ui {
namespace {

InputSpec demo_of(const Lesson& lesson) {
    constexpr int frames_of_a_sequence = 16;
    return {.demo = lesson.demo, .frames = {0, lesson.needs == Lesson::Needs::Sequence ? frames_of_a_sequence - 1 : 0}};
}

/// As near to the focus as the picture still fills a pane.
Framing close_up(const Staging& staging, cv::Size picture, const QWidget& panes) {
    const double width = 1.0 * panes.width() / std::min(2, staging.layout.pane_count), zoom = width / staging.close_up;
    const auto kept_inside = [zoom](double wanted, double pane, int side) {
        const double margin = std::min(pane / zoom, 1.0 * side) / 2;
        return std::clamp(wanted, margin, side - margin);
    };
    const double height = staging.drawer ? panes.height() / 3.0 : panes.height() - 5.0 * panes.fontMetrics().height();
    return {false,
            zoom,
            {kept_inside(staging.focus.x, width, picture.width), kept_inside(staging.focus.y, height, picture.height)}};
}

}  // namespace

Tutor::Tutor(MainWindow& window) : window_(window) {
    connect(&window.document(), &Document::opened, this, &Tutor::on_opened);
    connect(&window.document(), &Document::snapshot_changed, this, &Tutor::work_out_equation);
    connect(&window.projects(), &ProjectKeeper::project_opened, this, &Tutor::end);
    watch_all(
        this, [this] { work_out_equation(); }, window.view().cursor, window.view().picked_place,
        window.view().picked_pixel);
}

void Tutor::start(const Lesson& lesson) {
    const Document& document = window_.document();
    if (!lesson_ || uses_own_data_) {
        own_frame_ = document.snapshot() && document.spec().demo.empty() ? document.snapshot()->frame : nullptr;
        own_frame_count_ = document.frame_count();
    }
    window_.projects().set_aside();
    lesson_ = &lesson;
    step_ = 0;
    window_.view().teaching.set(true);
    use_own_data(has_own_data());
}

bool Tutor::has_own_data() const {
    return own_frame_ && lesson_->suits(*own_frame_, own_frame_count_);
}

void Tutor::use_own_data(bool own) {
    uses_own_data_ = own;
    focus_.reset();
    focusing_.cancel();
    window_.document().set_recipe({});
    const Project& aside = window_.projects().aside();
    own ? window_.document().open(aside.input, aside.frame) : window_.document().open(demo_of(*lesson_));
    emit step_changed();
}

/// Whatever the user opens during a lesson becomes its subject, and stays open after it.
void Tutor::on_opened() {
    if (!lesson_) return;
    const Document& document = window_.document();
    const FramePtr frame = document.snapshot()->frame;
    if (document.spec().demo.empty()) {
        window_.projects().replace_aside_input(document.spec());
        own_frame_ = frame;
        own_frame_count_ = document.frame_count();
    }
    uses_own_data_ = document.spec().demo.empty();
    if (!lesson_->suits(*frame, document.frame_count())) {
        end();
        return;
    }
    focusing_.start([this, frame](const JobSlot::Job& job) {
        job.deliver([this, focus = focus_of(*frame, job.context)] {
            focus_ = focus;
            go_to(step_);
        });
    });
}

void Tutor::go_to(int step) {
    if (!lesson_ || step < 0 || step >= std::ssize(lesson_->steps)) return;
    step_ = step;
    if (focus_) stage();
    emit step_changed();
    work_out_equation();
}

void Tutor::stage() {
    Document& document = window_.document();
    ViewState& view = window_.view();
    Staging staging{.focus = *focus_, .has_truth = document.layer(truth_layer) != nullptr};
    staging.layout.overlays.colour_blind_safe = view.overlays->colour_blind_safe;
    step().stage(staging);

    document.set_playing(false);
    document.set_recipe(staging.recipe);
    document.history().clear();
    // Flicker needs a frame before the one that is shown.
    if (lesson_->needs == Lesson::Needs::Sequence) document.go_to(std::max(1, document.wanted_frame()));
    view.restore(staging.layout);
    view.drawer.set(staging.drawer);
    view.brush.set(staging.brush);
    view.teaches_with_controls.set(staging.shows_controls);
    view.picked_place.set(staging.picks_focus ? focus_ : std::nullopt);
    view.picked_pixel.set(staging.picks_focus ? std::optional(cv::Point(*focus_)) : std::nullopt);
    if (staging.close_up > 0) view.framing.set(close_up(staging, document.snapshot()->frame->size(), window_.panes()));
    if (const Step* controlled = step().control ? staging.recipe.step(step().control->step) : nullptr) {
        window_.method_panel(controlled->method->group);
    } else {
        window_.show_detector_tab();
    }
    if (staging.plays) window_.timeline().play_action().trigger();
}

void Tutor::work_out_equation() {
    if (!lesson_ || !focus_) return;
    const ViewState& view = window_.view();
    const Facts facts(window_.document().snapshot(), window_.document().recipe(), view.picked_place->value_or(*focus_),
                      view.cursor->value_or(view.picked_pixel->value_or(*focus_)));
    calculating_.start([this, facts, equation = step().equation](const JobSlot::Job& job) {
        Equation found;
        try {
            found = equation(facts);
        } catch (const std::exception& error) {
            found.numbers = qt(describe(error)).toHtmlEscaped();
        }
        job.deliver([this, found] { emit equation_changed(found); });
    });
}

void Tutor::end() {
    if (!std::exchange(lesson_, nullptr)) return;
    focusing_.cancel();
    calculating_.cancel();
    own_frame_.reset();
    ViewState& view = window_.view();
    view.teaching.set(false);
    view.drawer.set(std::nullopt);
    view.brush.set(std::nullopt);
    window_.projects().take_back();
    emit step_changed();
}

}  // namespace depthlens::ui
