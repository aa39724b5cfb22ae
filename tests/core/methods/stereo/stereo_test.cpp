#include <opencv2/calib3d.hpp>
#include <opencv2/imgproc.hpp>

#include <QTemporaryDir>
#include <QTest>

#include "core/base/error.h"
#include "core/base/files.h"
#include "core/base/stage_cache.h"
#include "core/methods/misalignment/bpr_options.h"
#include "core/methods/stereo/islands.h"
#include "core/methods/stereo/message_passing.h"
#include "core/pipeline/catalogue.h"
#include "core/pipeline/run_method.h"
#include "tests/support/samples.h"

using namespace depthlens;
using test::add_truth, test::pair_of;
using namespace depthlens::stereo;

namespace {

using Settings = std::vector<std::pair<std::string_view, std::string_view>>;

Texture pattern(cv::Size size, int seed) {
    Texture noise(size);
    cv::RNG(seed).fill(noise, cv::RNG::UNIFORM, 0, 256);
    cv::GaussianBlur(noise, noise, {}, 1);
    noise.convertTo(noise, -1, 3, -256);
    return noise;
}

Texture shifted(const Texture& picture, double dx, double dy = 0) {
    Texture moved;
    cv::warpAffine(picture, moved, cv::Matx23d(1, 0, dx, 0, 1, dy), picture.size(), cv::INTER_CUBIC, cv::BORDER_WRAP);
    return moved;
}

const cv::Size scene_size(160, 100);
const cv::Rect box(60, 30, 50, 40);

/// A box at disparity 12 before a wall at 4, seen from `position`.
TexturePtr scene_from(double position) {
    Texture view = shifted(pattern(scene_size, 1), -4 * position);
    pattern(box.size(), 2).copyTo(view(box - cv::Point(cvRound(12 * position), 0)));
    return std::make_shared<Texture>(view);
}

cv::Mat1f scene_truth() {
    cv::Mat1f truth(scene_size, 4);
    truth(box) = 12;
    return truth;
}

Frame scene_pair(double position = 1) {
    return pair_of({scene_from(0)}, {scene_from(position)}, position);
}

MethodResultPtr run(const Method& method, const Frame& frame, OptionValues options, const Path& file = {},
                    const Context& context = {}) {
    StageCache cache;
    if (!file.empty()) options.set("model", OptionFile{file});
    const OptionValues detection = bpr_option_table().values();
    return run_method(method, {.frame = frame, .detection = detection, .cache = cache}, options, context);
}

MethodResultPtr run(std::string_view id, const Frame& frame, const Settings& settings = {}, const Path& file = {}) {
    OptionValues options = method_named(id).defaults;
    for (const auto& [key, text] : settings) options.parse(key, text);
    return run(method_named(id), frame, options, file);
}

double share_off(const cv::Mat1f& values, const cv::Mat1f& truth, double tolerance) {
    return 1 - cv::mean(cv::abs(values - truth) <= tolerance)[0] / 255;
}

double bad_share(const MethodResultPtr& result) {
    return share_off(result->content.depth->stored, scene_truth(), 1);
}

bool remarks_on(const MethodResultPtr& result, std::string_view word) {
    return std::any_of(result->remarks.begin(), result->remarks.end(),
                       [&](const std::string& remark) { return remark.find(word) != std::string::npos; });
}

/// The plane Z = 2 + 0.3 X of the world, painted with a pattern.
View plane_seen_by(const Camera& camera) {
    std::vector<cv::Point2f> pixels, rays;
    for (int i = 0; i < scene_size.area(); ++i) pixels.emplace_back(i % scene_size.width, i / scene_size.width);
    cv::undistortPoints(pixels, rays, cv::Matx33d(camera.fx, 0, camera.cx, 0, camera.fy, camera.cy, 0, 0, 1),
                        camera.distortion);
    const cv::Matx34d to_world = camera.world_from_camera();
    const cv::Vec3d centre = transform(to_world, {}), normal(-0.3, 0, 1);
    cv::Mat2f places(scene_size);
    cv::Mat1f depth(scene_size);
    for (int i = 0; i < scene_size.area(); ++i) {
        const cv::Vec3d ray = transform(to_world, {rays[i].x, rays[i].y, 1}) - centre;
        const double z = (2 - normal.dot(centre)) / normal.dot(ray);
        depth(i) = static_cast<float>(z);
        places(i) = cv::Vec2d(200 + 70 * (centre[0] + z * ray[0]), 200 + 70 * (centre[1] + z * ray[1]));
    }
    Texture picture;
    cv::remap(pattern({400, 400}, 3), picture, places, cv::noArray(), cv::INTER_CUBIC);
    return {std::make_shared<Texture>(picture),
            std::make_shared<DepthMap>(DepthMap::from_stored(depth, make_encoding(DepthKind::Depth))), camera};
}

}  // namespace

