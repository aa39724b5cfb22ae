#include <QTest>

#include "core/io/sources/pair_list.h"
#include "core/pipeline/open_input.h"
#include "tests/support/device_files.h"
#include "tests/support/memory.h"
#include "tests/support/room.h"
#include "tests/support/ros_files.h"
#include "tests/support/sample_files.h"

using namespace depthlens;
using namespace depthlens::test;

namespace {

Path bag_in(const Scratch& scratch, const QString& format, const QString& compression, int frames) {
    if (format == "bag") return scratch.file("a.bag", ros1_bag(rig_messages(false, frames), compression.toStdString()));
    if (format == "db3") write_db3(scratch / "a.db3", rig_messages(true, frames));
    return format == "db3" ? scratch / "a.db3"
                           : scratch.file("a.mcap", mcap_file(rig_messages(true, frames), compression.toStdString(),
                                                              format == "mcap"));
}

/// The colour of frame k lies on that frame's depth, as the rig's geometry has it.
bool shows_the_rig(const Frame& frame, int k) {
    const View& view = frame.first();
    return std::abs(view.depth->value_at({24, 30}) - (1 + k / 1000.0)) < 1e-5 && view.depth->value_at({52, 30}) == 2 &&
           (*view.texture)(0, 0)[0] == 10 * k && view.camera.fx == 60 &&
           std::abs(view.time.value_or(0) - (100 + k / 10.0)) < 1e-6;
}

FramePtr only_message(const std::string& topic, const std::string& type, const std::string& data) {
    const Scratch scratch;
    return dropped(scratch.file("a.bag", ros1_bag({{topic, "sensor_msgs/" + type, 1, data}})));
}

}  // namespace

class BagsTest : public QObject {
    Q_OBJECT

private slots:
    void every_container_gives_registered_pairs_by_their_stamps_data() {
        QTest::addColumn<QString>("format");
        QTest::addColumn<QString>("compression");
        for (const char* compression : {"none", "bz2", "lz4"})
            QTest::addRow("bag %s", compression) << "bag" << compression;
        for (const char* compression : {"", "lz4", "zstd"})
            QTest::addRow("mcap %s", compression) << "mcap" << compression;
        QTest::newRow("mcap without an index") << "unindexed"
                                               << "zstd";
        QTest::newRow("db3") << "db3"
                             << "";
    }

    void every_container_gives_registered_pairs_by_their_stamps() {
        QFETCH(QString, format);
        QFETCH(QString, compression);
        const Scratch scratch;
        const FrameSourcePtr source = open_input(discover({bag_in(scratch, format, compression, 6)}));
        QCOMPARE(source->frame_count(), 6);
        QVERIFY(std::abs(source->frames_per_second() - 10) < 1e-3);
        for (const int k : {5, 0, 3}) QVERIFY(shows_the_rig(*source->frame(k, {}), k));
        QVERIFY(!has_note(*source->frame(0, {}), "cut off"));
    }

    void one_that_was_cut_off_opens_up_to_its_last_whole_frame_data() {
        every_container_gives_registered_pairs_by_their_stamps_data();
    }

    void one_that_was_cut_off_opens_up_to_its_last_whole_frame() {
        QFETCH(QString, format);
        QFETCH(QString, compression);
        const Scratch scratch;
        const Path path = bag_in(scratch, format, compression, 20);
        std::filesystem::resize_file(path, std::filesystem::file_size(path) * 3 / 5);
        const FrameSourcePtr source = open_input(discover({path}));
        QVERIFY2(source->frame_count() >= 8 && source->frame_count() <= 13,
                 qPrintable(QString::number(source->frame_count())));
        for (int k = 0; k < source->frame_count(); ++k) QVERIFY(shows_the_rig(*source->frame(k, {}), k));
        QVERIFY(has_note(*source->frame(0, {}), "cut off"));
    }

    void a_bag_too_large_to_inflate_is_paired_by_each_topics_usual_delay() {
        const Scratch scratch;
        BagMessages messages = rig_messages(false, 12);
        messages.push_back({"/scan", "sensor_msgs/PointCloud2", 102, std::string(size_t{32} << 20, '\0')});
        const FramePtr frame = open_input(discover({scratch.file("a.bag", ros1_bag(messages, "bz2"))}))->frame(11, {});
        QVERIFY(has_note(*frame, "usual delay") && shows_the_rig(*frame, 11));
    }

    void a_split_and_compressed_bag_is_one_recording() {
        const Scratch scratch;
        const BagMessages all = rig_messages(true, 4);
        BagMessages second(all.begin() + 6, all.end());
        for (BagMessage& message : second) message.data = compressed(message.data, "zstd");
        scratch.file("run/run_0.mcap.zstd", compressed(mcap_file({all.begin(), all.begin() + 6}), "zstd"));
        write_db3(scratch / "run/run_1.db3", second);
        scratch.file("run/metadata.yaml", "rosbag2_bagfile_information:\n  version: 5\n");
        for (const char* name : {"run", "run/metadata.yaml"}) {
            const FrameSourcePtr source = open_input(discover({scratch / name}));
            QCOMPARE(source->frame_count(), 4);
            QVERIFY(shows_the_rig(*source->frame(3, {}), 3));
        }
    }

