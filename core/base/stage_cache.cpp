#include "core/base/stage_cache.h"

#include <algorithm>

namespace depthlens {
namespace {

constexpr size_t most_entries = 400;
constexpr int most_settings_of_a_stage = 3;

}  // namespace

bool StageCache::Entry::is_for_inputs(const Key& key) const {
    return stage == key.stage && std::equal(inputs.begin(), inputs.end(), key.inputs.begin(), key.inputs.end(),
                                            [](const auto& kept, const auto& asked) { return kept.lock() == asked; });
}

std::shared_ptr<const void> StageCache::find(const Key& key) {
    const std::lock_guard lock(mutex_);
    const auto found = std::ranges::find_if(
        entries_, [&](const Entry& entry) { return entry.options == key.options && entry.is_for_inputs(key); });
    if (found == entries_.end()) return nullptr;
    entries_.splice(entries_.begin(), entries_, found);
    found->age = 0;
    return found->result;
}

void StageCache::next_frame() {
    const std::lock_guard lock(mutex_);
    entries_.remove_if([](Entry& entry) { return !entry.lasts && ++entry.age > 1; });
}

void StageCache::store(const Key& key, std::shared_ptr<const void> result) {
    const std::lock_guard lock(mutex_);
    entries_.push_front({key.stage, {key.inputs.begin(), key.inputs.end()}, key.options, std::move(result), key.lasts});
    // An input that was absent from the start has no owner, and has not gone.
    const auto has_gone = [](const std::weak_ptr<const void>& input) {
        const std::weak_ptr<const void> absent;
        return input.expired() && (input.owner_before(absent) || absent.owner_before(input));
    };
    int settings = 0;
    entries_.remove_if([&](const Entry& entry) {
        return std::ranges::any_of(entry.inputs, has_gone) ||
               (!entry.lasts && entry.is_for_inputs(key) && ++settings > most_settings_of_a_stage);
    });
    if (entries_.size() > most_entries) entries_.pop_back();
}

}  // namespace depthlens
