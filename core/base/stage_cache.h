#pragma once

#include <list>
#include <memory>
#include <mutex>
#include <string_view>
#include <vector>

namespace depthlens {

/// Remembers stages' results by their inputs and options, so that moving Ts does not redo Canny.
/// Inputs are immutable and told apart by identity. An entry goes when one of its inputs does. Thread-safe.
class StageCache {
public:
    struct Key {
        std::string_view stage;  ///< a literal; one stage has one result type
        std::vector<std::shared_ptr<const void>> inputs;
        std::vector<double> options;
        bool lasts = false;  ///< a small result of a whole sequence, which stays until an input goes
    };

    /// The remembered result, or that of `compute`, which returns a shared pointer.
    template <class T, class Compute>
    std::shared_ptr<const T> get(const Key& key, Compute compute) {
        if (auto found = find(key)) return std::static_pointer_cast<const T>(found);
        std::shared_ptr<const T> result = compute();
        store(key, result);
        return result;
    }

    /// Call it on moving to another frame: what was not used for the frame just left is let go.
    void next_frame();

private:
    struct Entry {
        std::string_view stage;
        std::vector<std::weak_ptr<const void>> inputs;
        std::vector<double> options;
        std::shared_ptr<const void> result;
        bool lasts = false;
        int age = 0;  ///< frames since it was used

        bool is_for_inputs(const Key& key) const;
    };

    std::shared_ptr<const void> find(const Key& key);
    void store(const Key& key, std::shared_ptr<const void> result);

    std::mutex mutex_;
    std::list<Entry> entries_;  ///< the most recently used first
};

}  // namespace depthlens
