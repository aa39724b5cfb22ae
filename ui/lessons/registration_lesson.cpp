#include "ui/lessons/facts.h"
#include "ui/lessons/lesson.h"

namespace depthlens::ui {
namespace {

LayerId register_depth(Staging& s) {
    return s.run("align", "Registered");
}

LessonStep two_cameras() {
    return {
        "Depth from the camera next door",
        "A depth sensor measures with one camera and takes its colour with another. The two pictures are alike, but a "
        "pixel of one is not the same point in the other. Here the depth's outlines are drawn over the colour, and "
        "none lies where it should.",
        "Zoom in on an outline near the middle, and then on one near the border. Are they off by the same amount?",
        {},
        [](Staging& s) {
            register_depth(s);
            s.show({texture_layer, depth_layer}, {Overlay::DepthEdges});
        },
        [](const Facts& f) -> Equation {
            return {"offset = mean length of the move", with_numbers("= %1 px", {f.figure("result1", "offset_px")})};
        }};
}

LessonStep lenses() {
    return {"Two lenses give a scale",
            "To register the depth is to move it onto the colour. DepthLens tries many moves, and keeps the one that "
            "lays most depth edges on colour edges. The arrows show it. They fan out from the centre where the depth "
            "camera's lens is wider, because a wider lens draws everything smaller.",
            "Find the place where the arrows are shortest. Why is it not quite in the centre?",
            {},
            [](Staging& s) {
                const LayerId registered = register_depth(s);
                s.show({registered + "/arrows", registered});
            },
            [](const Facts& f) -> Equation {
                return {"scale = f<sub>colour</sub> / f<sub>depth</sub>",
                        with_numbers("= %1", {f.figure("result1", "scale")})};
            }};
}

LessonStep parallax() {
    return {"Two places give parallax",
            "The cameras stand a baseline b apart, so near things move further than far ones, and no shift of the "
            "whole picture can be right for both. Each pixel moves by its own distance Z. Behind a near thing this "
            "opens a shadow that the depth camera never saw, and it stays empty.",
            "Drag the divider across a near object. On which side is its shadow?",
            {},
            [](Staging& s) {
                s.show({depth_layer, register_depth(s)});
                s.layout.compare_mode = CompareMode::Wipe;
                s.layout.active_pane = 0;
            },
            [](const Facts& f) -> Equation {
                return {"parallax = f b (1 / Z<sub>near</sub> − 1 / Z<sub>far</sub>)",
                        with_numbers("= %1 px", {f.figure("result1", "parallax_x_px")})};
            }};
}

LessonStep by_hand() {
    return {
        "How exact must it be?",
        "These are the registered depth's outlines over the colour. Every pixel between an outline and its object's "
        "true edge has the depth of the wrong surface, so a few pixels of offset spoil a rim round everything.",
        "Nudge the depth to the right until you can see that it is off. Then try to improve on 0.",
        Parameter{"result1", "nudge-x"},
        [](Staging& s) {
            s.layout.inspected = register_depth(s);
            s.show({texture_layer, s.layout.inspected}, {Overlay::DepthEdges});
        },
        [](const Facts& f) -> Equation {
            return {"move = what was found + your nudge",
                    with_numbers("= %1 px to the right at the centre", {f.figure("result1", "shift_x_px")})};
        }};
}

LessonStep lag() {
    return {"Two clocks give a lag",
            "The cameras also have their own clocks. If the depth comes late, it shows where things were a moment ago, "
            "and no calibration mends that. The offset then changes with the speed. So each depth frame is tried "
            "against the colour frames round it, and the best fit gives the lag.",
            "Watch the outlines trail behind as the camera sweeps, and catch up when it turns. Space pauses.",
            {},
            [](Staging& s) {
                s.layout.inspected = register_depth(s);
                s.show({texture_layer}, {Overlay::DepthEdges});
                s.plays = true;
            },
            [](const Facts& f) -> Equation {
                const double lag = f.figure("result1", "lag_frames");
                return {"depth frame n shows colour frame n − lag",
                        std::isnan(lag) ? "Too little moves here to tell the lag from 0."
                                        : with_numbers("lag = %1 frames", {lag})};
            }};
}

}  // namespace

Lesson registration_lesson() {
    return {"Two cameras: registration and lag",
            "unregistered",
            Lesson::Needs::Sequence,
            {two_cameras(), lenses(), parallax(), by_hand(), lag()}};
}

}  // namespace depthlens::ui
