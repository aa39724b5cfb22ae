#include <fmt/format.h>
#include <QTest>

#include "core/io/sources/frame_cache.h"
#include "core/io/sources/pairing.h"
#include "core/io/text/csv.h"
#include "core/io/writers/sequence_writer.h"
#include "core/pipeline/open_input.h"
#include "tests/support/samples.h"

using namespace depthlens;
using namespace depthlens::test;

namespace {

const cv::Size small{8, 6};

cv::Mat colour(int red = 200) {
    return {small, CV_8UC3, cv::Scalar(10, 90, red)};
}

cv::Mat millimetres(int value = 1000) {
    return {small, CV_16U, cv::Scalar(value)};
}

/// The red of each frame's texture and the number in its depth; -1 for a frame that cannot be read.
std::vector<std::pair<int, int>> contents_of(const InputSpec& spec) {
    const FrameSourcePtr source = open_input(spec);
    std::vector<std::pair<int, int>> contents(source->frame_count(), {-1, -1});
    for (int i = 0; i < source->frame_count(); ++i) {
        refusal_of([&] {
            const View view = source->frame(i, {})->first();
            contents[i] = {view.texture ? (*view.texture)(0, 0)[2] : 0, static_cast<int>(view.depth->stored(0, 0))};
        });
    }
    return contents;
}

using Contents = std::vector<std::pair<int, int>>;

class CountingSource : public FrameSource {
public:
    mutable std::vector<int> reads;

    std::string name() const override { return {}; }
    int frame_count() const override { return 1000; }
    FramePtr frame(int index, const Context&) const override {
        reads.push_back(index);
        return frame_of(square_texture(), depth_of(square_levels()));
    }
};

}  // namespace

class SequenceTest : public QObject {
    Q_OBJECT

private slots:
    void a_right_view_does_not_take_the_place_of_the_colour() {
        const Scratch scratch;
        scratch.image("s/depth.png", square_levels());
        const Path colour = scratch.image("s/color.png", square_texture()),
                   right = scratch.image("s/right.png", square_texture());
        const InputSpec spec = discover({scratch / "s"});
        QVERIFY(spec.texture == colour && spec.other_texture == right);
    }

    void depth_keeps_its_own_size_camera_and_time() {
        const Scratch scratch;
        scratch.image("t/rgb/a.png", square_texture());
        scratch.image("t/depth/a.png", cv::Mat1w(square_frame / 2, 5000));
        scratch.file("t/rgb.txt", "1.25 rgb/a.png\n");
        scratch.file("t/depth.txt", "1.26 depth/a.png\n");
        const View view = open_input(discover({scratch / "t"}, {.intrinsics = cv::Vec4d(400, 400, 159.5, 119.5)}))
                              ->frame(0, {})
                              ->first();
        QVERIFY(view.time == 1.25 && view.recorded.time == 1.26);
        QVERIFY(view.depth->size() == square_frame && view.recorded.map->size() == square_frame / 2);
        QVERIFY(view.recorded.camera.fx == 200 && view.recorded.camera.cx == 79.5);
    }

    void frames_come_in_natural_order_from_a_folder_or_a_pattern() {
        const Scratch scratch;
        for (const int number : {100, 9, 10}) scratch.image(fmt::format("d/f{}.png", number), millimetres(number));
        for (const char* path : {"d", "d/f%d.png", "d/f%04d.png", "d/*.png"}) {
            QCOMPARE(contents_of({.depth = scratch / path}), (Contents{{0, 9}, {0, 10}, {0, 100}}));
        }
        QCOMPARE(contents_of({.depth = scratch / "d", .frames = {.step = 2}}), (Contents{{0, 9}, {0, 100}}));
        QVERIFY(refusal_of([&] { open_input({.depth = scratch / "d", .frames = {1, 3}}); }).contains("0 to 2"));
    }

    void a_lost_or_damaged_frame_is_named_and_the_rest_stay_paired() {
        const Scratch scratch;
        for (const int number : {1, 2, 3, 4, 6, 7}) {
            scratch.image(fmt::format("s/color/{:03}.png", number), colour(number));
            if (number != 3) scratch.image(fmt::format("s/depth/{:03}.png", number), millimetres(number));
        }
        scratch.file("s/depth/001.png", "damaged");
        const InputSpec spec = discover({scratch / "s"});
        QCOMPARE(contents_of(spec), (Contents{{-1, -1}, {2, 2}, {-1, -1}, {4, 4}, {6, 6}, {7, 7}}));
        const FrameSourcePtr source = open_input(spec);
        QVERIFY(refusal_of([&] { source->frame(2, {}); }).contains("003.png: its depth map is missing"));
        QCOMPARE(source->info(4).gap, "No file has the number 5");
    }

