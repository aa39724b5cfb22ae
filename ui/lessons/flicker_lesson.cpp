#include "ui/lessons/facts.h"
#include "ui/lessons/lesson.h"

namespace depthlens::ui {
namespace {

LessonStep flicker() {
    return {"Depth that will not hold still",
            "Each frame's depth is estimated by itself, from noisy pictures. So even a wall that stands still gets "
            "another depth every time, and a virtual view of it shimmers. No single frame shows this fault. The second "
            "pane glows where the depth has changed since the frame before.",
            "Press Space to pause and play. Which places never come to rest?",
            {},
            [](Staging& s) {
                s.show({depth_layer, s.run("judge", "Steadiness") + "/change"});
                s.plays = true;
            },
            [](const Facts& f) -> Equation {
                return {"change = mean |d<sub>now</sub> − d<sub>before</sub>|",
                        with_numbers("= %1 in this frame", {f.figure("result1", "change")})};
            }};
}

LessonStep part_of_vqm(const char* key, LessonStep step) {
    step.stage = [key](Staging& s) {
        const LayerId scored = s.run("vqm", "3VQM");
        s.show({scored + (std::string_view(key) == "ti" ? "/view" : "/difference"), scored + "/" + key});
    };
    return step;
}

LessonStep spatial_outliers() {
    return part_of_vqm(
        "so",
        {"SO: uneven errors",
         "From the errors in a virtual view, the score 3VQM works out how far each depth is off; that is ΔZ, in the "
         "first pane. An even error only shifts a whole surface, which nobody notices. An uneven one tears it. So "
         "the spatial outliers SO measure the spread of ΔZ in a small window.",
         "Move the virtual camera. The further it goes, the more the depth matters.",
         Parameter{"result1", "position"},
         {},
         [](const Facts& f) -> Equation {
             return {"SO = spread of ΔZ",
                     with_numbers("= %1 on average, of a depth range of 1", {f.figure("result1", "so")})};
         }});
}

LessonStep temporal_outliers() {
    return part_of_vqm(
        "to", {"TO: errors that change",
               "A fault that stays in place is easy to overlook. One that comes and goes catches the eye. The temporal "
               "outliers TO measure how the error ΔZ differs from that of the frame before.",
               "Step through the frames with the comma and the full stop.",
               {},
               {},
               [](const Facts& f) -> Equation {
                   return {"TO = spread of (ΔZ<sub>now</sub> − ΔZ<sub>before</sub>)",
                           with_numbers("= %1 on average", {f.figure("result1", "to")})};
               }});
}

LessonStep inconsistencies() {
    return part_of_vqm(
        "ti", {"TI: depth that jumps",
               "The temporal inconsistencies TI look at the depth itself, and glow where it jumps between frames. They "
               "cannot tell flicker from true motion, so whatever moves glows too.",
               "Let it follow the motion, and see what stops glowing.",
               Parameter{"result1", "follow-motion"},
               {},
               [](const Facts& f) -> Equation {
                   return {"TI = spread of (Z<sub>now</sub> − Z<sub>before</sub>)",
                           with_numbers("= %1 on average", {f.figure("result1", "ti")})};
               }});
}

LessonStep pooled() {
    return {"Three maps, one score",
            "3VQM joins the three into a score from 0 to 5 for each pixel, and takes the mean; 5 is the best. The high "
            "powers make small faults count. SO counts only where TO is there too, as a still fault is forgiven.",
            "Point at a quiet place, and then at an outline.",
            {},
            [](Staging& s) {
                const LayerId scored = s.run("vqm", "3VQM");
                s.show({scored + "/so", scored + "/to", scored + "/ti", scored});
            },
            [](const Facts& f) -> Equation {
                const auto at = [&](const LayerId& id) { return f.map(id)(f.pixel()); };
                return {"5 · (1 − SO)<sup>8</sup> (1 − TI)<sup>8</sup> (1 − TO)<sup>6</sup>",
                        with_numbers("Here SO %1, TI %2 and TO %3 give %4. The mean is %5.",
                                     {at("result1/so"), at("result1/ti"), at("result1/to"), at("result1"),
                                      f.figure("result1", "score")})};
            }};
}

}  // namespace

Lesson flicker_lesson() {
    return {"Flicker, and SO, TO and TI",
            "noisy",
            Lesson::Needs::Sequence,
            {flicker(), spatial_outliers(), temporal_outliers(), inconsistencies(), pooled()}};
}

}  // namespace depthlens::ui
