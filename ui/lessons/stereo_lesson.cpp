#include "ui/lessons/facts.h"
#include "ui/lessons/lesson.h"

namespace depthlens::ui {
namespace {

LayerId run_whole_pixels(Staging& s) {
    return s.run("measured", "Whole pixels", depth_layer, {{"precision", "full"}, {"slopes", "off"}});
}

/// Empty without a truth.
QString error_of(const Facts& f, const LayerId& id) {
    const ComparisonPtr& comparison = f.assessment(id).comparison;
    return comparison ? with_numbers("<br>%1 % of the pixels are wrong", {100 * error_scores(*comparison).pbmp}) : "";
}

LessonStep two_views() {
    return {"Two views of one scene",
            "The pane blinks between a left and a right camera. Everything jumps sideways, and near things jump "
            "furthest. Finding depth means finding that jump, the disparity d, for every pixel.",
            "Point at near and far things, and compare their jumps with d.",
            {},
            [](Staging& s) {
                run_whole_pixels(s);
                s.show({texture_layer, other_texture_layer});
                s.layout.compare_mode = CompareMode::Flip;
            },
            [](const Facts& f) -> Equation {
                const double x = f.pixel().x, d = f.disparity("result1")(f.pixel());
                return {"d = x<sub>left</sub> − x<sub>right</sub>", with_numbers("= %1 − %2 = %3 px", {x, x - d, d})};
            }};
}

LessonStep matching() {
    return {"Trying every disparity",
            "The simplest way is to slide a small block along the other picture's row, and to add up the differences. "
            "The first chart shows that cost for the ringed pixel; the lowest point wins. On a plain or striped "
            "surface several places cost about the same, and the result is speckle.",
            "Click other pixels. Then enlarge the block: less speckle, but fatter outlines.",
            Parameter{"result1", "block"},
            [](Staging& s) {
                s.show({texture_layer, s.run("wta", "Lowest cost", depth_layer, {{"block", "5"}})});
                s.drawer = DrawerTab::Charts;
                s.picks_focus = true;
            },
            [](const Facts& f) -> Equation {
                return {
                    "cost(d) = Σ |left(x) − right(x − d)|",
                    with_numbers("Lowest at d = %1 px", {f.disparity("result1")(f.pixel())}) + error_of(f, "result1")};
            }};
}

LessonStep neighbours() {
    return {"Asking the neighbours",
            "Surfaces are mostly smooth, so a jump between neighbours should cost something too. This method chooses "
            "all disparities together, for the lowest sum of both costs. It learns the costs from the pair itself: "
            "what is common is cheap, and what is rare is dear.",
            "Compare a plain surface in the two panes.",
            {},
            [](Staging& s) {
                s.show({s.run("wta", "Lowest cost", depth_layer, {{"block", "5"}}), run_whole_pixels(s)});
            },
            [](const Facts& f) -> Equation {
                return {"cost = −log p(match) − log p(jump)",
                        with_numbers("Here d = %1 px, against %2 px alone",
                                     {f.disparity("result2")(f.pixel()), f.disparity("result1")(f.pixel())}) +
                            error_of(f, "result2")};
            }};
}

LessonStep terraces() {
    return {"Whole pixels make terraces",
            "So far the disparity is a whole number of pixels. Each number stands for one distance, so the scene is "
            "built of flat slices, like scenery on a stage. The slices lie further apart the further away they are.",
            "Drag to look at the slices from the side.",
            {},
            [](Staging& s) {
                s.show_in_3d({run_whole_pixels(s)});
                s.layout.orbit = {.yaw = 35, .pitch = 25, .range = 0.9};
            },
            [](const Facts& f) -> Equation {
                const double d = f.disparity("result1")(f.pixel());
                return {"gap / distance ≈ 1 px / d", with_numbers("= 1 / %1 = %2 % from slice to slice", {d, 100 / d})};
            }};
}

LessonStep mid_levels() {
    return {"Levels in between",
            "Where one slice ends and the next begins, the truth probably lies between them. So the half-way level is "
            "tried there, and kept where the other picture matches it better. From there it spreads to the neighbours. "
            "A second round finds quarter pixels, and smoothing joins them up.",
            "Turn both clouds, and compare a floor or a round thing.",
            {},
            [](Staging& s) {
                const LayerId whole = run_whole_pixels(s);
                s.show_in_3d({whole, s.run("mlh-smooth", "Quarter pixels", whole)});
                s.layout.orbit = {.yaw = 35, .pitch = 25, .range = 0.75};
            },
            [](const Facts& f) -> Equation {
                return {"keep d ± ½ if its cost is lower",
                        with_numbers("%1 % of the pixels took a level in between", {f.figure("result2", "accepted")})};
            }};
}

}  // namespace

Lesson stereo_lesson() {
    return {"From stereo to sub-pixel depth",
            "exact",
            Lesson::Needs::SecondView,
            {two_views(), matching(), neighbours(), terraces(), mid_levels()}};
}

}  // namespace depthlens::ui
