#include "core/methods/upsampling/interpolation.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <span>

#include "core/base/parallel.h"

namespace depthlens {
namespace {

constexpr float colour_sigma = 20;
constexpr size_t most_surfaces = 6;

/// Works on one cell at a time, and keeps its memory between them.
class CellPainter {
public:
    CellPainter(const Texture& texture, const SampleGrid& grid) : texture_(texture), grid_(grid) {}

    void paint(cv::Point index, cv::Mat1f& result) {
        const auto corner = [&](cv::Point at) {
            return cv::Point(cvRound(static_cast<float>(at.x) * grid_.cell.width),
                             cvRound(static_cast<float>(at.y) * grid_.cell.height));
        };
        area_ = cv::Rect(corner(index), corner(index + cv::Point(1, 1))) & cv::Rect({}, result.size());
        group_samples(index);
        if (members_.empty() || area_.empty()) return;
        weigh_surfaces();
        const DepthSample* own = grid_.find(index);
        const float bias = own && surfaces_ > 1 && grid_.averaging > 0 ? bias_towards(own->inverse_depth) : 0;
        for (int i = 0; i < area_.area(); ++i)
            result(area_.y + i / area_.width, area_.x + i % area_.width) = chosen(i, bias);
    }

private:
    struct Member {
        const DepthSample* sample = nullptr;
        float standing = 0;
        size_t surface = 0;
    };

    /// What one surface offers one pixel.
    struct Choice {
        float score = 0, inverse_depth = 0, weight = 0;
    };

    float cells_squared(cv::Point2f offset) const { return offset.dot(offset) / grid_.cell.area(); }

    /// The closest and most trusted samples found the surfaces, and the others join the one that they continue.
    void group_samples(cv::Point index) {
        const cv::Point2f middle = cv::Point2f(area_.tl() + area_.br() - cv::Point(1, 1)) / 2;
        members_.clear();
        for (int n = 0; n < 25; ++n) {
            if (const DepthSample* sample = grid_.find(index + cv::Point(n % 5 - 2, n / 5 - 2)))
                members_.push_back({sample, sample->trust / (0.5F + cells_squared(sample->place - middle))});
        }
        std::ranges::stable_sort(members_, std::greater(), &Member::standing);
        std::array<float, most_surfaces> levels{};
        surfaces_ = 0;
        for (Member& member : members_) {
            const float level = member.sample->at(middle);
            const auto apart = [&](float other) { return std::abs(other - level); };
            const auto closest = std::ranges::min_element(levels.begin(), levels.begin() + surfaces_, {}, apart);
            const bool joins =
                surfaces_ > 0 && apart(*closest) < (2 - 0.7F * grid_.averaging) * grid_.tolerance.at(level);
            member.surface = joins ? closest - levels.begin() : surfaces_;
            if (!joins && surfaces_ < most_surfaces) levels[surfaces_++] = level;
        }
        std::erase_if(members_, [](const Member& member) { return member.surface == most_surfaces; });
    }

    void weigh_surfaces() {
        choices_.assign(area_.area() * surfaces_, {});
        for (const Member& member : members_) {
            const DepthSample& sample = *member.sample;
            // A Gaussian is the product of one along the row and one along the column.
            const auto falloff = [&](int pixel, float centre) {
                return std::exp(-cells_squared({static_cast<float>(pixel) - centre, 0}) / 2);
            };
            across_.clear();
            for (int x = area_.x; x < area_.br().x; ++x) across_.push_back(falloff(x, sample.place.x));
            Choice* choice = &choices_[member.surface];
            for (int y = area_.y; y < area_.br().y; ++y) {
                const float down = falloff(y, sample.place.y);
                for (int x = area_.x; x < area_.br().x; ++x, choice += surfaces_) {
                    const float close = down * across_[x - area_.x],
                                closer = close * close * close * close * sample.trust;
                    choice->weight += closer;
                    choice->inverse_depth += closer * sample.at(cv::Point(x, y));
                    if (surfaces_ == 1) continue;
                    const cv::Vec3f unlike = cv::Vec3f(texture_(y, x)) - sample.colour;
                    const float alike = 1 / (1 + unlike.dot(unlike) / (3 * colour_sigma * colour_sigma));
                    choice->score += close * sample.trust * (alike * alike + 0.0005F);
                }
            }
        }
        for (Choice& choice : choices_) {
            choice.inverse_depth /= choice.weight;
            if (surfaces_ > 1) choice.score = std::log(choice.score);
        }
    }

    float chosen(int pixel, float bias) const {
        const auto merit = [&](const Choice& choice) { return choice.score + bias * choice.inverse_depth; };
        return std::ranges::max_element(std::span(choices_).subspan(pixel * surfaces_, surfaces_), {}, merit)
            ->inverse_depth;
    }

    /// The favour for near surfaces, per unit of inverse depth, under which the cell's mean is the measured one.
    float bias_towards(float measured) const {
        const float tolerance = grid_.tolerance.at(measured);
        const float reach = 0.3F * grid_.averaging / tolerance;
        float bias = 0, stride = reach / 2;
        for (int round = 0; round < 8; ++round, stride /= 2) {
            float mean = 0;
            for (int i = 0; i < area_.area(); ++i) mean += chosen(i, bias);
            // A small misfit is noise, and not worth a large bias.
            const float misfit = (measured - mean / static_cast<float>(area_.area())) / tolerance;
            bias += misfit > 1.3F * bias * tolerance ? stride : -stride;
        }

        return bias;
    }

    const Texture& texture_;
    const SampleGrid& grid_;
    cv::Rect area_;
    std::vector<Member> members_;
    size_t surfaces_ = 0;
    std::vector<Choice> choices_;  ///< for each pixel, for each surface
    std::vector<float> across_;
};

}  // namespace

cv::Mat1f interpolate_by_colour(const Texture& texture, const SampleGrid& grid, const Context& context) {
    cv::Mat1f result(texture.size(), NAN);
    parallel_blocks(grid.size.height, 2, context, [&](int begin, int end) {
        CellPainter painter(texture, grid);
        for (int y = begin; y < end; ++y) {
            for (int x = 0; x < grid.size.width; ++x) painter.paint({x, y}, result);
        }
    });
    return result;
}

}  // namespace depthlens
