#pragma once

#include <condition_variable>
#include <list>
#include <mutex>
#include <set>

#include "core/data/source.h"

namespace depthlens {

/// Keeps the frames used last, within a budget of memory that does not depend on the sequence's length.
/// A frame that one thread is reading is not read again by another.
class FrameCache : public FrameSource {
public:
    explicit FrameCache(FrameSourcePtr source, size_t budget_bytes = size_t{200} << 20);

    std::string name() const override { return source_->name(); }
    int frame_count() const override { return source_->frame_count(); }
    double frames_per_second() const override { return source_->frames_per_second(); }
    bool has_steady_range() const override { return source_->has_steady_range(); }
    FrameInfo info(int index) const override { return source_->info(index); }
    std::optional<PlaceInWhole> place_in_whole(int index) const override { return source_->place_in_whole(index); }
    FramePtr frame(int index, const Context& context) const override;

    /// Reads the frames that follow `index`, round the end, but not so many that they would push it out.
    /// Damaged ones are passed over.
    void look_ahead(int index, const Context& context) const;

    const FrameSourcePtr& uncached() const { return source_; }

private:
    FrameSourcePtr source_;
    size_t budget_bytes_;
    mutable std::mutex mutex_;
    mutable std::condition_variable_any read_;
    mutable std::list<std::pair<int, FramePtr>> frames_;  ///< the last used first
    mutable std::set<int> being_read_;
    mutable size_t capacity_ = 2;
};

}  // namespace depthlens
