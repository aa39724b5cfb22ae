#include "core/base/picture_memory.h"

#if defined(__linux__) && !defined(__SANITIZE_ADDRESS__) && !defined(__SANITIZE_THREAD__)

#include <sys/mman.h>
#include <unistd.h>
#include <opencv2/core.hpp>

#include <algorithm>
#include <cstdint>
#include <mutex>
#include <set>
#include <span>

namespace depthlens {
namespace {

constexpr size_t huge_page = size_t{2} << 20, least_block = huge_page / 2, usual_spare = size_t{96} << 20,
                 most_spare_blocks = 96;

using Block = std::span<uchar>;

/// A nearly full huge page is taken whole.
size_t block_size_for(size_t bytes) {
    const size_t whole_pages = cv::alignSize(bytes, huge_page);
    return whole_pages - bytes < huge_page / 4 ? whole_pages : cv::alignSize(bytes, getpagesize());
}

/// Null if there is no memory.
uchar* map_aligned(size_t size) {
    void* mapped = mmap(nullptr, size + huge_page, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
    if (mapped == MAP_FAILED) return nullptr;
    auto* start = static_cast<uchar*>(mapped);
    uchar* aligned = cv::alignPtr(start, huge_page);
    if (aligned > start) munmap(start, aligned - start);
    munmap(aligned + size, start + huge_page - aligned);
    madvise(aligned, size, MADV_HUGEPAGE);
    return aligned;
}

class PictureAllocator : public cv::MatAllocator {
public:
    PictureAllocator() { spare_.reserve(most_spare_blocks + 1); }  // so that freeing never allocates

    cv::UMatData* allocate(int dims, const int* sizes, int type, void* data, size_t* steps, cv::AccessFlag access,
                           cv::UMatUsageFlags usage) const override {
        size_t bytes = CV_ELEM_SIZE(type);
        for (int i = 0; i < dims; ++i) bytes *= sizes[i];
        if (data || bytes < least_block || dims != 2)
            return cv::Mat::getStdAllocator()->allocate(dims, sizes, type, data, steps, access, usage);
        steps[1] = CV_ELEM_SIZE(type);
        steps[0] = steps[1] * sizes[1];
        auto matrix = std::make_unique<cv::UMatData>(this);
        matrix->size = bytes;
        std::multiset<size_t> entry{block_size_for(bytes)};
        const std::lock_guard lock(mutex_);
        matrix->data = matrix->origdata = take(*entry.begin());
        sizes_in_use_.merge(entry);
        return matrix.release();
    }

    bool allocate(cv::UMatData* matrix, cv::AccessFlag, cv::UMatUsageFlags) const override { return matrix != nullptr; }

    void deallocate(cv::UMatData* matrix) const override {
        const std::lock_guard lock(mutex_);
        const Block block(matrix->origdata, block_size_for(matrix->size));
        keep(block);
        sizes_in_use_.erase(sizes_in_use_.find(block.size()));
        // Work on giant pictures has giant ones in between, and would else pay for fresh pages more often than small
        // work.
        shrink_to(std::max(usual_spare, sizes_in_use_.empty() ? 0 : 8 * *sizes_in_use_.rbegin()));
        delete matrix;
    }

    void release_spare() const {
        const std::lock_guard lock(mutex_);
        shrink_to(0);
    }

private:
    /// Cuts it from the smallest spare block that is large enough, and from the newest of equal ones.
    uchar* take(size_t size) const {
        const auto fit = [size](Block block) { return block.size() >= size ? block.size() : SIZE_MAX; };
        const auto found = std::ranges::min_element(spare_.rbegin(), spare_.rend(), {}, fit);
        if (found != spare_.rend() && found->size() >= size) {
            uchar* reused = found->data();
            *found = found->subspan(size);
            if (found->empty()) spare_.erase(std::next(found).base());
            spare_bytes_ -= size;
            return reused;
        }
        if (uchar* fresh = map_aligned(size)) return fresh;
        shrink_to(0);
        if (uchar* fresh = map_aligned(size)) return fresh;
        throw std::bad_alloc();
    }

    /// Joins it to the spare blocks on either side, so that what was cut up can hold a large picture again.
    void keep(Block block) const {
        spare_bytes_ += block.size();
        std::erase_if(spare_, [&block](Block other) {
            if (other.data() + other.size() != block.data() && block.data() + block.size() != other.data())
                return false;
            block = {std::min(block.data(), other.data()), block.size() + other.size()};
            return true;
        });
        spare_.push_back(block);
    }

    void shrink_to(size_t bytes) const {
        for (; spare_bytes_ > bytes || spare_.size() > most_spare_blocks; spare_.erase(spare_.begin())) {
            munmap(spare_.front().data(), spare_.front().size());
            spare_bytes_ -= spare_.front().size();
        }
    }

    mutable std::mutex mutex_;
    mutable std::vector<Block> spare_;  ///< the oldest first
    mutable size_t spare_bytes_ = 0;
    mutable std::multiset<size_t> sizes_in_use_;
};

/// Never destroyed, as static matrices may outlive anything.
PictureAllocator& allocator() {
    static auto* const only = new PictureAllocator;
    return *only;
}

}  // namespace

void use_fast_picture_memory() {
    cv::Mat::setDefaultAllocator(&allocator());
}

void release_spare_picture_memory() {
    allocator().release_spare();
}

}  // namespace depthlens

#else

void depthlens::use_fast_picture_memory() {}
void depthlens::release_spare_picture_memory() {}

#endif
