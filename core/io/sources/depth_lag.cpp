#include "core/io/sources/depth_lag.h"

#include <fmt/format.h>

#include "core/base/error.h"
#include "core/io/sources/frame_cache.h"

namespace depthlens {
namespace {

class LaggedDepth : public FrameSource {
public:
    LaggedDepth(FrameSourcePtr source, int lag)
        : source_(std::move(source), size_t{96} << 20), lag_(lag), first_(std::max(0, -lag)) {
        if (const auto place = source_.place_in_whole(first_)) {
            const int whole_lag = source_.place_in_whole(first_ + lag).value_or(*place).index - place->index;
            whole_ = std::make_shared<LaggedDepth>(place->source, whole_lag);
        }
    }

    std::string name() const override { return source_.name(); }
    int frame_count() const override { return source_.frame_count() - std::abs(lag_); }
    double frames_per_second() const override { return source_.frames_per_second(); }
    bool has_steady_range() const override { return source_.has_steady_range(); }

    std::optional<PlaceInWhole> place_in_whole(int index) const override {
        const auto place = source_.place_in_whole(first_ + index);
        return place ? std::optional(PlaceInWhole{whole_, place->index - whole_->first_}) : std::nullopt;
    }

    FrameInfo info(int index) const override {
        FrameInfo own = source_.info(first_ + index);
        for (const auto& file : source_.info(first_ + index + lag_).files) own.files.push_back(file);
        return own;
    }

    FramePtr frame(int index, const Context& context) const override {
        const auto frame = std::make_shared<Frame>(*source_.frame(first_ + index, context.part(0, 0.5)));
        const FramePtr other = source_.frame(first_ + index + lag_, context.part(0.5, 1));
        View& view = frame->first();
        view.depth = other->first().depth;
        view.recorded = other->first().recorded;
        view.sensor_confidence = other->first().sensor_confidence;
        for (NamedMap& map : view.maps) {
            if (map.role == MapRole::Unregistered) map = other->first().map(map.role);
        }
        frame->notes.push_back(fmt::format("Each colour frame has the depth that comes {} {}.", std::abs(lag_),
                                           lag_ > 0 ? "later" : "earlier"));
        return frame;
    }

private:
    FrameCache source_;  ///< each frame is wanted twice
    int lag_, first_;
    std::shared_ptr<const LaggedDepth> whole_;
};

}  // namespace

FrameSourcePtr with_depth_lag(FrameSourcePtr source, int lag) {
    if (lag == 0) return source;
    if (std::abs(lag) >= source->frame_count())
        throw InputError(
            fmt::format("--depth-lag is {}, but the input has only {} frames", lag, source->frame_count()));
    return std::make_shared<LaggedDepth>(std::move(source), lag);
}

}  // namespace depthlens
