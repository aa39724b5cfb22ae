#include "core/methods/misalignment/joint_bilateral.h"

#include <opencv2/imgproc.hpp>

#include <algorithm>
#include <array>
#include <cmath>
#include <numeric>
#include <optional>
#include <span>
#include <vector>

#include "core/base/parallel.h"
#include "core/base/value_range.h"

namespace depthlens {
namespace {

/// A pixel waits until K_p reaches this share of the whole spatial kernel. So each surface first spreads through its
/// own colour, and only what is then left takes the depth of another colour.
constexpr std::array least_supports{0.1, 0.01, 0.0};

constexpr double surface_thickness = 0.03;  // either way, as a share of the map's range

struct Sample {
    float inverse_depth;
    float weight;
};

double weight_of(std::span<const Sample> samples) {
    return std::accumulate(samples.begin(), samples.end(), 0.0, [](double sum, Sample s) { return sum + s.weight; });
}

float weighted_mean(std::span<const Sample> samples) {
    double sum = 0;
    for (const Sample sample : samples) sum += static_cast<double>(sample.weight) * sample.inverse_depth;
    return static_cast<float>(sum / weight_of(samples));
}

/// By quickselect; reorders the samples.
float weighted_median(std::span<Sample> samples) {
    double wanted = weight_of(samples) / 2;
    while (true) {
        const float pivot = samples[samples.size() / 2].inverse_depth;
        const auto equal =
            std::partition(samples.begin(), samples.end(), [=](Sample s) { return s.inverse_depth < pivot; });
        const double below = weight_of({samples.begin(), equal});
        if (below >= wanted) {
            samples = {samples.begin(), equal};
            continue;
        }
        const auto above = std::partition(equal, samples.end(), [=](Sample s) { return s.inverse_depth == pivot; });
        wanted -= below + weight_of({equal, above});
        if (wanted <= 0 || above == samples.end()) return pivot;
        samples = {above, samples.end()};
    }
}

/// Never 0, nor is a product of four: some neighbour always has a say.
float gaussian(double distance, double sigma) {
    return static_cast<float>(std::max(1e-9, std::exp(-distance * distance / (2 * sigma * sigma))));
}

class Filler {
public:
    cv::Mat1f inverse_depth;
    cv::Mat1b known;

    Filler(const Texture& texture, const DepthMap& depth, cv::Mat1b trusted, const BilateralKernel& kernel)
        : inverse_depth(depth.inverse_depth()),
          known(std::move(trusted)),
          texture_(texture),
          kernel_(kernel),
          thickness_(surface_thickness * robust_range(inverse_depth, known).span()),
          space_(2 * kernel.radius + 1, 2 * kernel.radius + 1) {
        for (int y = 0; y < space_.rows; ++y) {
            for (int x = 0; x < space_.cols; ++x)
                space_(y, x) = gaussian(std::hypot(x - kernel.radius, y - kernel.radius), kernel.space_sigma);
        }
        whole_space_ = cv::sum(space_)[0];
        for (int i = 0; i < std::ssize(colour_); ++i) colour_[i] = gaussian(i, kernel.colour_sigma);
    }

    /// Nothing if the pixel has too little support. `samples` is room to work in.
    std::optional<float> estimate(cv::Point pixel, double least_support, std::vector<Sample>& samples) const {
        gather(pixel, samples);
        if (samples.empty() || weight_of(samples) < least_support * whole_space_) return std::nullopt;
        if (kernel_.average == Average::Median) return weighted_median(samples);
        const auto off_surface = [&](float middle) {
            return [=, this](Sample s) { return std::abs(s.inverse_depth - middle) > thickness_; };
        };
        if (kernel_.average == Average::Surface && std::ranges::any_of(samples, off_surface(weighted_mean(samples)))) {
            std::erase_if(samples, off_surface(weighted_median(samples)));
        }
        return weighted_mean(samples);
    }

private:
    /// The known pixels of N_p, each with f_SP * f_I.
    void gather(cv::Point pixel, std::vector<Sample>& samples) const {
        const cv::Point corner = pixel - cv::Point(kernel_.radius, kernel_.radius);
        const cv::Rect window = cv::Rect(corner, space_.size()) & cv::Rect({}, known.size());
        const cv::Vec3b own = texture_(pixel);
        samples.clear();
        for (int y = window.y; y < window.br().y; ++y) {
            const uchar* is_known = known[y];
            const cv::Vec3b* colours = texture_[y];
            const float *values = inverse_depth[y], *space = space_[y - corner.y];
            for (int x = window.x; x < window.br().x; ++x) {
                if (!is_known[x]) continue;
                float weight = space[x - corner.x];
                for (int c = 0; c < 3; ++c) weight *= colour_[std::abs(colours[x][c] - own[c])];
                samples.push_back({values[x], weight});
            }
        }
    }