class StereoTest : public QObject {
    Q_OBJECT

private slots:
    void an_island_is_trusted_only_if_the_views_agree_on_it_and_on_most_round_it() {
        const Texture first = test::noise({200, 200}, CV_8UC3, 0, 256);
        Texture second = test::noise({200, 200}, CV_8UC3, 0, 256, 2);
        cv::Mat1f disparity(200, 200, 0.F);
        cv::Mat1b trusted = cv::Mat1b::zeros(200, 200);
        trusted.rowRange(0, 100) = 255;
        const cv::Rect real(40, 40, 12, 12), mismatched(120, 40, 12, 12), among_failures(80, 160, 12, 12);
        for (const cv::Rect& island : {real, mismatched, among_failures}) {
            disparity(island) = 10;
            trusted(island) = 255;
            if (island != mismatched) first(island).copyTo(second(island - cv::Point(10, 0)));
        }
        stereo::Views views;
        views.first = first;
        views.covered = cv::Mat1b(200, 200, 255);
        views.sides = {{second, 1}};
        stereo::distrust_islands(views, disparity, trusted);
        QCOMPARE(cv::countNonZero(trusted(real)), real.area());
        QCOMPARE(cv::countNonZero(trusted), 200 * 100 - mismatched.area());
    }

    void every_method_finds_the_box_from_either_side() {
        for (const Method* method : methods_of(MethodGroup::Stereo)) {
            for (const double position : {1.0, -1.0, 0.5, 2.0}) {
                const auto result = run(method->id, scene_pair(position));
                QVERIFY2(bad_share(result) < (method->id == "measured" ? 0.02 : 0.15), method->id.data());
                QVERIFY(result->remarks.empty());
            }
        }
    }

    void occlusions_are_found_and_a_third_view_sees_into_them() {
        const cv::Rect hidden(box.x - 7, box.y + 2, 6, box.height - 4);
        Frame frame = scene_pair();
        QVERIFY(cv::mean(run("measured", frame)->stages[0].content.map->values(hidden))[0] > 0.9);
        frame.views.push_back({.texture = scene_from(-1), .position = -1});
        const auto result = run("measured", frame);
        QVERIFY(cv::mean(result->stages[0].content.map->values(hidden))[0] < 0.1);
        QVERIFY(bad_share(result) < 0.01);
    }

    void quarter_pixels_are_resolved() {
        const Texture first = pattern(scene_size, 1);
        const Frame frame =
            pair_of({std::make_shared<Texture>(first)}, {std::make_shared<Texture>(shifted(first, -3.25))});
        const auto result = run("measured", frame, {{"precision", "quarter"}, {"slopes", "off"}});
        QVERIFY(share_off(result->content.depth->stored, cv::Mat1f(scene_size, 3.25F), 0.01) < 0.1);
    }

    /// On a single row the optimum is known from dynamic programming.
    void a_chain_is_solved_almost_exactly() {
        const Views views{pattern({80, 1}, 1), {{pattern({80, 1}, 2)}}};
        const Labels labels{9};
        for (const Penalty penalty : {Penalty::Potts, Penalty::Linear, Penalty::TruncatedLinear}) {
            const Costs costs = classical_costs({.penalty = penalty, .smoothing = 5, .block = 1}, labels);
            const auto step = [&](int a, int b) {
                return 20 *
                       std::min(std::abs(a - b), penalty == Penalty::Potts ? 1 : (penalty == Penalty::Linear ? 9 : 4));
            };
            const Volume data = data_costs(views, costs.data, labels, {0, 1}, {});
            const cv::Mat1i found = minimise(views, costs, labels, 50, {});
            std::vector<int> best(labels.count()), next = best;
            int energy = 0;
            for (int x = 0; x < 80; ++x, best = next) {
                energy += data.at(0, x)[found(x)] + (x > 0 ? step(found(x), found(x - 1)) : 0);
                for (int k = 0; k < labels.count(); ++k) {
                    next[k] = INT32_MAX;
                    for (int j = 0; j < labels.count(); ++j)
                        next[k] = std::min(next[k], best[j] + step(j, k) + data.at(0, x)[k]);
                }
            }
            QVERIFY(energy <= 1.05 * *std::min_element(best.begin(), best.end()));
        }
    }

