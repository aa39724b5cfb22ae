#include <opencv2/imgproc.hpp>

#include <QTest>

#include "core/base/stage_cache.h"
#include "core/methods/judging/steadiness.h"
#include "core/methods/misalignment/bpr_options.h"
#include "core/methods/noise/chi_square.h"
#include "core/methods/noise/denoising.h"
#include "core/methods/noise/noise_level.h"
#include "core/pipeline/catalogue.h"
#include "core/pipeline/run_method.h"
#include "tests/support/samples.h"

using namespace depthlens;
using namespace depthlens::test;

namespace {

const cv::Size size(160, 120);
constexpr double sigma = 3;
using Settings = std::vector<std::pair<std::string_view, double>>;

/// Frames in memory; a null one is damaged.
struct Sequence {
    std::vector<FramePtr> frames;
    StageCache cache;
    std::shared_ptr<const void> source = std::make_shared<int>();

    void add(const Texture& picture) {
        frames.push_back(std::make_shared<Frame>(Frame{.views = {{std::make_shared<Texture>(picture)}}}));
    }

    MethodResultPtr run(const char* id, int index, const Settings& settings = {}) {
        const Method& method = method_named(id);
        OptionValues options = method.defaults;
        for (const auto& [key, value] : settings) options.set(key, value);
        const auto neighbour = [&](int offset) -> std::optional<FrameDepth> {
            const int at = index + offset;
            if (at < 0 || at >= std::ssize(frames) || !frames[at]) return std::nullopt;
            return FrameDepth{frames[at], frames[at]->first().depth};
        };
        cache.next_frame();
        const OptionValues detection = bpr_option_table().values();
        return run_method(method,
                          {.frame = *frames[index],
                           .depth = frames[index]->first().depth,
                           .detection = detection,
                           .cache = cache,
                           .neighbour = neighbour,
                           .index = index,
                           .provenance = {source},
                           .frame_count = static_cast<int>(frames.size())},
                          options);
    }
};

double figure(const MethodResultPtr& result, std::string_view key) {
    const auto found =
        std::find_if(result->figures.begin(), result->figures.end(), [&](const Figure& f) { return f.key == key; });
    return found == result->figures.end() ? NAN : found->value;
}

cv::Mat gaussian(int type, uint64_t seed) {
    cv::Mat values(size, type);
    cv::RNG(seed * 0x9E3779B97F4A7C15ULL).fill(values, cv::RNG::NORMAL, cv::Scalar::all(0), cv::Scalar::all(sigma));
    return values;
}

Texture pattern(cv::Size area, double low, double high, uint64_t seed) {
    Texture smooth;
    cv::GaussianBlur(noise(area, CV_8UC3, low, high, seed), smooth, {}, 1.5);
    return smooth;
}

cv::Rect box_at(int index) {
    return {8 + 5 * index, 36, 48, 48};
}

Texture clean_frame(int index) {
    Texture picture = pattern(size, 0, 160, 1);
    pattern(box_at(0).size(), 60, 256, 2).copyTo(picture(box_at(index)));
    return picture;
}

Texture with_noise(const Texture& clean, int index) {
    Texture noisy;
    cv::add(clean, gaussian(CV_32FC3, index + 1), noisy, cv::noArray(), CV_8U);
    return noisy;
}

void add_moving_box(Sequence& sequence) {
    for (int i = 0; i < 16; ++i) sequence.add(with_noise(clean_frame(i), i));
}

/// 32 grey frames of one scene, whose levels are not whole numbers.
void add_still_scene(Sequence& sequence, const std::function<cv::Mat1f(int)>& noise_of) {
    for (int i = 0; i < 32; ++i) {
        Texture picture;
        cv::cvtColor(cv::Mat1b(noise(size, CV_32F, 60, 200) + noise_of(i)), picture, cv::COLOR_GRAY2BGR);
        sequence.add(picture);
    }
}

double rms(const Texture& a, const Texture& b, cv::Rect area) {
    return cv::norm(a(area), b(area)) / std::sqrt(3.0 * area.area());
}

}  // namespace

