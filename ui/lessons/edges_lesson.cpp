#include "core/methods/misalignment/explanation.h"
#include "core/methods/misalignment/segments.h"
#include "ui/lessons/facts.h"
#include "ui/lessons/lesson.h"

namespace depthlens::ui {
namespace {

double pixels_of(const EdgeSet& edges) {
    return cv::countNonZero(edges.mask());
}

double count_of(const auto& list) {
    return static_cast<double>(list.size());
}

LessonStep depth_map() {
    return {"A picture and its depth",
            "A depth map gives each pixel's distance; here, bright is near. Two cameras can measure it: a near thing "
            "shifts further between their pictures than a far one. That shift is the disparity d. With the focal "
            "length f and the cameras' spacing b, it gives the distance Z.",
            "Move the mouse over something near, and then over something far.",
            {},
            [](Staging& s) {
                s.show({texture_layer, depth_layer});
            },
            [](const Facts& f) -> Equation {
                const double d = f.disparity()(f.pixel()), z = f.rig().distance_of(d);
                return {"Z = f · b / d", std::isnan(d)
                                             ? "This pixel has no depth."
                                             : with_numbers("= %1 / %2 px = ", {z * d, d}) + f.distance_text(z)};
            }};
}

LessonStep occlusions() {
    return {"Why depth fails at outlines",
            "Step sideways, and near things uncover what lay behind them. The black strips are such places: only one "
            "of the two cameras sees them. With nothing to match there, a stereo method guesses, and tends to give the "
            "strip the near thing's depth. So outlines swell.",
            "Move the camera further, and watch the strips widen.",
            Parameter{"result1", "position"},
            [](Staging& s) {
                s.show({texture_layer,
                        s.run("synth", "Seen from the side", depth_layer, {{"fill", "none"}, {"second-view", "no"}})});
            },
            [](const Facts& f) -> Equation {
                constexpr int reach = 12;
                double far = 0, near = 0;
                cv::Mat1f around =
                    f.disparity()(cv::Rect(cv::Point(f.place()) - cv::Point(reach, 0), cv::Size(2 * reach, 1)) &
                                  cv::Rect({}, f.frame().size()));
                cv::minMaxLoc(around, &far, &near, nullptr, nullptr, around >= -FLT_MAX);  // not NaN
                const double move = std::abs(f.option("result1", "position"));
                return {
                    "strip = move · (d<sub>near</sub> − d<sub>far</sub>)",
                    with_numbers("= %1 · (%2 − %3) = %4 px at one outline", {move, near, far, move * (near - far)})};
            }};
}

LessonStep edges() {
    return {"Edges in both pictures",
            "An object's outline should lie at the same place in the picture and in the depth map. So we look for "
            "edges in both: pixels where the value changes fast. The picture has far more, because patterns and "
            "shadows make edges too. The task is to find the few that belong to the depth's.",
            "Blur more, and see which edges survive.",
            Parameter{{}, "sigma"},
            [](Staging& s) {
                s.show({texture_layer, depth_layer}, {Overlay::TextureEdges, Overlay::DepthEdges});
                s.close_up = 380;
            },
            [](const Facts& f) -> Equation {
                return {"edge where √(G<sub>x</sub>² + G<sub>y</sub>²) peaks",
                        with_numbers("%1 edge pixels in the picture, %2 in the depth",
                                     {pixels_of(f.edges().texture_edges()), pixels_of(f.edges().depth_edges())})};
            }};
}

LessonStep segments() {
    return {"Cutting edges into segments",
            "One pixel says too little to be matched, and a whole outline is seldom wrong in one way. So each depth "
            "edge is cut into segments, drawn here in turns of two colours. A segment ends where it has bent more than "
            "edges do on average, or when it is Lmax pixels long.",
            "Lower Lmax: the segments get shorter, and follow curves better.",
            Parameter{{}, "lmax"},
            [](Staging& s) {
                s.show({texture_layer, depth_layer}, {Overlay::Segments});
                s.close_up = 240;
            },
            [](const Facts& f) -> Equation {
                return {"bend = mean turn from pixel to pixel",
                        with_numbers("The average is %1°. Cutting gives %2 segments.",
                                     {45 * mean_esdv(f.edges().depth_edges()), count_of(f.edges().coarse.segments)})};
            }};
}

LessonStep candidates() {
    return {
        "One segment looks for its partner",
        "The blue segment searches the white window round it, which is W pixels wide. Each picture edge in there is "
        "a numbered candidate. It gets three marks from 0 to 1: for lying close, for running the same way, and "
        "for being as long. The best product wins; that is number 1, in {texture}.",
        "Widen W to let more candidates in, or click another pair.",
        Parameter{{}, "window"},
        [](Staging& s) {
            s.show({texture_layer, depth_layer}, {Overlay::Pairs});
            s.layout.overlays[Overlay::Pairs].opacity = 0.35;
            s.close_up = 64;
            s.picks_focus = true;
        },
        [](const Facts& f) -> Equation {
            const std::vector<Match> found = explain_pair(f.edges(), f.pair(), MatchingStep::Coarse).candidates;
            const Similarity& s = found.at(0).similarity;
            return {"S = S<sub>place</sub> · S<sub>direction</sub> · S<sub>length</sub>",
                    with_numbers("= %1 · %2 · %3 = %4<br>Candidates: %5",
                                 {s.spatial, s.orientation, s.length, s.overall(), count_of(found)})};
        }};
}

LessonStep coarse_match() {
    return {"The coarse match",
            "Every depth segment does the same. Its winner is kept only if the product S is above the threshold Ts. "
            "Otherwise even the best candidate is probably something else, such as a shadow, and the segment stays "
            "alone.",
            "Raise Ts. The pairs that lie far apart go first, and those are the errors that we are looking for.",
            Parameter{{}, "ts"},
            [](Staging& s) {
                s.show({texture_layer, depth_layer}, {Overlay::CoarsePairs});
                s.close_up = 200;
            },
            [](const Facts& f) -> Equation {
                const MatchStep& coarse = f.edges().coarse;
                return {
                    "keep if S &gt; T<sub>s</sub>",
                    with_numbers("S &gt; %1 for %2 of %3 segments",
                                 {f.edges().options.threshold, count_of(coarse.matches), count_of(coarse.segments)})};
            }};
}

LessonStep redundancy() {
    return {"Matching back",
            "Two depth segments may have chosen the same stretch of picture edge, and a chosen edge may run on too "
            "far. So the chosen picture edges now look back for a depth edge, and each stretch counts once. Pairs that "
            "win both ways are blue and {texture}; anything still violet or pink is dropped.",
            "Raise Lmin to drop short pieces as noise.",
            Parameter{{}, "lmin"},
            [](Staging& s) {
                s.show({texture_layer, depth_layer}, {Overlay::CoarsePairs, Overlay::Pairs});
                s.close_up = 200;
            },
            [](const Facts& f) -> Equation {
                double forth = 0, back = 0;
                for (const Match& match : f.edges().coarse.matches) forth += match.target.count;
                for (const EdgePair& pair : f.edges().pairs) back += pair.match.source.count;
                return {"redundant = chosen − matched back",
                        with_numbers("= %1 − %2 = %3 edge pixels", {forth, back, forth - back})};
            }};
}

LessonStep bad_pixels() {
    return {"Bad pixels",
            "The picture shows where the outline truly is. Where the depth's edge lies elsewhere, the pixels between "
            "the two have the depth of the wrong side. These are the bad pixels, in {bad}. No ground truth was needed "
            "to find them.",
            "Click other pairs. Where the two edges lie on each other, no pixel is bad.",
            {},
            [](Staging& s) {
                s.show({texture_layer, depth_layer}, {Overlay::BadPixels, Overlay::Pairs});
                s.close_up = 90;
            },
            [](const Facts& f) -> Equation {
                const EdgePair& pair = f.edges().pairs[f.pair()];
                const double length = pair.match.source.count;
                return {"bad pixels ≈ length · gap",
                        with_numbers(
                            "%1 px · %2 px ≈ %3; counted: %4",
                            {length, pair.mean_width, std::round(length * pair.mean_width), 1.0 * pair.bad_pixels})};
            }};
}

LessonStep rate() {
    return {"One number: the bad point rate",
            "The share of bad pixels scores the whole map, and lower is better. It can tell which of two depth maps of "
            "one scene is the better one. It cannot compare scenes: one with many outlines has more to get wrong.",
            "Make W small: wide gaps are missed and the rate falls, though the map is no better.",
            Parameter{{}, "window"},
            [](Staging& s) {
                s.show({texture_layer, depth_layer}, {Overlay::BadPixels});
            },
            [](const Facts& f) -> Equation {
                const BadPointRate& found = f.assessment().rate();
                return {"BPR = bad pixels / all pixels",
                        with_numbers("= %1 / %2 = %3 %",
                                     {1.0 * found.bad_pixels, 1.0 * f.frame().size().area(), 100 * found.all})};
            }};
}

LessonStep rounds() {
    return {
        "Mending, round by round",
        "Each bad pixel forgets its depth and takes a new one from good pixels that are near it and of its colour, "
        "as those probably lie on its surface. That moves the depth edge towards the true outline. Then detection "
        "runs again, for the next round.",
        "Step from one round to five, and watch the {bad} shrink on the right.",
        Parameter{"result1", "rounds"},
        [](Staging& s) {
            s.show({depth_layer, s.run("jbf", "Mended", depth_layer, {{"rounds", "2"}, {"average", "median"}})},
                   {Overlay::BadPixels});
            s.close_up = 200;
        },
        [](const Facts& f) -> Equation {
            QStringList counts;
            for (int round = 1; round <= f.option("result1", "rounds"); ++round)
                counts << QString::number(cv::countNonZero(f.map("result1/bad-" + std::to_string(round))));
            return {
                "weight = w<sub>distance</sub> · w<sub>colour</sub>",
                QString("Bad pixels: %1 → %2").arg(counts.join(" → ")).arg(f.assessment("result1").rate().bad_pixels)};
        }};
}

LessonStep virtual_view() {
    return {"What it does to a virtual view",
            "With depth, the scene can be drawn from where no camera stood: each pixel moves sideways by its "
            "disparity, and what is uncovered stays black. Background with a near thing's depth is torn away with that "
            "thing, so the black shapes are too fat. The second view uses automatically mended depth.",
            "Swing the camera to and fro, and compare the black shapes with the things that left them.",
            Parameter{"result2", "position"},
            [](Staging& s) {
                const LayerId mended = s.run("auto", "Mended");
                const Staging::Settings far_and_unfilled{{"position", "2.5"}, {"fill", "none"}, {"second-view", "no"}};
                s.show({s.run("synth", "View before", depth_layer, far_and_unfilled),
                        s.run("synth", "View after", mended, far_and_unfilled)});
                s.close_up = 420;
            },
            [](const Facts& f) -> Equation {
                const double move = f.option("result2", "position"), d = f.disparity()(f.pixel()), x = f.pixel().x;
                return {"x′ = x − move · d", with_numbers("= %1 − %2 · %3 = %4", {x, move, d, x - move * d})};
            }};
}

LessonStep cloud() {
    return {"Before and after in 3D",
            "Each pixel with a distance is a point in space. Seen from the side, the errors are plain: bits of "
            "background cling to the near things. After mending, more of them are back where they belong.",
            "Drag in either pane to walk round the scene.",
            {},
            [](Staging& s) {
                s.show_in_3d({depth_layer, s.run("auto", "Mended")});
                s.layout.orbit = {.yaw = 32, .pitch = 12, .range = 0.8};
            },
            [](const Facts& f) -> Equation {
                const Camera& camera = f.frame().first().camera;
                const double z = distance_at(f.depth(), f.rig().law(), f.pixel()), x = f.pixel().x;
                return {"X = (x − c<sub>x</sub>) · Z / f",
                        with_numbers("= (%1 − %2) · %3 / %4 = ", {x, camera.cx, z, camera.fx}) +
                            f.distance_text((x - camera.cx) * z / camera.fx)};
            }};
}

LessonStep failures() {
    return {"Where the method fails",
            "It sees only errors beside a matched edge. It misses a surface that is wrong as a whole, an outline "
            "between like colours, and a gap wider than W / 2. And a stripe near an outline can win the match, which "
            "gives a false alarm. With a ground truth, the colours tell hits, false alarms and misses apart.",
            "Raise Ts for fewer false alarms. What happens to the misses?",
            Parameter{{}, "ts"},
            [](Staging& s) {
                s.show({texture_layer, depth_layer}, {Overlay::BadPixels, Overlay::Verdict});
                s.close_up = 480;
            },
            [](const Facts& f) -> Equation {
                const Assessment& assessment = f.assessment();
                if (!assessment.comparison) {
                    const double all = count_of(f.edges().coarse.segments),
                                 alone = all - count_of(f.edges().coarse.matches);
                    return {"unjudged = segments − matches",
                            with_numbers("%1 of %2 segments found no partner", {alone, all})};
                }
                const DetectorScores s = detector_scores(assessment.bad(), *assessment.comparison);
                return {"precision = hits / flagged<br>recall = hits / wrong",
                        with_numbers("%1 % of the flagged are wrong;<br>%2 % of the wrong are flagged",
                                     {100 * s.precision(), 100 * s.recall()})};
            }};
}

LessonStep brush() {
    return {"Break it yourself",
            "The first pane holds a copy of the depth that you can paint on: the true depth, if there is one. Fatten "
            "an object, push an outline aside, or punch a hole. The detector marks what it finds in {bad}, false "
            "alarms included, and the automatic correction answers in the second pane.",
            "Find damage that it cannot see, and damage that it cannot mend. Ctrl+Z takes a stroke back.",
            {},
            [](Staging& s) {
                const LayerId copy = s.run("paint", "Painted", s.has_truth ? truth_layer : depth_layer);
                s.show({copy, s.run("auto", "Mended", copy)}, {Overlay::BadPixels});
                s.brush = Brush();
                s.close_up = 320;
            },
            [](const Facts& f) -> Equation {
                return {"BPR = bad pixels / all pixels",
                        with_numbers("painted %1 %, mended %2 %", {100 * f.assessment("result1").rate().all,
                                                                   100 * f.assessment("result2").rate().all})};
            }};
}

}  // namespace

Lesson edges_lesson() {
    return {"Finding and mending misaligned edges",
            "stereo",
            Lesson::Needs::Depth,
            {depth_map(), occlusions(), edges(), segments(), candidates(), coarse_match(), redundancy(), bad_pixels(),
             rate(), rounds(), virtual_view(), cloud(), failures(), brush()}};
}

}  // namespace depthlens::ui