    void luminance_costs_are_those_of_the_thesis() {
        Model model;
        model.disparities = {1e6, 1e5};
        model.steps.fill(Histogram(33));
        model.steps[0][0] = 1e6;
        model.steps[0][1] = 2e4;  // a hundredth for each sign
        // Dark matches dark and bright matches bright: p(L, R) is twice p(L) p(R) there.
        for (int i = 0; i < 256 * 256; ++i) model.luminances[i] = (i / 256 < 128) == (i % 256 < 128) ? 100 : 0;
        const Costs costs = luminance_costs(model, {1});
        QCOMPARE(costs.data.table[256 * 50 + 60] - costs.data.unseen, cvRound(-3.01 * cost_per_decibel));
        QCOMPARE(costs.data.prior[1] - costs.data.prior[0], cvRound(10 * cost_per_decibel));
        QCOMPARE(costs.transitions[0].of(1), cvRound(20 * cost_per_decibel));
    }

    void the_published_marginals_are_the_whole_pictures() {
        // All pairs are equally likely, but four fifths of the side view are dark.
        Model model;
        model.steps.fill(Histogram(33));
        std::ranges::fill(model.luminances, 100);
        Texture side(100, 100, cv::Vec3b::all(50));
        side.rowRange(0, 20) = cv::Vec3b::all(200);
        const Views views{Texture(100, 100, cv::Vec3b::all(50)), {{side}}};
        const auto dark_over_bright = [&](const Views* pictures) {
            const std::vector<uchar> table = luminance_costs(model, {1}, true, pictures).data.table;
            return table[256 * 90 + 50] - table[256 * 90 + 200];
        };
        QVERIFY(std::abs(dark_over_bright(&views) - 6.02 * cost_per_decibel) <= 1);
        QCOMPARE(dark_over_bright(nullptr), 0);
        const auto costs_at_a_pixel = [](const Settings& settings) {
            return run("luminance", scene_pair(), settings)->charts_at({80, 50})[0].curves[0].points;
        };
        QVERIFY(costs_at_a_pixel({}) != costs_at_a_pixel({{"marginals", "pairs"}}));
    }

    void a_third_view_that_judges_takes_no_part_in_the_matching() {
        Frame frame = scene_pair();
        const Settings judged{{"third-view", "judge"}, {"max-disparity", "16"}};
        QVERIFY(remarks_on(run("measured", frame, judged), "--third-texture"));
        frame.views.push_back({.texture = scene_from(0.5), .position = 0.5});
        for (const Method* method : methods_of(MethodGroup::Stereo)) {
            const MethodResultPtr result = run(method->id, frame, judged);
            QVERIFY(test::same_pixels(result->content.depth->stored,
                                      run(method->id, scene_pair(), {{"max-disparity", "16"}})->content.depth->stored));
            QCOMPARE(result->figures[0].key, "psnr");
            QVERIFY2(result->figures[0].value > 22, method->id.data());
        }
        // Only the second view sees the wall to the right of the box, so its depth must be right too.
        const Texture view = *run("measured", frame, judged)->stages.back().content.picture;
        const cv::Rect uncovered(box.br().x - 4, box.y + 4, 2, box.height - 8);
        QVERIFY(cv::PSNR(view(uncovered), (*scene_from(0.5))(uncovered)) > 25);
        const Settings short_of_the_box{{"third-view", "judge"}, {"max-disparity", "6"}};
        QVERIFY(run("measured", frame, short_of_the_box)->figures[0].value <
                run("measured", frame, judged)->figures[0].value - 5);
    }

    void threads_and_bands_change_nothing() {
        const Views views{*scene_from(0), {{*scene_from(1)}}};
        const cv::Mat1f whole = minimise(views, starting_costs(1), {16}, 2, {});
        const int threads = cv::getNumThreads();
        cv::setNumThreads(1);
        const cv::Mat1f alone = minimise(views, starting_costs(1), {16}, 2, {});
        cv::setNumThreads(threads);
        QCOMPARE(cv::norm(whole, alone), 0.0);
        QVERIFY(share_off(Minimiser(starting_costs(1), {16}, 2, size_t{3} * 160 * 32 * 80).solve(views, {}), whole, 0) <
                0.01);
    }