    void a_batch_takes_each_bag_of_a_folder() {
        const Scratch scratch;
        for (const char* name : {"all/a.bag", "all/b.bag"}) scratch.file(name, ros1_bag(rig_messages(false, 1)));
        for (const char* name : {"all/run/run_0.mcap", "all/run/run_1.mcap", "all/run/metadata.yaml"})
            scratch.file(name, "");
        const std::vector<ListedPair> pairs = pairs_in_folder(scratch / "all", {});
        QVERIFY(pairs.size() == 3 && pairs[1].name == "b.bag" && pairs[2].name == "run");
        QVERIFY(shows_the_rig(*dropped(pairs[1].folder), 0));
    }

    void of_several_streams_the_guess_is_named_and_another_can_be_chosen() {
        const Scratch scratch;
        BagMessages messages = rig_messages(false, 1);
        messages.push_back({"/camera/aligned_depth_to_color/image_raw", "sensor_msgs/Image", 100,
                            image_message(false, 100, "colour_frame", "32FC1", cv::Mat1f(60, 80, 7))});
        InputSpec spec = discover({scratch.file("a.bag", ros1_bag(messages))});
        const FramePtr guessed = open_input(spec)->frame(0, {});
        QCOMPARE(guessed->first().depth->value_at({0, 0}), 7.0);
        QVERIFY(!guessed->first().is_registered() &&
                has_note(*guessed, "--depth-stream chooses another: /camera/depth/image_raw"));
        spec.streams["depth"] = "/camera/depth/image_raw";
        QVERIFY(shows_the_rig(*open_input(spec)->frame(0, {}), 0));
        spec.streams["depth"] = "/nothing";
        QVERIFY(refusal_of([&] { open_input(spec); }).contains("no stream '/nothing'; it has /camera/aligned"));
    }

    void drivers_names_give_the_right_pair_data() {
        QTest::addColumn<QStringList>("colours");
        QTest::addColumn<QStringList>("depths");
        // The right ones come first.
        QTest::newRow("Azure Kinect") << QStringList{"/rgb/image_raw", "/rgb_to_depth/image_raw"}
                                      << QStringList{"/depth_to_rgb/image_raw", "/depth/image_raw"};
        QTest::newRow("RealSense") << QStringList{"/camera/color/image_raw"}
                                   << QStringList{"/camera/depth/image_rect_raw",
                                                  "/camera/aligned_depth_to_infra1/image_raw"};
        QTest::newRow("Gazebo") << QStringList{"/depth_camera/image_raw"}
                                << QStringList{"/depth_camera/depth/image_raw"};
        QTest::newRow("ZED") << QStringList{"/zed/rgb/image_rect_color", "/zed/confidence/confidence_image",
                                            "/zed/depth/view"}
                             << QStringList{"/zed/depth/depth_registered", "/zed/confidence/confidence_map"};
    }

    void drivers_names_give_the_right_pair() {
        QFETCH(QStringList, colours);
        QFETCH(QStringList, depths);
        BagMessages messages;
        for (int k = 0; k < colours.size(); ++k)
            messages.push_back(
                {colours[k].toStdString(), "sensor_msgs/Image", 1, image_message(true, 1, "", "bgr8", rig_colour(k))});
        for (int k = 0; k < depths.size(); ++k)
            messages.push_back(
                {depths[k].toStdString(), "sensor_msgs/Image", 1, image_message(true, 1, "", "16UC1", rig_depth(k))});
        for (BagMessage& message : messages) message.data = compressed(message.data, "zstd");
        const Scratch scratch;
        const View view = dropped(scratch.file("a.mcap", mcap_file(messages)))->first();
        QVERIFY(view.texture && (*view.texture)(0, 0)[0] == 0 && view.depth->value_at({40, 30}) == 1 &&
                view.sensor_confidence.empty());
    }

    void a_baseline_in_both_tf_and_p_counts_once_and_a_bad_link_harms_no_other() {
        const Scratch scratch;
        MessageWriter links(false);
        links.number(2).header(100, "depth_frame").text("laser").reals({0, 0, 0, 0, 0, 0, 0});
        links.header(100, "depth_frame").text("colour_frame").reals({0.1, 0, 0, 0, 0, 0, 1});
        BagMessages messages = rig_messages(false, 1);
        messages[0].data = links.done();
        // P ends 25 bytes before the message does, and its fourth number is -f B.
        std::string& info = messages[2].data;
        info.replace(info.size() - 25 - 9 * sizeof(double), sizeof(double), bytes_of(cv::Mat1d(1, 1, -6.0)));
        messages.back().topic = "/camera/color/image_rect";
        const FramePtr frame = dropped(scratch.file("a.bag", ros1_bag(messages)));
        QVERIFY(shows_the_rig(*frame, 0) && frame->first().camera.baseline == 0.1);
    }

