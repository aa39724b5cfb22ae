#include <QComboBox>
#include <QPushButton>
#include <QTest>

#include "core/io/formats/file_names.h"
#include "tests/support/room.h"
#include "tests/support/ros_files.h"
#include "tests/support/sample_files.h"
#include "tests/support/window_driver.h"
#include "ui/widgets/banner.h"

using namespace depthlens;
using namespace depthlens::test;

class FieldInputTest : public QObject {
    Q_OBJECT

private slots:
    void a_close_reading_is_one_click_away_and_back() {
        WindowDriver user;
        cv::Mat1f flat(120, 160, 4);
        flat(board) = 1.5;
        user.drop({user.scratch.image("rgb.png", room_photo()),
                   user.scratch.file("out.npy", npy("<f4", "120, 160", bytes_of(flat)))});
        WindowDriver::settle();
        const auto kind = [&] { return user.document().snapshot()->frame->first().depth->encoding.kind; };
        auto& doubt = user.find<ui::Banner>("doubt");
        QVERIFY(doubt.message().contains("could be inverse depth, with near and far swapped"));
        for (const DepthKind next : {DepthKind::Relative, DepthKind::Depth}) {
            QVERIFY(kind() != next);
            doubt.findChild<QPushButton*>()->click();
            WindowDriver::settle();
            QCOMPARE(kind(), next);
        }
        user.open_shifted_square();
        QVERIFY(doubt.message().isEmpty());
    }

    void the_dialog_shows_the_guessed_stream_and_takes_another() {
        WindowDriver user;
        BagMessages messages = rig_messages(false, 1);
        messages.push_back({"/aligned_depth", "sensor_msgs/Image", 100,
                            image_message(false, 100, "colour_frame", "32FC1", cv::Mat1f(60, 80, 7))});
        user.drop({user.scratch.file("a.bag", ros1_bag(messages))});
        WindowDriver::settle();
        user.window().edit_input(user.document().spec());
        WindowDriver::settle();
        auto& streams = user.find<QComboBox>("depth-stream");
        QVERIFY(streams.isVisible() && !user.find<QComboBox>("truth-stream").isVisible());
        QCOMPARE(streams.currentText(), "Guess: /aligned_depth");
        streams.setCurrentIndex(streams.findData("/camera/depth/image_raw"));
        WindowDriver::settle();
        user.find<QPushButton>("open").click();
        WindowDriver::settle();
        QCOMPARE(user.document().snapshot()->frame->first().depth->value_at({24, 30}), 1.0);
    }

    void a_frame_without_depth_still_shows_its_colour() {
        WindowDriver user;
        const Path clip = sliding_square(user.scratch);
        std::filesystem::remove(files_in(clip / "depth")[2]);
        user.drop({clip});
        WindowDriver::settle();
        user.document().go_to(2);
        WindowDriver::settle();
        QVERIFY(user.document().layer(texture_layer)->content.picture);
        QVERIFY(user.document().layer(depth_layer)->failure.ends_with("its depth map is missing"));
    }
};

WINDOW_TEST_MAIN(FieldInputTest)
#include "field_input_test.moc"
