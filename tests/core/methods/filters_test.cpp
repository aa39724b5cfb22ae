#include <QTest>

#include <opencv2/imgproc.hpp>
#include <opencv2/ximgproc/edge_filter.hpp>
#include <opencv2/ximgproc/weighted_median_filter.hpp>

#include "core/base/stage_cache.h"
#include "core/methods/baselines/baselines.h"
#include "core/methods/misalignment/edge_correction.h"
#include "core/pipeline/catalogue.h"
#include "core/pipeline/run_method.h"
#include "tests/support/samples.h"

using namespace depthlens;
using namespace depthlens::test;

namespace {

constexpr std::array filter_ids{"fill", "jbf", "tsf1", "tsf2", "tsf3", "median", "guided"};

MethodResultPtr run(const Method& method, const FramePtr& frame, const OptionValues& options,
                    const Context& context = {}) {
    StageCache cache;
    return run_method(method, {*frame, frame->first().depth, bpr_option_table().values(), cache}, options, context);
}

/// The defaults, and each option at both ends of its range.
std::vector<OptionValues> extremes_of(const Method& method) {
    std::vector<OptionValues> all{method.defaults};
    for (const OptionInfo& info : method.defaults.infos()) {
        if (!info.is_scalar()) continue;
        for (const double value : {info.min, info.max}) all.emplace_back(method.defaults).set(info.key, value);
    }
    return all;
}

}  // namespace

class FiltersTest : public QObject {
    Q_OBJECT

private slots:
    void a_missing_pixel_takes_the_mean_of_equation_14() {
        Texture texture(1, 3, cv::Vec3b(100, 100, 100));
        texture(0, 2)[1] = 112;
        const DepthMap depth = depth_of(cv::Mat1f({1, 3}, {10, 0, 20}), make_encoding(DepthKind::Disparity, 1, 8));
        const double weight = std::exp(-0.5);
        const DepthMap filled = fill_bilaterally(texture, depth, {}, {.colour_sigma = 12, .average = Average::Mean});
        QVERIFY(std::abs(filled.stored(0, 1) - (10 + 20 * weight) / (1 + weight)) < 1e-4);
    }

    void a_large_hole_is_filled_along_the_colours_and_never_between_surfaces() {
        const cv::Mat1f truth = 2e5 / cv::Mat1f(square_levels());
        cv::Mat1f stored = truth.clone();
        stored(cv::Rect(90, 90, 70, 60)) = 0;
        const DepthMap depth = depth_of(stored, make_encoding(DepthKind::Depth, 1000, 16));
        const DepthMap filled = fill_bilaterally(square_texture(), depth, {}, {});
        QVERIFY(cv::norm(filled.stored, truth, cv::NORM_INF) < 0.01);
        QCOMPARE(cv::norm(filled.stored, stored, cv::NORM_INF, depth.valid), 0.0);

        const DepthMap blind = fill_bilaterally(Texture(square_frame, cv::Vec3b()), depth, {}, {});
        QCOMPARE(cv::countNonZero((blind.stored > 1251) & (blind.stored < 4999)), 0);
    }

    void correction_moves_a_shifted_edge_back() {
        const cv::Mat1f truth(square_levels());
        const auto wrong = [&](const DepthMap& map) { return cv::countNonZero(cv::abs(map.stored - truth) > 1); };
        const DepthMap shifted = depth_of(square_levels({4, 0}));
        const Method& jbf = method_named("jbf");
        OptionValues options = jbf.defaults;
        options.set("rounds", 2);
        const MethodResultPtr result = run(jbf, frame_of(square_texture(), shifted), options);
        QVERIFY(wrong(*result->content.depth) < wrong(shifted) / 3);
        QCOMPARE(std::ssize(result->stages), 5);
    }

    void baselines_equal_opencv_on_8_bits() {
        const Texture texture = noise({40, 250}, CV_8UC3, 80, 140);
        const cv::Mat levels = noise(texture.size(), CV_8U, 0, 256, 2);
        cv::Mat expected;
        cv::theRNG() = cv::RNG();
        cv::ximgproc::weightedMedianFilter(texture, levels, expected, 7, 15);
        QVERIFY(same_pixels(cv::Mat1b(weighted_median_filter(texture, depth_of(levels)).stored), expected));
        cv::ximgproc::guidedFilter(texture, levels, expected, 7, 225);
        QVERIFY(same_pixels(cv::Mat1b(guided_filter(texture, depth_of(levels)).stored), expected));
    }

    void the_median_of_a_float_map_is_one_of_its_values() {
        const cv::Mat1f stored = noise({20, 20}, CV_32F, 1, 2);
        const DepthMap result = weighted_median_filter(noise(stored.size(), CV_8UC3, 80, 140),
                                                       depth_of(stored, make_encoding(DepthKind::Relative)));
        for (const float value : result.stored) QVERIFY(cv::countNonZero(cv::abs(stored - value) < 1e-6) > 0);
    }

    void odd_maps_and_extreme_options_give_valid_results() {
        std::vector<DepthMap> maps;
        for (const cv::Size size : {cv::Size(1, 1), cv::Size(1, 9), cv::Size(9, 1), cv::Size(13, 7)}) {
            maps.push_back(depth_of(noise(size, CV_8U, 0, 256)));
            maps.push_back(depth_of(cv::Mat1f(size, 0.F), make_encoding(DepthKind::Depth)));
            maps.push_back(depth_of(cv::Mat1f(size, -3.F), make_encoding(DepthKind::Relative)));
            maps.push_back(depth_of(noise(size, CV_32F, -1, 4), make_encoding(DepthKind::Depth)));
            maps.push_back(depth_of(noise(size, CV_16U, 0, 4) * 900, make_encoding(DepthKind::Disparity, 256, 16)));
        }
        for (const std::string_view id : filter_ids) {
            const Method& method = method_named(id);
            for (const DepthMap& map : maps) {
                const FramePtr frame = frame_of(noise(map.size(), CV_8UC3, 0, 256), map);
                for (const OptionValues& options : extremes_of(method)) {
                    const DepthMap after = *run(method, frame, options)->content.depth;
                    cv::Mat1b reached = map.valid.clone();
                    if (options.has("spread")) {
                        const int reach = options.text("spread") == "once" ? static_cast<int>(options.get("radius"))
                                                                           : map.size().width + map.size().height;
                        cv::dilate(map.valid, reached, cv::Mat1b::ones(2 * reach + 1, 2 * reach + 1));
                    }
                    QVERIFY2(same_pixels(after.valid, reached), id.data());
                    QVERIFY2(same_pixels(DepthMap::from_stored(after.stored, after.encoding).valid, after.valid),
                             id.data());
                }
            }
        }
    }

    void the_number_of_threads_does_not_matter_and_a_stop_is_heard() {
        const cv::Size size(150, 140);
        const FramePtr frame = frame_of(noise(size, CV_8UC3, 0, 24),
                                        depth_of(noise(size, CV_8U, 0, 9), make_encoding(DepthKind::Disparity, 1, 8)));
        std::stop_source source;
        source.request_stop();
        for (const std::string_view id : filter_ids) {
            const Method& method = method_named(id);
            const auto on_threads = [&](int count) {
                cv::setNumThreads(count);
                return run(method, frame, method.defaults)->content.depth->stored;
            };
            QVERIFY2(same_pixels(on_threads(1), on_threads(2)), id.data());
            QVERIFY_THROWS_EXCEPTION(Cancelled, run(method, frame, method.defaults, {source.get_token()}));
        }
    }
};

QTEST_APPLESS_MAIN(FiltersTest)
#include "filters_test.moc"
