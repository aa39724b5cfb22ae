#include "core/methods/stereo/message_passing.h"

#include "core/base/error.h"
#include "core/base/parallel.h"
#include "core/methods/stereo/message_kernels.h"

namespace depthlens::stereo {
namespace {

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
          labels_(size_),
          silence_(data_.stride()) {}

    cv::Mat1w solve(int rounds, const Context& context) {
        for (int pass = 0; pass < 2 * rounds; ++pass)
            sweep({pass % 2 == 0, pass == 0, pass + 1 == 2 * rounds},
                  context.part(0.5 * pass / rounds, 0.5 * (pass + 1) / rounds));
        if (rounds > 0) return labels_;
        const uchar* none = silence_.data();
        parallel_blocks(size_.height, 16, context, [&](int begin, int end) {
            NodeScratch scratch(data_.stride());
            for (int y = begin; y < end; ++y) {
                for (int x = 0; x < size_.width; ++x)
                    labels_(y, x) = label_of(likeliest_label({data_.at(y, x), {none, none, none, none}}, scratch));
            }
        });
        return labels_;
    }

private:
    static constexpr int tile_width = 96, tile_height = 32, look_ahead = 8;

    struct Pass {
        bool is_forward, is_first, is_last;
    };

    Node node_at(int y, int x, Pass pass) const {
        uchar *left = across_.at(y, x), *right = across_.at(y, x + 1), *up = down_.at(y, x), *down = down_.at(y + 1, x);
        const auto& by_class = costs_.transitions;
        if (pass.is_forward) {
            // The links ahead of the first pass may still hold another picture's messages.
            return {data_.at(y, x),
                    {pass.is_first ? silence_.data() : right, pass.is_first ? silence_.data() : down, left, up},
                    {right, down},
                    {x + 1 < size_.width ? &by_class[contrast_.right(y, x)] : nullptr,
                     y + 1 < size_.height ? &by_class[contrast_.down(y, x)] : nullptr}};
        }
        return {data_.at(y, x),
                {left, up, right, down},
                {left, up},
                {x > 0 ? &by_class[contrast_.right(y, x - 1)] : nullptr,
                 y > 0 ? &by_class[contrast_.down(y - 1, x)] : nullptr}};
    }

    uint16_t label_of(int padded_label) const {
        return static_cast<uint16_t>(std::min(padded_label, data_.labels() - 1));
    }

    /// `place` counts in the sweep's direction. Unless it is inlined, GCC drops the call as having no effect.
    [[gnu::always_inline]] void prefetch(cv::Point place, bool forward) const {
        if (place.x >= size_.width || place.y >= size_.height) return;
        const int y = forward ? place.y : size_.height - 1 - place.y, x = forward ? place.x : size_.width - 1 - place.x;
        for (const uchar* bytes : {data_.at(y, x), across_.at(y, x), down_.at(forward ? y + 1 : y, x)}) {
            for (int line = 0; line < data_.stride(); line += 64) __builtin_prefetch(bytes + line);
        }
    }

    void visit(cv::Rect tile, Pass pass) {
        const bool forward = pass.is_forward;
        NodeScratch scratch(data_.stride());
        for (int row = tile.y; row < tile.br().y; ++row) {
            for (int column = tile.x; column < tile.br().x; ++column) {
                const int y = forward ? row : size_.height - 1 - row, x = forward ? column : size_.width - 1 - column;
                // The next row of the tile lies elsewhere in memory, where the processor does not look ahead by itself.
                const int ahead = column + look_ahead - tile.br().x;
                prefetch(ahead < 0 ? cv::Point(column + look_ahead, row) : cv::Point(tile.x + ahead, row + 1), forward);
                const Node node = node_at(y, x, pass);
                if (pass.is_last) labels_(y, x) = label_of(likeliest_label(node, scratch));
                send_messages(node, scratch);
            }
        }
    }

    /// The tiles of an anti-diagonal do not depend on each other, so threads give just what a raster scan would.
    void sweep(Pass pass, const Context& context) {
        const int columns = (size_.width + tile_width - 1) / tile_width;
        const int rows = (size_.height + tile_height - 1) / tile_height, diagonals = columns + rows - 1;
        for (int diagonal = 0; diagonal < diagonals; ++diagonal) {
            const int first = std::max(0, diagonal - columns + 1), count = std::min(diagonal + 1, rows) - first;
            parallel_blocks(count, 1, {context.stop}, [&](int i, int) {
                const cv::Rect tile((diagonal - first - i) * tile_width, (first + i) * tile_height, tile_width,
                                    tile_height);
                visit(tile & cv::Rect({}, size_), pass);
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
    std::vector<uchar> silence_;
};

}  // namespace

void Minimiser::size_volumes(cv::Size size) {
    if (volumes_ && volumes_->data.size() == size) return;
    volumes_.reset();
    const int count = labels_.count();
    volumes_ = Volumes{{size, count}, {size + cv::Size(1, 0), count}, {size + cv::Size(0, 1), count}};
}

cv::Mat1f Minimiser::solve(const Views& views, const Context& context) {
    constexpr int overlap = 24;
    const int height = views.first.rows;
    const size_t per_row = size_t{3} * views.first.cols * Volume::stride_for(labels_.count());
    constexpr size_t least_rows = 3 * overlap, most_memory = size_t{3} << 30;
    const int affordable = static_cast<int>(std::min<size_t>(std::max(memory_ / per_row, least_rows), height));
    if (affordable * per_row > std::max(memory_, most_memory))
        throw InputError("there are too many disparities for so wide a picture; lower --max-disparity or --precision");
    // Bands of one height, so that the volumes serve them all.
    const int bands = affordable == height ? 1 : cvCeil(1.0 * height / (affordable - 2 * overlap));
    const int band = (height + bands - 1) / bands, solved = std::min(band + 2 * overlap, height);

    cv::Mat1f disparity(views.first.size());
    for (int top = 0; top < height; top += band) {
        const int bottom = std::min(top + band, height);
        const int start = std::clamp(top - overlap, 0, height - solved);
        const cv::Range rows(start, start + solved);
        const Context part = context.part(1.0 * top / height, 1.0 * bottom / height);
        size_volumes({views.first.cols, rows.size()});
        write_data_costs(volumes_->data, views, costs_.data, labels_, rows.start, part.part(0, 0.3));
        Grid grid(*volumes_, contrast_of(views.first.rowRange(rows)), costs_);
        grid.solve(rounds_, part.part(0.3, 1))
            .rowRange(top - rows.start, bottom - rows.start)
            .convertTo(disparity.rowRange(top, bottom), CV_32F, 1.0 / labels_.per_pixel);
    }
    return disparity;
}

}  // namespace depthlens::stereo
