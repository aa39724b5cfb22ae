#include <fmt/format.h>
#include <QTest>
#include <opencv2/imgproc.hpp>

#include "core/io/writers/depth_file.h"
#include "core/pipeline/assessment.h"
#include "core/pipeline/catalogue.h"
#include "core/pipeline/run_method.h"
#include "core/scenes/demos.h"
#include "tests/support/samples.h"

using namespace depthlens;
using namespace depthlens::test;

namespace {

/// Blocks and grain, with holes where the kind has them; three views.
FramePtr random_frame(cv::Size size, DepthKind kind, uint64_t seed) {
    const auto blocks = [&](int type, double low, double high, uint64_t salt) {
        cv::Mat picture;
        cv::resize(noise({4, 3}, type, low, high, seed), picture, size, 0, 0, cv::INTER_NEAREST);
        return cv::Mat(picture + noise(size, type, 0, high / 30, seed + salt));
    };
    cv::Mat1f stored = blocks(CV_32F, 1, kind == DepthKind::Level ? 240 : 8, 1);
    if (kind != DepthKind::Level && size.area() > 4) stored.setTo(NAN, noise(size, CV_8U, 0, 20, seed + 9) == 0);
    Frame frame = *frame_of(blocks(CV_8UC3, 0, 240, 2),
                            depth_of(stored, make_encoding(kind, 1, kind == DepthKind::Level ? 8 : 0)));
    frame.views.push_back(
        {std::make_shared<Texture>(blocks(CV_8UC3, 0, 240, 3)), frame.first().depth, frame.first().camera, 1});
    return std::make_shared<Frame>(frame);
}

FramePtr demo_frame(int index = 0) {
    return open_demo("stereo", {323, 241})->frame(index, {});
}

/// The defaults, and then each option at its least and its most, or at each of its choices.
std::vector<OptionValues> extremes_of(const OptionValues& defaults) {
    std::vector<OptionValues> all{defaults};
    for (const OptionInfo& info : defaults.infos()) {
        if (!info.is_scalar()) continue;
        std::vector<double> values{info.min, info.max};
        for (int choice = 1; choice + 1 < std::ssize(info.choices); ++choice) values.push_back(choice);
        for (const double value : values) {
            if (value != info.default_value) all.emplace_back(defaults).drag(info.key, value);
        }
    }
    return all;
}

QByteArray described(const OptionValues& values, cv::Size size) {
    std::string text = fmt::format("{}x{}", size.width, size.height);
    for (const OptionInfo& info : values.infos()) {
        if (!info.is_scalar()) continue;
        if (values.get(info.key) != info.default_value)
            text += fmt::format(" --{} {}", info.key, values.text(info.key));
    }
    return text.c_str();
}

MethodResultPtr run(const Method& method, const FramePtr& frame, const OptionValues& options, StageCache& cache) {
    const auto neighbour = [&](int offset) {
        return std::abs(offset) == 1 ? std::optional(FrameDepth{frame, frame->first().depth}) : std::nullopt;
    };
    const OptionValues detection = bpr_option_table().values();
    MethodInput input{*frame, frame->first().depth, detection, cache, neighbour};
    input.index = 1;
    input.frame_count = 3;
    return run_method(method, input, options);
}

MethodResultPtr run_afresh(const Method& method, const FramePtr& frame, const OptionValues& options) {
    StageCache cache;
    return run(method, frame, options, cache);
}

bool is_finite(const MethodResult& result) {
    return cv::checkRange(numbers_of(result.content)) && std::ranges::all_of(result.stages, [](const Stage& stage) {
               return cv::checkRange(numbers_of(stage.get()));
           });
}

bool same_results(const MethodResult& a, const MethodResult& b) {
    const auto same_figure = [](const Figure& x, const Figure& y) {
        return x.value == y.value || (std::isnan(x.value) && std::isnan(y.value));
    };
    return same_pixels(numbers_of(a.content), numbers_of(b.content)) &&
           std::ranges::equal(a.figures, b.figures, same_figure);
}

void add_a_row_for_each_method() {
    QTest::addColumn<QString>("id");
    for (const Method& method : methods()) {
        const std::string id(method.id);
        if (method.group != MethodGroup::Bitstream && method.group != MethodGroup::Detect)
            QTest::newRow(id.c_str()) << QString::fromStdString(id);
    }
}

}  // namespace

class PropertiesTest : public QObject {
    Q_OBJECT

private slots:
    void raising_ts_never_adds_a_first_step_match() {
        for (const int index : {0, 20, 40}) {
            const FramePtr frame = demo_frame(index);
            std::vector<Match> before;
            for (const double ts : {0.0, 0.05, 0.125, 0.3, 0.6, 1.0}) {
                const Misalignment found =
                    find_misalignment(*frame->first().texture, *frame->first().depth, {.threshold = ts});
                const auto is_old = [&](const Match& match) {
                    return std::ranges::any_of(before, [&](const Match& old) {
                        return old.source == match.source && old.target == match.target;
                    });
                };
                QVERIFY(ts == 0 ? found.coarse.matches.size() > 10 : std::ranges::all_of(found.coarse.matches, is_old));
                before = found.coarse.matches;
            }
            QVERIFY(before.empty());
        }
    }

