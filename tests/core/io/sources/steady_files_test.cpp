#include "core/io/sources/steady_files.h"

#include <QTest>

#include "core/base/file_stamp.h"
#include "core/pipeline/evaluation.h"
#include "core/pipeline/frame_scores.h"
#include "core/pipeline/open_input.h"
#include "tests/support/ros_files.h"
#include "tests/support/samples.h"

using namespace depthlens;
using namespace depthlens::test;

namespace {

/// Each frame has a file of its own, to which something happens in mid-read.
class DisturbedSource : public FrameSource {
public:
    DisturbedSource(const Scratch& scratch, std::function<void()> disturb)
        : scratch_(scratch), disturb_(std::move(disturb)) {}

    std::string name() const override { return "disturbed"; }
    int frame_count() const override { return 2; }
    FrameInfo info(int index) const override { return {.files = {scratch_ / std::to_string(index)}}; }
    FramePtr frame(int, const Context&) const override {
        disturb_();
        return frame_of(square_texture(), depth_of(square_levels()));
    }

private:
    const Scratch& scratch_;
    std::function<void()> disturb_;
};

}  // namespace

class SteadyFilesTest : public QObject {
    Q_OBJECT

private slots:
    void a_file_of_many_frames_must_stay_as_it_was_opened() {
        const auto raw = [](int frames) { return std::string(size_t{96} * frames, static_cast<char>(frames)); };
        const auto mcap = [](int frames) { return mcap_file(rig_messages(true, frames)); };
        const auto bag = [](int frames) { return ros1_bag(rig_messages(false, frames)); };
        const std::tuple<std::string, std::string, std::function<std::string(int)>> cases[] = {
            {"depth_8x6_gray16le.yuv", "depth_8x6_gray16le.yuv", raw},
            {"a.mcap", "a.mcap", mcap},
            {"a.bag", "a.bag", bag},
            {"bag", "bag/a.mcap", mcap}};
        for (const auto& [opened, name, content] : cases) {
            const Scratch scratch;
            const Path file = scratch.file(name, content(4));
            const FrameSourcePtr source = open_input(discover({scratch / opened}));
            source->frame(0, {});
            scratch.file(name, content(5));
            QVERIFY(refusal_of([&] { source->frame(2, {}); }).contains(QString::fromStdString(name) + ": it changed"));
            std::filesystem::remove(file);
            QVERIFY(refusal_of([&] { source->frame(2, {}); }).contains(QString::fromStdString(name) + ": it vanished"));
            scratch.file(name, content(6));
            QCOMPARE(open_input(discover({scratch / opened}))->frame_count(), 6);
        }
    }

    void a_frames_own_file_may_change_between_reads_but_not_during_one() {
        const Scratch scratch;
        std::function<void()> disturb = [] {};
        scratch.file("0", "old");
        const FrameSourcePtr source =
            with_steady_files({}, [&] { return std::make_shared<DisturbedSource>(scratch, [&] { disturb(); }); });
        scratch.file("0", "newer");
        QCOMPARE(refusal_of([&] { source->frame(0, {}); }), "");
        disturb = [&] { scratch.file("0", "the newest"); };
        QVERIFY(refusal_of([&] { source->frame(0, {}); }).contains("0: it changed while it was being read"));
        disturb = [&] {
            std::filesystem::remove(scratch / "0");
            throw InputError("it seems to be cut short");
        };
        QVERIFY(refusal_of([&] { source->frame(0, {}); }).contains("0: it vanished"));
    }

    void one_absent_picture_is_a_missing_frame_and_an_absent_folder_is_not() {
        const Scratch scratch;
        for (int i = 0; i < 4; ++i) scratch.image("depth/" + std::to_string(i) + ".png", square_levels());
        const FrameSourcePtr source = open_input({.depth = scratch / "depth"});
        std::filesystem::remove(scratch / "depth/1.png");
        const QString one = refusal_of([&] { source->frame(1, {}); });
        QVERIFY(one.contains("1.png") && !one.contains("vanished"));
        std::filesystem::rename(scratch / "depth", scratch / "elsewhere");
        QVERIFY_THROWS_EXCEPTION(InputChanged, source->frame(2, {}));
    }

    void a_camera_file_may_change_once_it_is_read() {
        const Scratch scratch;
        for (int i = 0; i < 2; ++i) scratch.image("depth/" + std::to_string(i) + ".png", square_levels());
        const Path camera = scratch.file("camera.json", R"({"fx": 400, "fy": 400, "cx": 159.5, "cy": 119.5})");
        const FrameSourcePtr source = open_input({.depth = scratch / "depth", .camera = camera});
        scratch.file("camera.json", "{}");
        QCOMPARE(source->frame(1, {})->first().camera.fx, 400);
    }

    void a_change_is_not_taken_for_a_damaged_neighbour() {
        const Scratch scratch;
        const Path file = scratch.file("a.mcap", mcap_file(rig_messages(true, 4)));
        EvaluationRequest request{.source = open_input(discover({file}))};
        request.frame = request.source->frame(0, {});
        scratch.file("a.mcap", "overwritten");
        StageCache cache;
        QVERIFY_THROWS_EXCEPTION(InputChanged, verdict_of(depth_layer, request, cache));
    }

    void a_change_ends_the_work_on_a_sequence() {
        const Scratch scratch;
        const Path file = scratch.file("a.mcap", mcap_file(rig_messages(true, 4)));
        int scored = 0;
        const QString refusal = refusal_of([&] {
            score_frames({.source = open_input(discover({file}))}, {0, 1, 2, 3}, {}, [&](int, const FrameScores&) {
                if (++scored == 2) scratch.file("a.mcap", "overwritten");
            });
        });
        QVERIFY(refusal.contains("a.mcap: it changed"));
        QCOMPARE(scored, 2);
    }
};

QTEST_GUILESS_MAIN(SteadyFilesTest)
#include "steady_files_test.moc"
