#include "core/methods/truth/view_fidelity.h"

#include <opencv2/imgproc.hpp>

namespace depthlens {
namespace {

cv::Mat1f local_mean(const cv::Mat& values) {
    cv::Mat1f mean;
    cv::GaussianBlur(values, mean, {11, 11}, 1.5);
    return mean;
}

cv::Mat1f ssim_map(const cv::Mat1f& a, const cv::Mat1f& b) {
    constexpr float c1 = 2.55F * 2.55F, c2 = 7.65F * 7.65F;
    const cv::Mat1f mean_a = local_mean(a), mean_b = local_mean(b), squares = local_mean(a.mul(a) + b.mul(b));
    cv::Mat1f map = local_mean(a.mul(b));
    for (int y = 0; y < map.rows; ++y) {
        for (int x = 0; x < map.cols; ++x) {
            const float product = mean_a(y, x) * mean_b(y, x);
            const float energy = mean_a(y, x) * mean_a(y, x) + mean_b(y, x) * mean_b(y, x);
            map(y, x) =
                (2 * product + c1) * (2 * (map(y, x) - product) + c2) / ((energy + c1) * (squares(y, x) - energy + c2));
        }
    }
    return map;
}

}  // namespace

cv::Mat1b luma_of(const Texture& picture) {
    cv::Mat1b luma;
    cv::cvtColor(picture, luma, cv::COLOR_BGR2GRAY);
    return luma;
}

cv::Mat1f luma_error(const Texture& picture, const Texture& reference) {
    cv::Mat1b error;
    cv::absdiff(luma_of(picture), luma_of(reference), error);
    return error;
}

double psnr_of_error(const cv::Mat1f& error) {
    cv::Mat1b known;
    cv::compare(error, error, known, cv::CMP_EQ);
    const int count = cv::countNonZero(known);
    if (count == 0) return NAN;
    return -10 * std::log10(std::max(cv::norm(error, cv::NORM_L2SQR, known) / count / (255 * 255), 1e-10));
}

ViewFidelity view_fidelity(const Texture& picture, const Texture& reference, const cv::Mat1b& left_out) {
    cv::Mat1f ours, theirs;
    luma_of(picture).convertTo(ours, CV_32F);
    luma_of(reference).convertTo(theirs, CV_32F);
    cv::Mat1b counted(ours.size(), 255);
    if (!left_out.empty()) {
        counted.setTo(0, left_out);
        theirs.copyTo(ours, left_out);  // so that they do not reach into their neighbours' windows
    }
    ViewFidelity result{luma_error(picture, reference)};
    result.error.setTo(NAN, ~counted);
    result.psnr = psnr_of_error(result.error);
    result.ssim = std::isnan(result.psnr) ? NAN : cv::mean(ssim_map(ours, theirs), counted)[0];
    return result;
}

}  // namespace depthlens
