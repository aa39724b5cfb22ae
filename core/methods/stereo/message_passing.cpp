#include "core/methods/stereo/message_passing.h"

#include "core/base/error.h"
#include "core/base/parallel.h"
#include "core/base/vectorised.h"

namespace depthlens::stereo {
namespace {

/// One thread's working rows. Sums need 16 bits, so a word's low and high bytes are summed apart, without shuffling.
struct Scratch {
    explicit Scratch(int stride) : words(stride / 2), low(words), high(words), padded(size_t{3} * words, 0xffff) {}

    uint16_t* outgoing() { return &padded[words]; }

    int words;
    std::vector<int16_t> low, high;  ///< half of the belief
    std::vector<uint16_t> padded;    ///< a message before the transition, between margins that never win
};

/// A pixel's data cost and the messages on its four links. The two that it will answer come first.
struct Node {
    const uint16_t* data;
    std::array<uint16_t*, 4> links;
    std::array<const TransitionCost*, 2> transitions;  ///< null where the picture ends
};

/// Half of the belief: the pixel lies on two chains, its row and its column.
[[gnu::always_inline]] inline void add_up(const Node& node, int16_t* __restrict low, int16_t* __restrict high,
                                          int words) {
    const uint16_t *data = node.data, *a = node.links[0], *b = node.links[1], *c = node.links[2], *d = node.links[3];
    for (int i = 0; i < words; ++i) {
        const auto lows =
            static_cast<uint16_t>((data[i] & 255) + (a[i] & 255) + (b[i] & 255) + (c[i] & 255) + (d[i] & 255));
        const auto highs =
            static_cast<uint16_t>((data[i] >> 8) + (a[i] >> 8) + (b[i] >> 8) + (c[i] >> 8) + (d[i] >> 8));
        low[i] = static_cast<int16_t>(lows / 2);
        high[i] = static_cast<int16_t>(highs / 2);
    }
}

/// The belief without what came in over `link`, lowered to start at zero and cut off at the plateau.
[[gnu::always_inline]] inline void discount(const int16_t* low, const int16_t* high, uint16_t* __restrict link,
                                            uint16_t* __restrict copy, int words, int16_t plateau) {
    const auto low_at = [&](int i) { return static_cast<int16_t>(low[i] - (link[i] & 255)); };
    const auto high_at = [&](int i) { return static_cast<int16_t>(high[i] - (link[i] >> 8)); };
    int16_t least = INT16_MAX;
    for (int i = 0; i < words; ++i) least = std::min(least, std::min(low_at(i), high_at(i)));
    for (int i = 0; i < words; ++i) {
        link[i] = copy[i] = static_cast<uint16_t>(std::min(static_cast<int16_t>(low_at(i) - least), plateau) |
                                                  std::min(static_cast<int16_t>(high_at(i) - least), plateau) << 8);
    }
}

[[gnu::always_inline]] inline void allow_step(const uchar* from, uchar* __restrict message, int count,
                                              TransitionCost::Step step) {
    const auto cost = static_cast<uchar>(step.cost), room = static_cast<uchar>(255 - step.cost);
    const uchar *below = from - step.labels, *above = from + step.labels;
    for (int k = 0; k < count; ++k) {
        const uchar nearer = std::min(below[k], above[k]);
        message[k] = std::min(message[k], static_cast<uchar>(std::min(nearer, room) + cost));
    }
}

DEPTHLENS_VECTORISED void send_messages(const Node& node, Scratch& scratch) {
    const int words = scratch.words & ~15;  // it is so already; this spares the loops their remainders
    add_up(node, scratch.low.data(), scratch.high.data(), words);
    for (int i = 0; i < 2; ++i) {
        const TransitionCost* transition = node.transitions[i];
        if (transition == nullptr) continue;
        discount(scratch.low.data(), scratch.high.data(), node.links[i], scratch.outgoing(), words,
                 static_cast<int16_t>(transition->plateau));
        for (const TransitionCost::Step& step : transition->steps) {
            if (step.labels >= 2 * words) break;
            allow_step(reinterpret_cast<uchar*>(scratch.outgoing()), reinterpret_cast<uchar*>(node.links[i]), 2 * words,
                       step);
            if (transition->additive) std::copy_n(node.links[i], words, scratch.outgoing());
        }
    }
}

DEPTHLENS_VECTORISED int likeliest_label(const Node& node, int labels) {
    const auto bytes = [](const uint16_t* words) { return reinterpret_cast<const uchar*>(words); };
    const uchar *data = bytes(node.data), *a = bytes(node.links[0]), *b = bytes(node.links[1]),
                *c = bytes(node.links[2]), *d = bytes(node.links[3]);
    // A sum takes 11 bits of a word, which leaves 5 for the label's place in a group of 32.
    int best = INT32_MAX;
    for (int start = 0; start < labels; start += 32) {
        uint16_t least = UINT16_MAX;
#pragma GCC unroll 1
        for (int k = start, place = 0; place < 32; ++k, ++place)
            least = std::min(least, static_cast<uint16_t>((data[k] + a[k] + b[k] + c[k] + d[k]) * 32 + place));
        best = std::min(best, (least / 32) << 16 | (start + least % 32));
    }
    return std::min(best & 0xffff, labels - 1);
}

/// A link holds one message at a time: the one for whichever of its two pixels is visited next.
class Grid {
public:
    Grid(Minimiser::Volumes& volumes, Contrast contrast, const Costs& costs)
        : data_(volumes.data),
          size_(data_.size()),
          across_(volumes.across),
          down_(volumes.down),
          contrast_(std::move(contrast)),
          costs_(costs),
          labels_(size_) {}