    void rates_are_shares_and_ignore_the_unit() {
        int bad_pixels = 0;
        for (const cv::Size size : {cv::Size(1, 1), cv::Size(1, 37), cv::Size(41, 1), cv::Size(83, 67)}) {
            const FramePtr metres = random_frame(size, DepthKind::Depth, 5);
            const FramePtr finer = frame_of(*metres->first().texture, depth_of(metres->first().depth->stored * 1024,
                                                                               make_encoding(DepthKind::Depth, 1, 0)));
            for (const OptionValues& detection : extremes_of(bpr_option_table().values())) {
                StageCache cache;
                Recipe recipe;
                recipe.detection() = detection;
                const auto rate = [&](const FramePtr& frame) {
                    return assess(*frame, frame->first().depth, recipe, cache)->rate();
                };
                const BadPointRate one = rate(metres);
                QVERIFY2(one.all >= 0 && one.all <= 1 && !(one.boundary < 0 || one.boundary > 1),
                         described(detection, size));
                QVERIFY2(rate(finer).bad_pixels == one.bad_pixels, described(detection, size));
                bad_pixels += one.bad_pixels;
            }
        }
        QVERIFY(bad_pixels > 0);
    }

    void the_detectors_cache_never_hides_a_changed_option() {
        const FramePtr frame = demo_frame();
        std::vector<Recipe> recipes;
        for (const Method* detector : detectors()) {
            for (const OptionValues& values : extremes_of(detector->defaults)) {
                recipes.emplace_back().detector = detector;
                recipes.back().detector_options() = values;
            }
        }
        for (const Recipe& recipe : recipes) {
            StageCache used, fresh;
            assess(*frame, frame->first().depth, {}, used);
            const AssessmentPtr cached = assess(*frame, frame->first().depth, recipe, used),
                                expected = assess(*frame, frame->first().depth, recipe, fresh);
            QVERIFY2(
                same_pixels(cached->bad(), expected->bad()) && cached->rate().boundary == expected->rate().boundary,
                described(recipe.detector_options(), frame->size()));
        }
    }

    void written_depth_reads_back_the_same() {
        const Scratch scratch;
        cv::RNG random(3);
        for (int round = 0; round < 24; ++round) {
            const int bits = std::array{8, 16, 0}[round % 3], width = random.uniform(1, 40),
                      height = random.uniform(1, 40);
            const DepthKind kind = round % 2 == 0 ? DepthKind::Depth : DepthKind::Disparity;
            const cv::Mat stored =
                noise({width, height}, bits == 0 ? CV_32F : CV_16U, 0, bits == 8 ? 256 : 65536, round + 1);
            const DepthMap depth = depth_of(stored, make_encoding(kind, 1, bits));
            for (const std::string ending : {".pfm", ".tif", ".png", ".pgm"}) {
                if (bits == 0 && ending != ".pfm" && ending != ".tif") continue;
                write_depth(scratch / ("map" + ending), depth);
                const FramePtr read =
                    open_files({.depth = scratch / ("map" + ending), .overrides = {.kind = kind, .scale = 1}})
                        ->frame(0, {});
                QVERIFY2(same_pixels(numbers_of({.depth = read->first().depth}),
                                     numbers_of({.depth = std::make_shared<DepthMap>(depth)})),
                         ending.c_str());
            }
        }
    }

    void every_option_at_its_ends_gives_numbers_or_a_refusal_data() { add_a_row_for_each_method(); }

    void every_option_at_its_ends_gives_numbers_or_a_refusal() {
        QFETCH(QString, id);
        const Method& method = method_named(id.toStdString());
        int seed = 0, results = 0;
        for (const OptionValues& options : extremes_of(method.defaults)) {
            for (const cv::Size size :
                 {cv::Size(1, 1), cv::Size(1, 23), cv::Size(29, 1), cv::Size(2, 3), cv::Size(35, 19)}) {
                ++seed;
                const FramePtr frame = random_frame(size, static_cast<DepthKind>(seed % 4), seed);
                try {
                    QVERIFY2(is_finite(*run_afresh(method, frame, options)), described(options, size));
                    ++results;
                } catch (const InputError&) {
                    continue;
                } catch (const std::exception& fault) {
                    QFAIL(described(options, size) + ": " + fault.what());
                }
            }
        }
        QVERIFY(2 * results > seed);
    }

    void neither_threads_nor_the_cache_change_a_result_data() { add_a_row_for_each_method(); }

    void neither_threads_nor_the_cache_change_a_result() {
        QFETCH(QString, id);
        const Method& method = method_named(id.toStdString());
        const FramePtr large = demo_frame(), small = random_frame({35, 19}, DepthKind::Disparity, 1);
        cv::setNumThreads(1);
        const MethodResultPtr alone = run_afresh(method, large, method.defaults);
        cv::setNumThreads(5);
        QVERIFY(same_results(*alone, *run_afresh(method, large, method.defaults)));

        StageCache used;
        for (const OptionValues& options : extremes_of(method.defaults)) {
            refusal_of([&] {
                run(method, small, method.defaults, used);
                QVERIFY2(same_results(*run(method, small, options, used), *run_afresh(method, small, options)),
                         described(options, small->size()));
            });
        }
    }
};

QTEST_APPLESS_MAIN(PropertiesTest)
#include "properties_test.moc"
