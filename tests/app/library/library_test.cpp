#include <depthlens/depthlens.h>
#include <QTest>

#include "tests/support/samples.h"

using namespace depthlens::test;
namespace api = depthlens::v1;

namespace {

api::Pair square_moved_by(int shift) {
    const cv::Mat1f levels = square_levels({shift, 0});
    const depthlens::Texture texture = square_texture();
    return api::Pair::from_memory(320, 240, {texture.datastart, texture.dataend}, {levels.begin(), levels.end()},
                                  api::Kind::Level);
}

}  // namespace

class LibraryTest : public QObject {
    Q_OBJECT

private slots:
    void a_moved_square_is_flagged_where_it_is_wrong_and_mended() {
        QCOMPARE(square_moved_by(0).find_bad_pixels().count, 0);
        const api::Pair pair = square_moved_by(4);
        QVERIFY(pair.width() == 320 && pair.height() == 240 && pair.kind() == api::Kind::Level);
        const cv::Mat1b wrong = square_levels({4, 0}) != square_levels();
        for (const char* detector : {"paper", "verified"}) {
            const api::BadPixels bad = pair.find_bad_pixels({{"detector", detector}});
            const int hits = cv::countNonZero(cv::Mat(bad.mask).reshape(1, 240) & wrong);
            QVERIFY2(hits > 0.8 * bad.count && hits > 0.4 * cv::countNonZero(wrong), detector);
            QCOMPARE(bad.bpr_all, bad.count / (320.0 * 240));
        }
        QCOMPARE_LT(pair.find_bad_pixels({{"window", "5"}}).count, 20);  // the gap is beyond its reach
        const cv::Mat1f mended = cv::Mat(pair.refined().depth(), true).reshape(1, 240);
        QCOMPARE_LT(cv::countNonZero(cv::abs(mended - cv::Mat1f(square_levels())) > 1), cv::countNonZero(wrong) / 2);
    }

    void files_give_their_kinds_unit() {
        const Scratch scratch;
        const auto pair = api::Pair::open(scratch.image("a.png", square_texture()),
                                          scratch.image("depth.png", cv::Mat1w(square_levels()) * 20));
        QVERIFY(pair.kind() == api::Kind::Depth && !pair.notes().empty());
        QCOMPARE(pair.depth()[0], 0.8F);
    }

    void every_failure_is_the_public_error() {
        const api::Pair pair = square_moved_by(4);
        QVERIFY_THROWS_EXCEPTION(api::Error, api::Pair::open("no.png", "such.png"));
        QVERIFY_THROWS_EXCEPTION(api::Error, api::Pair::open("", ""));
        QVERIFY_THROWS_EXCEPTION(api::Error, api::Pair::from_memory(2, 2, {1}, {1}, api::Kind::Depth));
        QVERIFY_THROWS_EXCEPTION(api::Error, pair.find_bad_pixels({{"widow", "5"}}));
        QVERIFY_THROWS_EXCEPTION(api::Error, pair.find_bad_pixels({{"detector", "other"}}));
        QVERIFY_THROWS_EXCEPTION(api::Error, pair.find_bad_pixels({{"window", "-1"}}));
        QVERIFY_THROWS_EXCEPTION(api::Error, pair.refined("dss"));
        QVERIFY_THROWS_EXCEPTION(api::Error, pair.refined("mlh"));
    }
};

QTEST_GUILESS_MAIN(LibraryTest)
#include "library_test.moc"