    const Texture& texture_;
    BilateralKernel kernel_;
    double thickness_;
    cv::Mat1f space_;
    double whole_space_ = 0;
    std::array<float, 256> colour_{};
};

/// The unknown pixels that have a known one within `reach`.
std::vector<cv::Point> rim_of(const cv::Mat1b& known, int reach) {
    cv::Mat1b grown;
    cv::dilate(known, grown, cv::Mat1b::ones(2 * reach + 1, 2 * reach + 1));
    std::vector<cv::Point> rim;
    cv::findNonZero(grown > known, rim);
    return rim;
}

/// The unknown pixels that touch one of `filled`, each once. `listed` is blank before and after.
std::vector<cv::Point> rim_round(const std::vector<cv::Point>& filled, const cv::Mat1b& known, cv::Mat1b& listed) {
    std::vector<cv::Point> rim;
    for (const cv::Point pixel : filled) {
        const cv::Rect round = cv::Rect(pixel.x - 1, pixel.y - 1, 3, 3) & cv::Rect({}, known.size());
        for (int y = round.y; y < round.br().y; ++y) {
            for (int x = round.x; x < round.br().x; ++x) {
                if (known(y, x) || listed(y, x)) continue;
                listed(y, x) = 255;
                rim.emplace_back(x, y);
            }
        }
    }
    for (const cv::Point pixel : rim) listed(pixel) = 0;
    return rim;
}

}  // namespace

DepthMap fill_bilaterally(const Texture& texture, const DepthMap& depth, const cv::Mat1b& distrusted,
                          const BilateralKernel& kernel, const Context& context) {
    CV_Assert(texture.size() == depth.size());
    cv::Mat1b trusted = depth.valid.clone();
    if (!distrusted.empty()) trusted.setTo(0, distrusted);
    const double unknown = static_cast<double>(trusted.total()) - cv::countNonZero(trusted);
    if (unknown == 0) return depth;

    Filler filler(texture, depth, trusted, kernel);
    cv::Mat1b listed = cv::Mat1b::zeros(depth.size());
    double done = 0;
    // All of them are estimated before any is written, so the order does not matter.
    const auto fill = [&](const std::vector<cv::Point>& pixels, double least_support) {
        std::vector<std::optional<float>> estimates(pixels.size());
        parallel_blocks(static_cast<int>(pixels.size()), 256, {context.stop}, [&](int begin, int end) {
            std::vector<Sample> samples;
            for (int i = begin; i < end; ++i) estimates[i] = filler.estimate(pixels[i], least_support, samples);
        });
        std::vector<cv::Point> filled;
        for (size_t i = 0; i < pixels.size(); ++i) {
            const std::optional<float> estimate = estimates[i];
            if (!estimate) continue;
            filler.inverse_depth(pixels[i]) = *estimate;
            filler.known(pixels[i]) = 255;
            filled.push_back(pixels[i]);
        }
        done += static_cast<double>(filled.size());
        context.report(done / unknown);
        return filled;
    };
    if (kernel.spread == Spread::Once) {
        std::vector<cv::Point> pixels = rim_of(filler.known, kernel.radius);
        if (!distrusted.empty()) std::erase_if(pixels, [&](cv::Point pixel) { return !distrusted(pixel); });
        fill(pixels, 0);
    } else {
        for (const double least_support : least_supports) {
            for (std::vector<cv::Point> rim = rim_of(filler.known, 1); !rim.empty();)
                rim = rim_round(fill(rim, least_support), filler.known, listed);
        }
    }
    return depth.with_inverse_depth(filler.inverse_depth, filler.known | depth.valid);
}

}  // namespace depthlens
