#pragma once

#include <algorithm>
#include <cstdint>
#include <cstdlib>
#include <memory>

#include "core/base/context.h"
#include "core/methods/stereo/costs.h"

namespace depthlens::stereo {

/// A byte for each pixel and label, at first zero. A pixel's bytes are padded to whole vectors.
class Volume {
public:
    static int stride_for(int labels) { return std::max(32, (labels + 15) / 16 * 16); }

    Volume(cv::Size size, int labels);

    cv::Size size() const { return size_; }
    int labels() const { return labels_; }
    int stride() const { return stride_for(labels_); }

    uchar* at(int y, int x) const { return start_ + (static_cast<size_t>(y) * size_.width + x) * stride(); }

private:
    cv::Size size_;
    int labels_;
    std::unique_ptr<void, void (*)(void*)> memory_{nullptr, std::free};
    uchar* start_ = nullptr;
};

/// The data cost of every label for some rows of the first view; the padding holds 255.
/// Of two side views the better one counts, since a point that is hidden in one usually shows in the other.
Volume data_costs(const Views& views, const DataCost& cost, Labels labels, cv::Range rows, const Context& context);

/// The same into an existing volume, for as many rows from `first_row` on as it has.
void write_data_costs(Volume& volume, const Views& views, const DataCost& cost, Labels labels, int first_row,
                      const Context& context);

}  // namespace depthlens::stereo