    void a_model_comes_from_the_truth_and_survives_its_file() {
        Frame frame = scene_pair();
        const Settings from_truth{{"model-from", "truth"}};
        QVERIFY_THROWS_EXCEPTION(InputError, run("luminance", frame, from_truth));
        add_truth(frame, DepthMap::from_stored(scene_truth(), make_encoding(DepthKind::Disparity)));
        const auto measured = run("luminance", frame, from_truth);
        const QTemporaryDir folder;
        const Path file = folder.filePath("model.txt").toStdString();
        const std::string text = measured->by_product();
        write_file(file, text);
        QCOMPARE(decode_model(read_file(file), file).disparities[12], 1.0 * box.area());
        QCOMPARE(cv::norm(run("luminance", frame, {}, file)->content.depth->stored, measured->content.depth->stored),
                 0.0);
        QVERIFY_THROWS_EXCEPTION(InputError, run("luminance", frame, {{"precision", "half"}}, file));
        for (const std::string& bad : {text.substr(0, text.size() / 2), std::string("depthlens-stereo-model 2")}) {
            write_file(file, bad);
            QVERIFY_THROWS_EXCEPTION(InputError, decode_model(read_file(file), file));
        }
    }

    void a_pixel_is_cheapest_at_its_disparity() {
        const auto result = run("measured", scene_pair());
        const auto points = result->charts_at({80, 50}).at(0).curves[0].points;
        QCOMPARE(std::min_element(points.begin(), points.end(), [](auto a, auto b) { return a.y < b.y; })->x, 12.0);
        QVERIFY(result->charts_at({-1, 0}).empty());
    }

    void swapped_and_unrectified_pairs_are_noticed() {
        Frame frame = scene_pair();
        frame.views[1].texture = scene_from(-1);
        QVERIFY(remarks_on(run("wta", frame), "swapped"));
        frame.views[1].texture = std::make_shared<Texture>(shifted(*scene_from(1), 0, 3));
        QVERIFY(remarks_on(run("wta", frame), "unrectified"));
    }

    void calibrated_views_give_depth_in_the_original_pixels() {
        const Camera first{
            .fx = 150, .fy = 152, .cx = 82, .cy = 48, .distortion = {-0.15, 0.02, 0, 0}, .in_metres = true};
        cv::Matx33d turn;
        cv::Rodrigues(cv::Vec3d(0.02, -0.03, 0.04), turn);
        for (const cv::Vec3d& place : {cv::Vec3d(0.2, 0.02, 0.03), cv::Vec3d(-0.2, 0, 0), cv::Vec3d(0, 0.2, 0)}) {
            Camera second = first;
            second.camera_from_world = rigid_motion(turn, -(turn * place));
            Frame frame = pair_of(plane_seen_by(first), plane_seen_by(second));
            frame.views[1].is_calibrated = true;
            const auto result = run("measured", frame, {{"precision", "half"}});
            QCOMPARE(result->content.depth->encoding.kind, DepthKind::Depth);
            const cv::Rect middle(25, 22, 110, 56);
            QVERIFY(share_off(result->content.depth->stored(middle), frame.first().depth->stored(middle), 0.04) < 0.03);
            QVERIFY(result->remarks.empty());
        }
    }

    void odd_inputs_and_extreme_options_leave_no_hole() {
        for (const Method* method : methods_of(MethodGroup::Stereo)) {
            std::vector<OptionValues> extremes{method->defaults};
            for (const OptionInfo& info : method->defaults.infos()) {
                if (!info.is_scalar()) continue;
                for (const double value : {info.min, info.max})
                    extremes.emplace_back(method->defaults).set(info.key, value);
            }
            for (const cv::Size size : {cv::Size(1, 1), cv::Size(1, 9), cv::Size(9, 1), cv::Size(37, 23)}) {
                Frame frame = pair_of({std::make_shared<Texture>(pattern(size, 1))},
                                      {std::make_shared<Texture>(size, cv::Vec3b(9, 9, 9))});
                add_truth(frame, DepthMap::from_stored(cv::Mat1f(size, NAN), make_encoding(DepthKind::Disparity)));
                for (const OptionValues& options : extremes) {
                    const DepthPtr depth = run(*method, frame, options)->content.depth;
                    QCOMPARE(cv::countNonZero(depth->valid), size.area());
                    QVERIFY(cv::checkRange(depth->stored, true, nullptr, 0, 1e4));
                }
            }
        }
    }

    void it_needs_a_second_view_and_stops_when_asked() {
        QVERIFY_THROWS_EXCEPTION(InputError, run("measured", {.views = {{scene_from(0)}}}));
        std::stop_source source;
        const Context context{source.get_token(), [&](double done) {
                                  if (done > 0.3) source.request_stop();
                              }};
        const Method& method = method_named("measured");
        QVERIFY_THROWS_EXCEPTION(Cancelled, run(method, scene_pair(), method.defaults, {}, context));
    }
};

QTEST_APPLESS_MAIN(StereoTest)
#include "stereo_test.moc"