    void two_videos_pair_by_time_only_if_they_run_alike() {
        const auto video = [](const char* name, double interval, const std::vector<int>& frames) {
            std::vector<NumberedFile> entries;
            entries.reserve(frames.size());
            for (const int frame : frames) entries.push_back({name, {}, frame * interval});
            return entries;
        };
        const auto colour = video("colour.mp4", 1 / 30.0, {0, 1, 2, 3, 4});
        QCOMPARE(pair_up(video("depth.mkv", 1 / 30.0, {0, 1, 3, 4}), colour).partners, (std::vector{0, 1, 3, 4}));
        QCOMPARE(pair_up(video("depth.mkv", 1 / 15.0, {0, 1, 2}), colour).partners, (std::vector{0, 2, 4}));
        // Written at another program's default rate.
        QCOMPARE(pair_up(video("depth.mkv", 1 / 25.0, {0, 1, 2, 3, 4}), colour).partners, (std::vector{0, 1, 2, 3, 4}));
    }

    void time_stamps_pair_by_the_smallest_gap_and_each_only_once() {
        const auto at = [](const std::vector<double>& times) {
            std::vector<NumberedFile> files;
            for (const double time : times) files.push_back({{}, {}, time});
            return files;
        };
        QCOMPARE(pair_up(at({1.000, 1.012, 1.100, 1.200}), at({1.010, 1.125, 1.195})).partners,
                 (std::vector{unpaired, 0, unpaired, 2}));
    }

    void a_tum_folder_opens_with_its_unit_whatever_its_line_ends() {
        const Scratch scratch;
        scratch.image("t/rgb/a.png", colour(1));
        scratch.image("t/rgb/b.png", colour(2));
        scratch.image("t/depth/a.png", millimetres(10000));
        scratch.image("t/depth/b.png", millimetres(5000));
        scratch.file("t/rgb.txt", "\xEF\xBB\xBF# colour\r\n1.00 rgb/a.png\r\n\r\n1.03\trgb\\b.png \r\n");
        scratch.file("t/depth.txt", "1.035 depth/b.png\n0.995 depth/a.png");
        const InputSpec spec = discover({scratch / "t"});
        QCOMPARE(contents_of(spec), (Contents{{1, 10000}, {2, 5000}}));
        QCOMPARE(open_input(spec)->frame(0, {})->first().depth->value_at({0, 0}), 2.0);
        scratch.file("t/depth.txt", "1,035 depth/b.png\n");
        QVERIFY(refusal_of([&] { open_input(spec); }).contains("depth.txt: line 1"));
    }

    void mixed_folders_are_sorted_into_roles_and_views() {
        const Scratch scratch;
        for (const int camera : {0, 1}) {
            for (const int frame : {0, 1}) {
                scratch.image(fmt::format("m/color-cam{}-f00{}.png", camera, frame), colour(10 * camera + frame));
                scratch.image(fmt::format("m/depth-cam{}-f00{}.png", camera, frame),
                              millimetres(100 + 10 * camera + frame));
            }
        }
        scratch.file("m/intrinsics.txt", "500 0 3.5\n0 510 2.5\n0 0 1\n");
        const InputSpec spec = discover({scratch / "m"});
        QCOMPARE(contents_of(spec), (Contents{{0, 100}, {1, 101}}));
        const FramePtr frame = open_input(spec)->frame(1, {});
        QCOMPARE(frame->view(1).depth->stored(0, 0), 111.F);
        QCOMPARE(frame->first().camera.fy, 510.0);
        QVERIFY(refusal_of([&] { open_input({.depth = scratch / "m"}); }).contains("depth-cam1-f%d.png"));
    }