    cv::Mat1w solve(int rounds, const Context& context) {
        for (int pass = 0; pass < 2 * rounds; ++pass)
            sweep(pass % 2 == 0, pass + 1 == 2 * rounds, context.part(0.5 * pass / rounds, 0.5 * (pass + 1) / rounds));
        if (rounds > 0) return labels_;
        parallel_blocks(size_.height, 16, context, [&](int begin, int end) {
            for (int y = begin; y < end; ++y) {
                for (int x = 0; x < size_.width; ++x) decide(node_at(y, x, true), y, x);
            }
        });
        return labels_;
    }

private:
    static constexpr int tile_width = 96, tile_height = 32;

    Node node_at(int y, int x, bool forward) const {
        uint16_t *left = across_.words(y, x), *right = across_.words(y, x + 1);
        uint16_t *up = down_.words(y, x), *down = down_.words(y + 1, x);
        const auto& by_class = costs_.transitions;
        if (forward) {
            return {data_.words(y, x),
                    {right, down, left, up},
                    {x + 1 < size_.width ? &by_class[contrast_.right(y, x)] : nullptr,
                     y + 1 < size_.height ? &by_class[contrast_.down(y, x)] : nullptr}};
        }
        return {data_.words(y, x),
                {left, up, right, down},
                {x > 0 ? &by_class[contrast_.right(y, x - 1)] : nullptr,
                 y > 0 ? &by_class[contrast_.down(y - 1, x)] : nullptr}};
    }

    void decide(const Node& node, int y, int x) {
        labels_(y, x) = static_cast<uint16_t>(likeliest_label(node, data_.labels()));
    }

    void visit(cv::Rect tile, bool forward, bool last) {
        Scratch scratch(data_.stride());
        for (int row = tile.y; row < tile.br().y; ++row) {
            for (int column = tile.x; column < tile.br().x; ++column) {
                const int y = forward ? row : size_.height - 1 - row, x = forward ? column : size_.width - 1 - column;
                const Node node = node_at(y, x, forward);
                if (last) decide(node, y, x);
                send_messages(node, scratch);
            }
        }
    }

    /// The tiles of an anti-diagonal do not depend on each other, so threads give just what a raster scan would.
    void sweep(bool forward, bool last, const Context& context) {
        const int columns = (size_.width + tile_width - 1) / tile_width;
        const int rows = (size_.height + tile_height - 1) / tile_height, diagonals = columns + rows - 1;
        for (int diagonal = 0; diagonal < diagonals; ++diagonal) {
            const int first = std::max(0, diagonal - columns + 1), count = std::min(diagonal + 1, rows) - first;
            parallel_blocks(count, 1, {context.stop}, [&](int i, int) {
                const cv::Rect tile((diagonal - first - i) * tile_width, (first + i) * tile_height, tile_width,
                                    tile_height);
                visit(tile & cv::Rect({}, size_), forward, last);
            });
            context.report((diagonal + 1.0) / diagonals);
        }
    }

    const Volume& data_;
    cv::Size size_;
    Volume &across_, &down_;
    Contrast contrast_;
    const Costs& costs_;
    cv::Mat1w labels_;
};

}  // namespace

void Minimiser::clear_volumes(cv::Size size, const Context& context) {
    if (volumes_ && volumes_->data.size() == size) {
        volumes_->across.clear(context);
        volumes_->down.clear(context);
        return;
    }
    volumes_.reset();
    const int count = labels_.count();
    volumes_ = Volumes{{size, count}, {size + cv::Size(1, 0), count}, {size + cv::Size(0, 1), count}};
}

cv::Mat1f Minimiser::solve(const Views& views, const Context& context) {
    constexpr int overlap = 24;
    const int height = views.first.rows;
    const size_t per_row = size_t{3} * views.first.cols * Volume::stride_for(labels_.count());
    const int affordable = static_cast<int>(std::min<size_t>(memory_ / per_row, height));
    const int band = affordable == height ? height : affordable - 2 * overlap;
    if (band < std::min(overlap, height))
        throw InputError("there are too many disparities for so wide a picture; lower --max-disparity or --precision");

    cv::Mat1f disparity(views.first.size());
    for (int top = 0; top < height; top += band) {
        const int bottom = std::min(top + band, height);
        const cv::Range rows(std::max(top - overlap, 0), std::min(bottom + overlap, height));
        const Context part = context.part(1.0 * top / height, 1.0 * bottom / height);
        clear_volumes({views.first.cols, rows.size()}, part);
        write_data_costs(volumes_->data, views, costs_.data, labels_, rows.start, part.part(0, 0.3));
        Grid grid(*volumes_, contrast_of(views.first.rowRange(rows)), costs_);
        grid.solve(rounds_, part.part(0.3, 1))
            .rowRange(top - rows.start, bottom - rows.start)
            .convertTo(disparity.rowRange(top, bottom), CV_32F, 1.0 / labels_.per_pixel);
    }
    return disparity;
}

}  // namespace depthlens::stereo