class NoiseTest : public QObject {
    Q_OBJECT

private slots:
    void the_noise_level_is_found_despite_motion() {
        QVERIFY(std::abs(noise_level(with_noise(clean_frame(0), 0), with_noise(clean_frame(1), 1)) - sigma) < 0.2);
    }

    void sbnr_filters_the_background_and_leaves_motion_alone() {
        Sequence sequence;
        add_moving_box(sequence);
        const MethodResultPtr result = sequence.run("sbnr", 10);
        const double k = std::tan(CV_PI / 10), noise_gain = std::sqrt(k / (1 + k));  // of the Butterworth filter
        QVERIFY(std::abs(rms(*result->content.picture, clean_frame(10), {0, 0, 160, 28}) / sigma - noise_gain) < 0.05);
        QCOMPARE(rms(*result->content.picture, *sequence.frames[10]->first().texture, box_at(10)), 0.0);
        QCOMPARE(cv::countNonZero(result->stages[0].content.map->values(box_at(10))), box_at(10).area());
    }

    void sbnr_has_the_thresholds_of_table_11() {
        const auto moves = [](int pixels, int change) {
            Sequence sequence;
            Texture picture(size, cv::Vec3b::all(100));
            sequence.add(picture.clone());
            for (int i = 0; i < pixels; ++i) picture(50 + i / 5, 50 + i % 5) += cv::Vec3b::all(change);
            sequence.add(picture);
            return figure(sequence.run("sbnr", 1, {{"sigma", 2.25}}), "moving") > 0;
        };
        QVERIFY(moves(1, 16) && !moves(1, 15));                   // M, the maximal cue
        QVERIFY(moves(21, 9) && !moves(20, 9) && !moves(21, 8));  // D, the distributed one, and B
    }

    void sbnr_repair_keeps_up_with_a_slow_fade() {
        Sequence sequence;
        for (int i = 0; i < 12; ++i) sequence.add(with_noise(Texture(size, cv::Vec3b::all(60 + 2 * i)), i));
        const auto lag = [&](int repair) {
            const Settings blind{{"repair", repair}, {"count", 961}, {"peak", 255}};
            return 82 - cv::mean(*sequence.run("sbnr", 11, blind)->content.picture)[0];
        };
        QVERIFY(std::abs(lag(0) - 1 / std::tan(CV_PI / 10)) < 0.2);  // the slope times the filter's delay
        QVERIFY(lag(1) < lag(0) / 3);
    }

    void mcnrr_averages_seven_frames_along_the_motion() {
        Sequence sequence;
        add_moving_box(sequence);
        const MethodResultPtr result = sequence.run("mcnrr", 8);
        for (const cv::Rect area : {cv::Rect(0, 0, 160, 32), cv::Rect(56, 48, 32, 24)})
            QVERIFY(rms(*result->content.picture, clean_frame(8), area) < 1.2 * sigma / std::sqrt(7.0));
        QCOMPARE(result->stages[0].content.map->values(60, 70), 5.F);
    }

    void mcnrr_refinement_restores_what_the_average_blurs() {
        Sequence sequence;
        const cv::Rect spot(41, 41, 4, 4);
        Texture clean(size, cv::Vec3b::all(100));
        for (int i = 0; i < 7; ++i) {
            clean(spot) = cv::Vec3b::all(i == 3 ? 130 : 100);
            sequence.add(with_noise(clean, i));
        }
        const auto brightness = [&](int repair) {
            return cv::mean(
                (*sequence.run("mcnrr", 3, {{"repair", repair}, {"tolerance", 20}})->content.picture)(spot))[0];
        };
        QVERIFY(brightness(0) < 108);
        QVERIFY(brightness(1) > 127);
    }

    void the_published_weight_gives_plain_noise_back() {
        // A sum of three absolute Gaussians has a mean of 2.3 of its sigmas, so the largest of nine passes a gate of 1.
        Sequence sequence;
        const Texture clean(size, cv::Vec3b::all(100));
        for (int i = 0; i < 7; ++i) sequence.add(with_noise(clean, i));
        const auto restored = [&](const Settings& settings) {
            return cv::mean(sequence.run("mcnrr", 3, settings)->stages.back().content.map->values)[0];
        };
        QVERIFY(restored({{"weight", 1}, {"area", 1}}) > 0.999);
        QVERIFY(restored({}) < 0.02);
    }