    void a_realsense_states_its_unit_and_its_cameras() {
        const Scratch scratch;
        BagMessages messages{{"/file_version", "std_msgs/UInt32", 0, little(3, 4)},
                             {"/device_0/sensor_0/option/Depth_Units/value", "std_msgs/Float32", 0,
                              bytes_of(cv::Mat1f(1, 1, 0.00025F))}};
        const auto add = [&](const std::string& stream, double x, double focal, const std::string& encoding,
                             const cv::Mat& picture) {
            messages.push_back({stream + "/tf/0", "geometry_msgs/Transform", 0,
                                MessageWriter(false).reals({x, 0, 0, 0, 0, 0, 1}).done()});
            messages.push_back({stream + "/info/camera_info", "sensor_msgs/CameraInfo", 0,
                                camera_info_message(false, "", picture.size(), focal)});
            messages.push_back(
                {stream + "/image/data", "sensor_msgs/Image", 1, image_message(false, 100, "0", encoding, picture)});
        };
        add("/device_0/sensor_0/Depth_0", 0, 25, "mono16", rig_depth(0) * 4);
        add("/device_0/sensor_1/Color_0", -0.1, 60, "bgr8", rig_colour(0));
        QVERIFY(shows_the_rig(*dropped(scratch.file("a.bag", ros1_bag(messages))), 0));
    }

    void compressed_depth_is_decoded() {
        // Metres are 10 / (number - 2).
        const std::string header = little(0, 4) + bytes_of(cv::Mat1f({1, 2}, {10, 2}));
        const auto depth = [](const std::string& format, const std::string& data) {
            return only_message("/d/compressedDepth", "CompressedImage", compressed_message(false, format, data))
                ->first()
                .depth;
        };
        const DepthPtr metres =
            depth("32FC1; compressedDepth png", header + encoded(".png", cv::Mat1w({1, 3}, {0, 7, 4})));
        QVERIFY(!metres->valid(0) && metres->value_at({1, 0}) == 2 && metres->value_at({2, 0}) == 5);
        // One zero, then three numbers: +5 is 10, in the nibbles A and 1; +1 is 2; -1 is 1.
        const DepthPtr rvl =
            depth("16UC1; compressedDepth rvl", header + little(4, 4) + little(1, 4) + little(0x13A12100, 4));
        QVERIFY(same_pixels(rvl->stored, cv::Mat1f({1, 4}, {0, 5, 6, 5})));
    }

    void colour_comes_in_its_own_order() {
        const cv::Mat3b bytes(4, 4, {1, 2, 3});
        const auto first = [](const FramePtr& frame) { return (*frame->first().texture)(0, 0); };
        QCOMPARE(first(only_message("/rgb", "Image", image_message(false, 1, "", "rgb8", bytes))), cv::Vec3b(3, 2, 1));
        QCOMPARE(first(only_message("/rgb", "CompressedImage",
                                    compressed_message(false, "rgb8; png compressed bgr8", encoded(".png", bytes)))),
                 cv::Vec3b(1, 2, 3));
        const cv::Mat1b mosaic = cv::repeat(cv::Mat1b({2, 2}, {200, 100, 100, 0}), 3, 3);
        QCOMPARE(first(only_message("/rgb", "Image", image_message(false, 1, "", "bayer_rggb8", mosaic))),
                 cv::Vec3b(0, 100, 200));
    }

    void what_claims_or_inflates_too_much_is_refused_in_little_memory() {
        const Scratch scratch;
        const std::string sound = ros1_bag(
            {{"/depth", "sensor_msgs/Image", 1, image_message(false, 1, "", "16UC1", cv::Mat1w(1000, 1000, 7))}},
            "bz2");
        const auto claiming = [&](size_t size) {
            return std::string(sound).replace(sound.find("size=") + 5, 4, little(size, 4));
        };
        const std::string giant = MessageWriter(false)
                                      .header(1, "")
                                      .number(16000)
                                      .number(16000)
                                      .text("32FC1")
                                      .number(0, 1)
                                      .number(64000)
                                      .bytes("1234")
                                      .done();
        const std::pair<std::string, const char*> files[] = {
            {claiming(3'000'000'000), "the limit is 256 MB"},
            {claiming(1000), "inflates past"},
            {ros1_bag({{"/depth", "sensor_msgs/Image", 1, giant}}), "truncated"}};
        const Path bomb = scratch.file("b/a.mcap.zstd", compressed(std::string(size_t{80} << 20, '\0'), "zstd"));
        const MemoryCap cap(status_mib("VmData") + 50);
        for (const auto& file : files) {
            const QString refusal = refusal_of([&] { dropped(scratch.file("a.bag", file.first)); });
            QVERIFY2(refusal.contains("a.bag: ") && refusal.contains(file.second), qPrintable(refusal));
        }
        QVERIFY(refusal_of([&] { dropped(bomb); }).contains("1000 times its size"));
    }
};

QTEST_APPLESS_MAIN(BagsTest)
#include "bags_test.moc"