    void a_middlebury_folder_gives_estimate_truth_second_view_and_masks() {
        const Scratch scratch;
        for (const char* name : {"im0.png", "im1.png"}) scratch.image(std::string("p/") + name, colour());
        for (const char* name : {"disp0GT.pfm", "disp0SGM.pfm", "disp1GT.pfm"})
            scratch.image(std::string("p/") + name, cv::Mat1f(small, 3.F));
        scratch.image("p/mask0nocc.png", cv::Mat1b(small, 255));
        const InputSpec spec = discover({scratch / "p"});
        QVERIFY((spec.paths() == std::vector{scratch / "p/im0.png", scratch / "p/disp0SGM.pfm",
                                             scratch / "p/disp0GT.pfm", scratch / "p/im1.png"}));
        QCOMPARE(open_input(spec)->frame(0, {})->first().maps_of(MapRole::Mask).size(), 1U);

        scratch.image("p/disp0ELAS.pfm", cv::Mat1f(small, 3.F));
        QVERIFY_THROWS_EXCEPTION(OpenQuestion, discover({scratch / "p"}));
        QVERIFY(refusal_of([&] { discover({scratch / "p"}); }).contains("--depth"));
        QCOMPARE(discover({scratch / "p"}, {.depth = scratch / "p/disp0ELAS.pfm"}).truth, scratch / "p/disp0GT.pfm");
    }

    void pictures_named_for_their_subjects_pair_by_name() {
        const Scratch scratch;
        for (const auto& [name, value] : {std::pair("cat", 1), {"dog", 2}, {"kitchen", 3}}) {
            scratch.image(fmt::format("n/images/{}.png", name), colour(value));
            if (value > 1) scratch.image(fmt::format("n/depth/{}_depth.png", name), millimetres(value));
        }
        QCOMPARE(contents_of(discover({scratch / "n"})), (Contents{{2, 2}, {3, 3}}));
    }

    void a_camera_without_a_size_follows_the_picture_that_it_fits() {
        const Scratch scratch;
        scratch.image("s/color/0.png", cv::Mat(small * 2, CV_8UC3, cv::Scalar(1, 2, 90)));
        scratch.image("s/depth/0.png", millimetres());
        const Path of_depth =
            scratch.file("s/intrinsic/intrinsic_depth.txt", "10 0 3.5 0\n0 10 2.5 0\n0 0 1 0\n0 0 0 1\n");
        scratch.file("s/intrinsic/intrinsic_color.txt", "21 0 7.5 0\n0 21 5.5 0\n0 0 1 0\n0 0 0 1\n");
        InputSpec spec = discover({scratch / "s"});
        QCOMPARE(open_input(spec)->frame(0, {})->first().camera.fx, 21.0);
        spec.camera = of_depth;
        const Camera doubled = open_input(spec)->frame(0, {})->first().camera;
        QCOMPARE(std::pair(doubled.fx, doubled.cx), std::pair(20.0, 7.5));
    }

    void a_truth_tells_what_the_map_beside_it_holds() {
        const Scratch scratch;
        scratch.file("scene/scene.json", R"({"scale": 16, "max_disparity": 16})");
        const auto value_with = [](const Path& depth, const Path& truth) {
            const DepthPtr map = open_input({.depth = depth, .truth = truth})->frame(0, {})->first().depth;
            return std::pair(map->encoding.kind, map->value_at({0, 0}));
        };
        QCOMPARE(value_with(scratch.image("out/z.png", cv::Mat1b(small, 80)),
                            scratch.image("scene/truth.png", cv::Mat1b(small, 96))),
                 std::pair(DepthKind::Disparity, 5.0));
        QCOMPARE(
            value_with(scratch.image("out/z.pfm", cv::Mat1f(small, 2.F)), scratch.image("sensor/d.png", millimetres())),
            std::pair(DepthKind::Depth, 2.0));
    }

    void frames_left_out_of_one_file_are_blank_so_that_the_rest_keep_their_places() {
        const Scratch scratch;
        for (const int number : {0, 1, 2, 3})
            scratch.image(fmt::format("in/{}.png", number), millimetres(1000 + number));
        const FrameSourcePtr source = open_input({.depth = scratch / "in"});
        SequenceWriter writer(scratch / "o.mkv", *source, {});
        writer.write(2, {.depth = source->frame(2, {})->first().depth});
        writer.commit();
        QCOMPARE(contents_of({.depth = scratch / "o.mkv"}), (Contents{{0, 0}, {0, 0}, {0, 1002}, {0, 0}}));
    }

    void a_folders_name_does_not_turn_a_texture_into_depth() {
        const Scratch scratch;
        const Path texture = scratch.image("jpeg_depth/texture.jpg", colour()),
                   depth = scratch.image("jpeg_depth/depth.jpg", square_levels());
        for (const Path& dropped : {scratch / "jpeg_depth", texture, depth})
            QVERIFY((discover({dropped}).paths() == std::vector{texture, depth}));
    }

