#include <opencv2/imgproc.hpp>

#include <QTest>

#include <numeric>

#include "core/base/otsu.h"
#include "core/methods/two_stage/mrf.h"
#include "core/methods/two_stage/two_stage_filter.h"
#include "tests/support/samples.h"

using namespace depthlens;
using namespace depthlens::test;

namespace {

/// Section 2.2 word for word: each window hands its two values to the pixels in it.
cv::Mat1f plain_segmentation(const cv::Mat1f& levels, const cv::Mat1b& valid, const cv::Mat1b& reliable,
                             Segmentation kind, int radius) {
    cv::Mat1f sums = cv::Mat1f::zeros(levels.size()), counts = sums.clone();
    std::vector<cv::Point> centres;
    cv::findNonZero(valid > reliable, centres);
    for (const cv::Point centre : centres) {
        const cv::Rect window = cv::Rect(centre.x - radius, centre.y - radius, 2 * radius + 1, 2 * radius + 1) &
                                cv::Rect({}, levels.size());
        std::vector<cv::Point> pixels;
        cv::findNonZero(valid(window), pixels);
        std::vector<int> histogram(256);
        for (cv::Point& pixel : pixels) ++histogram[cvRound(levels(pixel += window.tl()))];
        const double threshold = kind == Segmentation::OtsuMedian ? otsu_split(histogram)
                                                                  : cv::mean(levels(window), valid(window))[0] + 1e-9;
        std::array<std::vector<float>, 2> classes;
        for (const cv::Point pixel : pixels) classes[levels(pixel) > threshold].push_back(levels(pixel));
        for (auto& members : classes) std::ranges::sort(members);
        for (const cv::Point pixel : pixels) {
            const auto& own = classes[levels(pixel) > threshold];
            sums(pixel) += kind == Segmentation::MeanMean
                               ? std::reduce(own.begin(), own.end()) / static_cast<float>(own.size())
                               : own[(own.size() - 1) / 2];
            ++counts(pixel);
        }
    }
    cv::Mat1f result = levels.clone();
    for (const cv::Point centre : centres) result(centre) = sums(centre) / counts(centre);
    return result;
}

/// The weighted Laplacian of the links along one axis, as a dense matrix.
cv::Mat1d laplacian(const Mrf& field, cv::Point axis) {
    const cv::Rect frame({}, field.levels.size());
    cv::Mat1d matrix = cv::Mat1d::zeros(frame.area(), frame.area());
    for (int i = 0; i < frame.area(); ++i) {
        const cv::Point p(i % frame.width, i / frame.width), q = p + axis;
        if (!frame.contains(q) || !field.valid(p) || !field.valid(q)) continue;
        const int j = q.y * frame.width + q.x;
        const double weight = std::exp(-std::pow(field.levels(p) - field.levels(q), 2) / (2 * field.variance));
        matrix(i, i) += weight;
        matrix(j, j) += weight;
        matrix(i, j) = matrix(j, i) = -weight;
    }
    return matrix;
}

cv::Mat1d as_column(const cv::Mat& picture) {
    return cv::Mat1d(picture.clone().reshape(1, static_cast<int>(picture.total())));
}

cv::Mat1d solved(const cv::Mat& matrix, const cv::Mat& right_side) {
    cv::Mat1d solution;
    cv::solve(matrix, right_side, solution, cv::DECOMP_CHOLESKY);
    return solution;
}

cv::Mat1b random_mask(cv::Size size, int percent, uint64_t seed) {
    return noise(size, CV_8U, 0, 100, seed) < percent;
}

}  // namespace

class TwoStageTest : public QObject {
    Q_OBJECT

private slots:
    void a_passing_cross_makes_its_five_pixels_reliable() {
        cv::Mat1f levels(7, 7, 10.F);
        levels(3, 3) = 12;
        const cv::Mat1b valid(7, 7, 255);
        QVERIFY(same_pixels(reliable_pixels(levels, valid, 1), levels == 10));
        QCOMPARE(cv::countNonZero(reliable_pixels(levels, valid, 2)), 49);
    }

    void sliding_histograms_agree_with_the_plain_filter() {
        const cv::Size size(45, 39);
        const cv::Mat1f levels(noise(size, CV_8U, 0, 256));
        const cv::Mat1b valid = random_mask(size, 90, 2), reliable = random_mask(size, 75, 3) & valid;
        for (const auto kind : {Segmentation::MeanMean, Segmentation::MeanMedian, Segmentation::OtsuMedian}) {
            for (const int radius : {1, 4}) {
                QVERIFY(cv::norm(filter_by_segmentation(levels, valid, reliable, kind, radius),
                                 plain_segmentation(levels, valid, reliable, kind, radius), cv::NORM_INF) < 1e-3);
            }
        }
    }

    void both_solvers_agree_with_dense_algebra() {
        for (const cv::Size size : {cv::Size(131, 3), cv::Size(18, 19)}) {
            const cv::Mat1b valid = random_mask(size, 90, 2);
            const Mrf field{noise(size, CV_32F, 50, 62), valid, random_mask(size, 50, 3) & valid, 8, 0.5F, 1e-4F};
            cv::Mat1d mass = cv::max(as_column(field.reliable / 255), field.pull);
            cv::Mat1d sum = mass.mul(as_column(field.levels));
            const cv::Mat1d rows = laplacian(field, {1, 0}), columns = laplacian(field, {0, 1});
            const cv::Mat1d exact = solved(cv::Mat::diag(mass) + field.alpha * (rows + columns), sum);
            QVERIFY(cv::norm(as_column(solve_sparse(field)), exact, cv::NORM_INF) < 1e-3);

            for (const double share : {0.8, 0.2}) {
                for (const cv::Mat1d& links : {rows, columns}) {
                    const cv::Mat matrix = cv::Mat1d::eye(links.size()) + share * field.alpha * links;
                    sum = solved(matrix, sum);
                    mass = solved(matrix, mass);
                }
            }
            QVERIFY(cv::norm(as_column(solve_by_smoothing(field, 2)), cv::Mat(sum / mass), cv::NORM_INF) < 1e-3);
        }
    }

    void a_blurred_step_is_sharpened_in_every_encoding() {
        const cv::Mat1f truth(square_levels());
        cv::Mat1f blurred;
        cv::GaussianBlur(truth, blurred, {}, 1.2);
        for (const DepthMap& depth :
             {depth_of(blurred), depth_of(blurred * 257, make_encoding(DepthKind::Level, 257, 16)),
              depth_of(blurred / 1000, make_encoding(DepthKind::Relative)),
              depth_of(2e5 / blurred, make_encoding(DepthKind::Depth, 1000, 16))}) {
            cv::Mat1f after = two_stage_filter(depth, Segmentation::OtsuMedian).depth.inverse_depth();
            after *= truth(0, 0) / depth.inverse_depth()(0, 0);
            QVERIFY(cv::norm(after, truth, cv::NORM_L1) < 0.2 * cv::norm(blurred, truth, cv::NORM_L1));
        }
    }
};

QTEST_APPLESS_MAIN(TwoStageTest)
#include "two_stage_test.moc"
