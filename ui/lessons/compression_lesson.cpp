#include "ui/lessons/facts.h"
#include "ui/lessons/lesson.h"

namespace depthlens::ui {
namespace {

LayerId run_codec(Staging& s) {
    return s.run("code", "Decoded", depth_layer, {{"qp", "43"}});
}

LessonStep ringing() {
    return {"What a codec does to depth",
            "A video codec describes each block as a sum of waves, and rounds their strengths. The QP sets how "
            "coarsely. That suits photographs, but depth is flat with sharp steps, and a step needs many waves. "
            "Without them it turns into a ramp with ripples: see the profile along the white line.",
            "Lower the QP until the two curves agree. What does that cost in bits?",
            Parameter{"result1", "qp"},
            [](Staging& s) {
                s.show({depth_layer, run_codec(s)});
                s.close_up = 120;
                s.draw_profile();
            },
            [](const Facts& f) -> Equation {
                const double qp = f.option("result1", "qp");
                return {"rounding step = 2<sup>(QP − 4) / 6</sup>",
                        with_numbers("= %1 at QP %2; the frame takes %3 bits",
                                     {std::exp2((qp - 4) / 6), qp, f.figure("result1", "bits")})};
            }};
}

LessonStep damage() {
    return {"The damage shows in the view",
            "Nobody looks at the depth map itself; it moves pixels into a virtual view. A pixel on the ramp lands "
            "between the near thing and the background, so outlines fray. The second pane glows where the view differs "
            "from the one made with uncoded depth. PSNR sums that up; higher is better.",
            "Raise the QP. The damage stays at the outlines, while flat parts hardly suffer.",
            Parameter{"result1", "qp"},
            [](Staging& s) {
                const LayerId coded = run_codec(s);
                s.show({coded + "/view", coded + "/view-error"});
                s.close_up = 280;
            },
            [](const Facts& f) -> Equation {
                const double psnr = f.figure("result1", "view_psnr");
                return {"PSNR = 10 log(255² / error²)",
                        with_numbers("= 10 log(255² / %1) = %2 dB", {255 * 255 / std::pow(10, psnr / 10), psnr})};
            }};
}

LessonStep reliable() {
    return {"Which pixels can be trusted?",
            "The two-stage filter first sorts the pixels. One that is level with its four neighbours lies on a flat "
            "part, and is reliable; those are bright in the second pane. The dark ones lie on ramps and ripples.",
            "Raise the QP: the dark bands get wider.",
            Parameter{"result1", "qp"},
            [](Staging& s) {
                const LayerId coded = run_codec(s);
                s.show({coded, s.run("tsf3", "Filtered", coded) + "/reliable-1"});
                s.close_up = 280;
            },
            [](const Facts& f) -> Equation {
                return {"reliable if |pixel − neighbour| ≤ λ",
                        with_numbers("With λ = 1 level, %1 % are", {100 * cv::mean(f.map("result2/reliable-1"))[0]})};
            }};
}

LessonStep sharpened() {
    return {"Putting the step back",
            "Round each doubtful pixel, the values are split into a near group and a far group, and the pixel takes "
            "the middle value of its own group. The ramp snaps back into a step. A second stage smooths what is still "
            "doubtful from its reliable neighbours.",
            "Make the window too small to span the ramp.",
            Parameter{"result2", "radius"},
            [](Staging& s) {
                const LayerId coded = run_codec(s);
                s.show({coded, s.run("tsf3", "Filtered", coded)});
                s.close_up = 120;
                s.draw_profile();
            },
            [](const Facts& f) -> Equation {
                const auto at = [&](const LayerId& id) { return f.depth(id).value_at(f.pixel()); };
                return {"new value = median of its group",
                        with_numbers("Under the mouse: %1 becomes %2; uncoded it was %3",
                                     {at("result1"), at("result2"), at(depth_layer)})};
            }};
}

LessonStep gain() {
    return {"Reading the gain",
            "Each curve below shows the view's quality against the bits spent, from a high QP to a low one. Higher "
            "and further left is better. The filter needs no bits, so it lifts the curve straight up. The table says "
            "how many bits that saves at equal quality.",
            "Change the QP: the ring moves along the filtered curve.",
            Parameter{"result2", "qp"},
            [](Staging& s) {
                const LayerId plain = s.run("code", "Unfiltered", depth_layer, {{"qp", "43"}});
                s.show({plain + "/view",
                        s.run("code", "Filtered", depth_layer, {{"qp", "43"}, {"filter", "tsf3"}}) + "/view"});
                s.close_up = 200;
                s.drawer = DrawerTab::Rate;
            },
            [](const Facts& f) -> Equation {
                const double before = f.figure("result1", "view_psnr"), after = f.figure("result2", "view_psnr");
                return {"gain = PSNR<sub>filtered</sub> − PSNR<sub>unfiltered</sub>",
                        with_numbers(
                            "= %1 − %2 = %3 dB, for %4 bits against %5",
                            {after, before, after - before, f.figure("result2", "bits"), f.figure("result1", "bits")})};
            }};
}

}  // namespace

Lesson compression_lesson() {
    return {"Compressed depth and the two-stage filter",
            "multiview",
            Lesson::Needs::Depth,
            {ringing(), damage(), reliable(), sharpened(), gain()}};
}

}  // namespace depthlens::ui
