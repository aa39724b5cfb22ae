#include "core/methods/coding/depth_round_trip.h"
#include "ui/lessons/facts.h"
#include "ui/lessons/lesson.h"

namespace depthlens::ui {
namespace {

DepthLevels levels_of(const Facts& f) {
    return {{&f.layer(depth_layer).content.depth, 1}, f.depth()};
}

LayerId run_bent(Staging& s) {
    return s.run("code", "Non-linear", depth_layer, {{"qp", "40"}, {"ndr", "exponential"}});
}

LessonStep levels() {
    return {
        "Depth as 256 levels",
        "For coding, depth becomes a grey picture with levels from 0, the farthest, to 255, the nearest. The levels "
        "are evenly spaced in 1 / Z, so one level moves a pixel of a virtual view equally far at any distance. The "
        "histogram shows which levels this scene uses.",
        "Point at near and far things. Where does one level span more distance?",
        {},
        [](Staging& s) {
            s.show({texture_layer, depth_layer});
            s.drawer = DrawerTab::Histogram;
        },
        [](const Facts& f) -> Equation {
            const DepthLevels coded = levels_of(f);
            const DistanceLaw law = f.rig().law();
            const double level = coded.pictures[0](f.pixel());
            const auto distance_of = [&](double at) {
                return law.distance(coded.scale.origin + at / coded.scale.gain);
            };
            return {"level ∝ 1 / Z − 1 / Z<sub>far</sub>",
                    with_numbers("Level %1 lies at ", {std::round(level)}) + f.distance_text(distance_of(level)) +
                        "; one level spans " + f.distance_text(distance_of(level) - distance_of(level + 1))};
        }};
}

LessonStep bending() {
    return {"Bending the levels",
            "People notice faults in near things most. So the levels are bent before coding, and bent back afterwards. "
            "Near levels are pulled apart, and the codec's rounding hurts them less. Far levels are squeezed together, "
            "and pay for it.",
            "Bend harder, or drag a node of the curve on the right. Then point at near and far things.",
            Parameter{"result1", "ndr-alpha"},
            [](Staging& s) {
                s.show({depth_layer, run_bent(s)});
                s.shows_controls = true;
            },
            [](const Facts& f) -> Equation {
                const DepthCurve curve = read_depth_coding(f.step("result1").options).curve();
                const double level = std::clamp<double>(levels_of(f).pictures[0](f.pixel()), 0, 254),
                             sample = curve.sample_of(level);
                return {
                    "y = −ln(1 − x (1 − e<sup>−α</sup>)) / α",
                    with_numbers("Level %1 is coded as %2. Its rounding step is %3 times the plain one.",
                                 {std::round(level), std::round(sample), 1 / (curve.sample_of(level + 1) - sample)})};
            }};
}

LessonStep errors() {
    return {"Where the error goes",
            "Both panes show the coding error at the same QP: red is too near, blue too far, and white is right. With "
            "bent levels, in the second pane, the error moves from the near things to the background.",
            "Bend harder, and watch the background.",
            Parameter{"result2", "ndr-alpha"},
            [](Staging& s) {
                const LayerId plain = s.run("code", "Plain", depth_layer, {{"qp", "40"}});
                s.show({plain + "/coding-error", run_bent(s) + "/coding-error"});
            },
            [](const Facts& f) -> Equation {
                const DepthLevels coded = levels_of(f);
                const cv::Mat1b near = coded.pictures[0] > coded.mean;
                const auto ratio = [&](const LayerId& id) {
                    const cv::Mat1f size = cv::abs(f.map(id + "/coding-error"));
                    return cv::mean(size, near & f.depth().valid)[0] / cv::mean(size, ~near & f.depth().valid)[0];
                };
                return {"near error / far error",
                        with_numbers("%1 plain, %2 non-linear", {ratio("result1"), ratio("result2")})};
            }};
}

LessonStep payoff() {
    return {"Does it pay?",
            "The curves show a virtual view's quality against the bits spent; higher and further left is better. "
            "Bending can lose where most of a scene is far, so its inventor bends only if the mean level is 100 or "
            "more. That is a rule of thumb.",
            "Look up Non-linear in the table: a negative rate is a saving. Was the rule right here?",
            Parameter{"result1", "ndr-alpha"},
            [](Staging& s) {
                s.show({texture_layer, run_bent(s) + "/view-error"});
                s.drawer = DrawerTab::Rate;
            },
            [](const Facts& f) -> Equation {
                const double mean = levels_of(f).mean;
                return {"bend if mean level ≥ 100",
                        with_numbers(mean >= least_mean_level ? "It is %1, so the rule bends"
                                                              : "It is %1, so the rule would not bend",
                                     {mean})};
            }};
}

}  // namespace

Lesson nonlinear_lesson() {
    return {"Non-linear depth", "multiview", Lesson::Needs::Depth, {levels(), bending(), errors(), payoff()}};
}

}  // namespace depthlens::ui
