#include "core/io/sources/frame_list.h"

#include <fmt/format.h>

#include <algorithm>

#include "core/io/sources/frame_cache.h"

namespace depthlens {
namespace {

std::string some_names(const std::vector<std::string>& names) {
    constexpr size_t most = 3;
    const std::string listed = fmt::format(
        "{}", fmt::join(names.begin(), names.begin() + static_cast<ptrdiff_t>(std::min(most, names.size())), ", "));
    return names.size() > most ? fmt::format("{} and {} more", listed, names.size() - most) : listed;
}

bool is_whole(const ListedFrame& frame) {
    return frame.depth != unpaired && frame.texture != unpaired;
}

std::vector<ListedFrame> paired(const Track& texture, const Track& depth, std::vector<std::string>& notes) {
    const bool depth_leads = depth.size() > 1 || texture.size() == 1;
    const Track &leader = depth_leads ? depth : texture, &follower = depth_leads ? texture : depth;
    const Pairing pairing = pair_up(leader.entries(), follower.entries());
    std::vector<ListedFrame> frames;
    std::vector<bool> used(follower.size());
    const auto add = [&](const NumberedFile& key, int own, int partner) {
        frames.push_back({key, depth_leads ? own : partner, depth_leads ? partner : own});
    };
    for (int i = 0; i < leader.size(); ++i) {
        add(leader.entries()[i], i, pairing.partners[i]);
        if (pairing.partners[i] != unpaired) used[pairing.partners[i]] = true;
    }
    for (int j = 0; j < follower.size(); ++j) {
        if (!used[j]) add(follower.entries()[j], unpaired, j);
    }
    if (frames.size() == 1) return frames;

    const auto whole = std::ranges::count_if(frames, is_whole);
    if (whole == 0)
        throw InputError(depth.path(), "none of its time stamps is " +
                                           std::string(depth.is_one_file() ? "near" : "within 0.02 s of") +
                                           " one in  " + texture.path().string());
    constexpr const char* ways[] = {"by time", "by number", "by name", "in order", "with one still picture"};
    std::string note =
        fmt::format("{} frame{}, paired {}.", whole, whole == 1 ? "" : "s", ways[static_cast<int>(pairing.by)]);
    std::vector<std::string> alone;
    for (const ListedFrame& frame : frames) {
        const Path& path = frame.key.path;
        const std::string name = (path.parent_path().filename() / path.filename()).string();
        const bool inside_file = (frame.depth == unpaired ? texture : depth).is_one_file();
        if (!is_whole(frame))
            alone.push_back(inside_file ? fmt::format("frame {} of {}", std::max(frame.depth, frame.texture), name)
                                        : name);
    }
    notes.push_back(alone.empty() ? note : fmt::format("{} Without a partner: {}.", note, some_names(alone)));

    // A few odd numbers are lost files. Many mean that one side was recorded less often.
    const bool are_two_videos =
        pairing.by == PairedBy::Time && texture.is_one_file() && depth.is_one_file() && texture.path() != depth.path();
    if ((pairing.by == PairedBy::Number || are_two_videos) && (are_two_videos ? 2 : 1) * std::ssize(alone) < whole) {
        std::ranges::stable_sort(frames, {}, [&](const ListedFrame& frame) {
            return std::pair(are_two_videos ? frame.key.seconds : std::nullopt, frame.key.number);
        });
    } else {
        std::erase_if(frames, [](const ListedFrame& frame) { return !is_whole(frame); });
    }
    return frames;
}

void mark_gaps(std::vector<ListedFrame>& frames, std::vector<std::string>& notes) {
    std::vector<int64_t> steps;
    for (size_t i = 1; i < frames.size(); ++i) {
        if (!frames[i].key.number || !frames[i - 1].key.number) return;
        steps.push_back(*frames[i].key.number - *frames[i - 1].key.number);
    }
    if (steps.empty()) return;
    const int64_t usual = *std::ranges::min_element(steps);
    if (2 * std::ranges::count(steps, usual) < std::ssize(steps)) return;
    std::vector<std::string> gaps;
    for (size_t i = 1; i < frames.size(); ++i) {
        const int64_t first = *frames[i - 1].key.number + usual, last = *frames[i].key.number - usual;
        if (first > last) continue;
        gaps.push_back(first == last ? fmt::format("{}", first) : fmt::format("{} to {}", first, last));
        frames[i].gap = "No file has the number " + gaps.back();
    }
    if (!gaps.empty()) notes.push_back(fmt::format("Missing from the numbering: {}.", some_names(gaps)));
}

class SomeFrames : public FrameSource {
public:
    SomeFrames(FrameSourcePtr whole, const FrameRange& range)
        : whole_(std::move(whole)), indices_(indices_in(range, whole_->frame_count())), step_(range.step) {}

    std::string name() const override { return whole_->name(); }
    int frame_count() const override { return static_cast<int>(indices_.size()); }
    double frames_per_second() const override { return std::max(whole_->frames_per_second() / step_, 1.0); }
    bool has_steady_range() const override { return whole_->has_steady_range(); }
    FrameInfo info(int index) const override { return whole_->info(indices_.at(index)); }
    std::optional<PlaceInWhole> place_in_whole(int index) const override {
        return PlaceInWhole{whole_, indices_.at(index)};
    }
    FramePtr frame(int index, const Context& context) const override {
        return whole_->frame(indices_.at(index), context);
    }

private:
    FrameSourcePtr whole_;
    std::vector<int> indices_;
    int step_;
};

}  // namespace

std::vector<ListedFrame> list_frames(const Track* texture, const Track* depth, std::vector<std::string>& notes) {
    std::vector<ListedFrame> frames;
    if (texture && depth) {
        frames = paired(*texture, *depth, notes);
    } else {
        const Track& only = depth ? *depth : *texture;
        for (int i = 0; i < only.size(); ++i)
            frames.push_back({only.entries()[i], depth ? i : unpaired, depth ? unpaired : i});
    }
    for (int i = 0; i < std::ssize(frames); ++i) frames[i].place = i;
    mark_gaps(frames, notes);
    return frames;
}

std::vector<int> indices_in(const FrameRange& range, int count) {
    const int last = range.last.value_or(count - 1);
    if (range.first < 0 || range.first > last || last >= count || range.step < 1) {
        throw InputError(fmt::format("--frames asks for {} to {} in steps of {}, but the frames run from 0 to {}",
                                     range.first, last, range.step, count - 1));
    }
    std::vector<int> indices;
    for (int64_t i = range.first; i <= last; i += range.step) indices.push_back(static_cast<int>(i));
    return indices;
}

FrameSourcePtr some_frames(FrameSourcePtr source, const FrameRange& range) {
    if (range == FrameRange{}) return source;
    // A frame is wanted again as its neighbours' neighbour.
    return std::make_shared<SomeFrames>(std::make_shared<FrameCache>(std::move(source), size_t{160} << 20), range);
}

}  // namespace depthlens