    void a_scene_may_lie_in_a_folder_that_is_named_like_a_camera() {
        const Scratch scratch;
        for (const std::string folder : {"test images", "left_arm", "IrTest"}) {
            const std::vector files{scratch.image(folder + "/colour.png", colour()),
                                    scratch.image(folder + "/mine.png", square_levels())};
            for (const std::vector<Path>& dropped : {files, {scratch / folder}}) {
                const InputSpec spec = discover(dropped);
                QVERIFY(spec.texture == files[0] && spec.depth == files[1]);
            }
        }
        // Without a picture that is named as the colour, the folder's name still counts.
        const Path view = scratch.image("infrared/mine.png", square_levels());
        QVERIFY(discover({scratch / "infrared"}).texture == view);
    }

    void a_photo_that_is_passed_over_for_its_folders_name_is_mentioned() {
        const Scratch scratch;
        scratch.image("depth_test/cat.png", noise(square_frame, CV_8UC3, 0, 256));
        scratch.image("depth_test/depth.png", square_levels());
        QVERIFY(std::ranges::any_of(discover({scratch / "depth_test"}).reasons, [](const std::string& reason) {
            return reason.starts_with("cat.png is not used") && reason.ends_with("--texture.");
        }));
    }

    void one_file_finds_its_partner_or_joins_what_is_open() {
        const Scratch scratch;
        for (const int number : {1, 2}) {
            scratch.image(fmt::format("s/frame-{}.color.png", number), colour(number));
            scratch.image(fmt::format("s/frame-{}.depth.png", number), millimetres(number));
        }
        const InputSpec open = discover({scratch / "s/frame-2.depth.png"});
        QCOMPARE(contents_of(open), (Contents{{2, 2}}));
        const Path mine = scratch.image("elsewhere/mine.png", millimetres(77));
        QCOMPARE(contents_of(joined(discover({mine}), open, mine)), (Contents{{2, 77}}));
    }

    void one_encoding_holds_for_a_sequence_even_if_it_starts_blank() {
        const Scratch scratch;
        scratch.image("d/0.png", millimetres(0));
        scratch.image("d/1.png", millimetres(65535));
        scratch.image("d/2.png", cv::Mat1b(small, 9));
        const FrameSourcePtr source = open_input({.depth = scratch / "d"});
        for (const int index : {0, 1}) QCOMPARE(cv::countNonZero(source->frame(index, {})->first().depth->valid), 0);
        QVERIFY(refusal_of([&] { source->frame(2, {}); }).contains("2.png: it is 8x6 with 8 bits"));
    }

    void the_cache_reads_ahead_and_forgets_within_its_budget() {
        const auto counting = std::make_shared<CountingSource>();
        const FrameCache cache(counting, 5 * 8 * square_frame.area());
        const std::weak_ptr<const Frame> first = cache.frame(999, {});
        cache.look_ahead(999, {});
        for (const int index : {999, 0, 1}) cache.frame(index, {});
        QCOMPARE(counting->reads, (std::vector{999, 0, 1}));
        for (const int index : {2, 3, 4}) cache.frame(index, {});
        QVERIFY(first.expired());
    }

    void a_written_sequence_reads_back_and_never_covers_its_input() {
        const Scratch scratch;
        for (const int number : {5, 6}) scratch.image(fmt::format("in/{}.png", number), millimetres(1000 + number));
        const FrameSourcePtr source = open_input({.depth = scratch / "in"});
        const auto write = [&](const Path& target) {
            SequenceWriter writer(target, *source, InputGuard(files_of(*source)));
            for (const int index : {0, 1}) writer.write(index, {.depth = source->frame(index, {})->first().depth});
            writer.commit();
        };
        for (const char* target : {"folder", "o_%03d.png", "o.mkv", "o_8x6_gray16le.yuv"}) {
            write(scratch / target);
            QCOMPARE(contents_of({.depth = scratch / target}), (Contents{{0, 1005}, {0, 1006}}));
        }
        QVERIFY(std::filesystem::exists(scratch / "o_006.png"));
        for (const char* target : {"in", "in/%d.png"})
            QVERIFY(refusal_of([&] { write(scratch / target); }).contains("one of the inputs"));
        QVERIFY(refusal_of([&] { write(scratch / "one.png"); }).contains("one_%04d.png"));
    }

    void names_stay_text_in_a_table() {
        QCOMPARE(csv_line({csv_text("=1+1"), csv_text("a,\"b\""), csv_text("-x"), csv_number(-0.5), csv_number(NAN)}),
                 "'=1+1,\"a,\"\"b\"\"\",'-x,-0.5,\n");
    }
};

QTEST_APPLESS_MAIN(SequenceTest)
#include "sequence_test.moc"