    void nothing_trails_and_the_order_does_not_matter() {
        for (const char* id : {"sbnr", "mcnrr"}) {
            Sequence played, sought;
            add_moving_box(played);
            add_moving_box(sought);
            for (int i = 0; i < 12; ++i) played.run(id, i);
            const Texture picture = *played.run(id, 12)->content.picture;
            QVERIFY(same_pixels(picture, *sought.run(id, 12)->content.picture));
            for (int behind = 1; behind <= 6; ++behind)
                QVERIFY(rms(picture, clean_frame(12), {box_at(12 - behind).tl(), cv::Size(5, 48)}) < 1.1 * sigma);
        }
    }

    void limits_are_those_of_the_thesis() {
        QVERIFY(std::abs(chi_square_limit(256) - 294.32) < 0.01);  // (47)
        QVERIFY(std::abs(chi_square_limit(253) - 291.10) < 0.01);  // (50)
        QVERIFY(std::abs(independence_ratio(cv::Mat1d(cv::Matx22d(30, 20, 20, 30))) * chi_square_limit(1) - 4) < 1e-9);
    }

    void white_gaussian_noise_passes_from_any_frame() {
        Sequence sequence;
        add_still_scene(sequence, [](int i) { return gaussian(CV_32F, i + 1); });
        sequence.frames[5] = nullptr;
        const MethodResultPtr result = sequence.run("noise", 0);
        QVERIFY(std::abs(figure(result, "sigma") - std::sqrt(sigma * sigma + 1.0 / 12)) < 0.02);
        QVERIFY(std::abs(figure(result, "correlation")) < 0.005);
        QVERIFY(figure(result, "chi2_independence") < 1);
        QVERIFY(figure(result, "chi2_gaussian") < 1);
        QVERIFY(figure(result, "chi2_laplace") > 20);
        QCOMPARE(figure(result, "analysed_frames"), 31.0);
        for (const int index : {1, 20, 31}) QVERIFY(sequence.run("noise", index)->content == result->content);
    }

    void a_reload_with_other_middle_frames_is_analysed_anew() {
        Sequence sequence;
        add_still_scene(sequence, [](int i) { return gaussian(CV_32F, i + 1); });
        const MethodResultPtr before = sequence.run("noise", 0);
        sequence.frames.clear();
        sequence.source = std::make_shared<int>();
        add_still_scene(sequence, [](int i) -> cv::Mat { return gaussian(CV_32F, i + 1) * (i % 31 == 0 ? 1 : 2); });
        const double expected = sigma * std::sqrt((2 + 30 * 4) / 32.0);
        QVERIFY(std::abs(figure(before, "sigma") - sigma) < 0.05);
        QVERIFY(std::abs(figure(sequence.run("noise", 0), "sigma") - expected) < 0.05);
    }

    void the_length_counts_from_the_first_frame_that_can_be_read() {
        Sequence sequence;
        add_still_scene(sequence, [](int i) { return gaussian(CV_32F, i + 1); });
        sequence.frames[0] = sequence.frames[1] = nullptr;
        QCOMPARE(figure(sequence.run("noise", 20, {{"length", 6}}), "analysed_frames"), 6.0);
    }

    void the_thesis_tests_independence_on_17_bins() {
        // Each pixel is v, v, -v, -v, so a table of k values is a diagonal, and chi-square is k - 1 times its count.
        Sequence sequence;
        const cv::Size area(21, 10);
        for (const int sign : {1, 1, -1, -1}) {
            Texture picture(area);
            for (int x = 0; x < area.width; ++x) picture.col(x) = cv::Vec3b::all(100 + sign * (x - 10));
            sequence.add(picture);
        }
        const double ratio = figure(sequence.run("noise", 0, {{"bins", 1}, {"still", 0}}), "chi2_independence");
        QVERIFY(std::abs(ratio - 16 * 170 / 294.32) < 0.01);
    }

