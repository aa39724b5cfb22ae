#include "core/io/sources/frame_cache.h"

#include <algorithm>

#include "core/base/error.h"

namespace depthlens {
namespace {

size_t bytes_of(const Frame& frame) {
    const auto of_depth = [](const DepthPtr& depth) { return depth ? 5 * depth->stored.total() : 0; };
    const auto of_picture = [](const TexturePtr& picture) { return picture ? 3 * picture->total() : 0; };
    size_t bytes = 0;
    for (const View& view : frame.views) {
        bytes += view.sensor_confidence.total() + of_picture(view.texture) + of_depth(view.depth) +
                 (view.recorded.map == view.depth ? 0 : of_depth(view.recorded.map));
        for (const NamedMap& map : view.maps) bytes += of_picture(map.picture) + of_depth(map.depth);
    }
    return bytes;
}

}  // namespace

FrameCache::FrameCache(FrameSourcePtr source, size_t budget_bytes)
    : source_(std::move(source)), budget_bytes_(budget_bytes) {}

FramePtr FrameCache::frame(int index, const Context& context) const {
    std::unique_lock lock(mutex_);
    if (!read_.wait(lock, context.stop, [&] { return !being_read_.contains(index); })) throw Cancelled();
    const auto found = std::ranges::find_if(frames_, [index](const auto& entry) { return entry.first == index; });
    if (found != frames_.end()) {
        frames_.splice(frames_.begin(), frames_, found);
        return found->second;
    }
    being_read_.insert(index);
    lock.unlock();
    FramePtr frame;
    std::exception_ptr failure;
    try {
        frame = source_->frame(index, context);
    } catch (...) {
        failure = std::current_exception();
    }
    lock.lock();
    being_read_.erase(index);
    read_.notify_all();
    if (failure) std::rethrow_exception(failure);
    capacity_ = std::clamp<size_t>(budget_bytes_ / bytes_of(*frame), 2, 128);
    frames_.emplace_front(index, frame);
    if (frames_.size() > capacity_) frames_.resize(capacity_);
    return frame;
}

void FrameCache::look_ahead(int index, const Context& context) const {
    std::unique_lock lock(mutex_);
    const int count = std::min({static_cast<int>(capacity_ - 1) / 2, 6, frame_count() - 1});
    lock.unlock();
    for (int ahead = 1; ahead <= count; ++ahead) {
        context.throw_if_stopped();
        try {
            frame((index + ahead) % frame_count(), {context.stop});
        } catch (const InputError&) {
            continue;  // it is reported when its turn comes
        }
    }
}

}  // namespace depthlens