    void correlated_and_uniform_noise_fail() {
        Sequence correlated, uniform;
        add_still_scene(correlated, [](int i) -> cv::Mat { return gaussian(CV_32F, i + 1) + gaussian(CV_32F, i + 2); });
        // It is 1/2, less what the two means of 16 frames each take away.
        QVERIFY(std::abs(figure(correlated.run("noise", 0), "correlation") - 0.5 * 14 / 15) < 0.01);
        QVERIFY(figure(correlated.run("noise", 0), "chi2_independence") > 10);
        add_still_scene(uniform, [](int i) { return noise(size, CV_32F, -5, 5, 1000003ULL * (i + 2)); });
        QVERIFY(figure(uniform.run("noise", 0), "chi2_gaussian") > 10);
    }

    void regions_and_motion_limit_the_analysis() {
        Sequence sequence;
        add_still_scene(sequence, [](int i) {
            cv::Mat1f values = gaussian(CV_32F, i + 1);
            values.colRange(120, 160) *= 4;
            return values;
        });
        QVERIFY(std::abs(figure(sequence.run("noise", 0), "sigma") - sigma) < 0.05);
        QVERIFY(std::abs(figure(sequence.run("noise", 0, {{"left", 125}}), "sigma") - 4 * sigma) < 0.2);
        QVERIFY(refusal_of([&] { sequence.run("noise", 0, {{"left", 160}}); }).contains("region"));
    }

    void the_joint_histogram_shows_a_brighter_camera() {
        const Texture wide = pattern({166, 120}, 0, 200, 1);
        Frame frame = pair_of({std::make_shared<Texture>(wide.colRange(0, 160).clone())},
                              {std::make_shared<Texture>(wide.colRange(6, 166) + cv::Scalar::all(10))});
        add_truth(frame, depth_of(cv::Mat1f(size, 6.F), make_encoding(DepthKind::Disparity)));
        Sequence sequence{{std::make_shared<Frame>(frame), std::make_shared<Frame>(frame)}};
        const MethodResultPtr result = sequence.run("noise", 0);
        QVERIFY(std::abs(figure(result, "view_bias") - 10) < 1e-9);
        const cv::Mat1f joint = result->stages.back().content.map->values;
        QVERIFY(joint(255 - 110, 100) > 2 && joint(255 - 100, 100) == 0);
    }

    void depth_correlation_is_pearsons_without_the_missing() {
        const auto map = [](std::initializer_list<float> values) {
            return depth_of(cv::Mat1f(values), make_encoding(DepthKind::Disparity, 1, 8));
        };
        const Steadiness found = steadiness(map({1, 2, 3, 0}), map({1, 3, 2, 99}));
        QCOMPARE(found.correlation, 0.5);
        QCOMPARE(found.mean_change, 2.0 / 3);
        QCOMPARE(steadiness(map({4, 4}), map({4, 4})).correlation, 1.0);
    }

    void tiny_sequences_and_extreme_options_give_results() {
        for (const cv::Size tiny : {cv::Size(1, 1), cv::Size(1, 9), cv::Size(13, 1), cv::Size(7, 5)}) {
            for (const int spread : {1, 30}) {
                Sequence sequence;
                for (int i = 0; i < 4; ++i) sequence.add(noise(tiny, CV_8UC3, 90, 90 + spread, i + 1));
                for (const char* id : {"sbnr", "mcnrr", "noise"}) {
                    for (const OptionInfo& info : method_named(id).defaults.infos()) {
                        if (!info.is_scalar()) continue;
                        if (info.key == "left" || info.key == "top") continue;
                        for (const double value : {info.min, info.max}) {
                            const MethodResultPtr result = sequence.run(id, 2, {{info.key, value}});
                            QCOMPARE(result->content.size(), tiny);
                            QVERIFY(std::isfinite(figure(result, "sigma")));
                            for (const Stage& stage : result->stages)
                                QVERIFY(cv::checkRange(stage.content.map->values));
                        }
                    }
                }
            }
        }
    }
};

QTEST_APPLESS_MAIN(NoiseTest)
#include "noise_test.moc"
