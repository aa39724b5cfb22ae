#include "core/scenes/demos.h"

#include <fmt/format.h>

#include "core/base/error.h"
#include "core/scenes/chance.h"
#include "core/scenes/exact_depth.h"
#include "core/scenes/faults.h"
#include "core/scenes/ray_tracer.h"

namespace depthlens {
namespace {

/// Holds all that the rooms show, unless the picture is taller than wide.
/// It is fixed, so that a level means the same in every frame.
constexpr DepthRange room_range{.z_near = 1.6, .z_far = 4.6};

/// `picture` as a small sensor records it in dim light. Each seed gives other noise.
TexturePtr with_noise(const Texture& picture, double sigma, int seed) {
    cv::Mat3f noise(picture.size());
    seeded(seed).fill(noise, cv::RNG::NORMAL, cv::Scalar::all(0), cv::Scalar::all(sigma));
    const auto noisy = std::make_shared<Texture>();
    cv::add(picture, noise, *noisy, cv::noArray(), CV_8U);
    return noisy;
}

class DemoSource : public FrameSource {
public:
    DemoSource(const Demo& demo, cv::Size size) : demo_(demo), size_(size) {}

    std::string name() const override { return std::string(demo_.title); }
    int frame_count() const override { return demo_frame_count; }
    bool has_steady_range() const override { return true; }

    FramePtr frame(int index, const Context& context) const override {
        if (index < 0 || index >= demo_frame_count) {
            throw InputError(fmt::format("the demo has frames 0 to {}, not {}", demo_frame_count - 1, index));
        }
        if (demo_.has_three_views) return three_views(index, context);
        if (demo_.fault == DepthFault::UnregisteredSensor) return unregistered(index, context);
        View exact = exact_view(index, 0, context.part(0, 0.45));
        View right = exact_view(index, 1, context.part(0.45, 0.9));
        right.depth.reset();
        const auto faulty = std::make_shared<DepthMap>(faulty_depth(exact, *right.texture, index));
        context.report(1);
        exact.maps.push_back(
            {MapRole::Truth, "", std::make_shared<DepthMap>(exact_depth_like(exact, faulty->encoding))});
        exact.depth = faulty;
        return std::make_shared<Frame>(Frame{{exact, right}, {std::string(demo_.description)}});
    }

private:
    FramePtr unregistered(int index, const Context& context) const {
        constexpr int lag = 2, haste = 4;  // the camera sweeps quickly, or a lag would hardly show
        constexpr double wider = 0.92, baselines_apart = 0.4;
        View view = exact_view(haste * index, 0, context.part(0, 0.5));
        const double earlier = haste * (index - lag) / demo_frames_per_second;
        Camera sensor = demo_.scene->camera(size_, earlier, baselines_apart);
        sensor.fx *= wider;
        sensor.fy *= wider;
        const auto sensed = std::make_shared<DepthMap>(
            sensed_depth(render(*demo_.scene, sensor, earlier, context.part(0.5, 1)), index, {.registration = {}}));
        view.maps.push_back({MapRole::Truth, "", std::make_shared<DepthMap>(exact_depth_like(view, sensed->encoding))});
        view.depth = sensed;
        view.time = index / demo_frames_per_second;
        return std::make_shared<Frame>(Frame{{view}, {std::string(demo_.description)}});
    }

    FramePtr three_views(int index, const Context& context) const {
        const DepthEncoding levels{.kind = DepthKind::Level, .bits = 8, .range = room_range};
        const auto view_at = [&](double position) {
            View view = exact_view(index, position, {context.stop});
            const DepthMap exact = exact_depth_like(view, levels);
            view.depth = std::make_shared<DepthMap>(DepthMap::from_stored(cv::Mat1b(exact.stored), levels));
            return view;
        };
        return std::make_shared<Frame>(Frame{{view_at(0), view_at(1), view_at(-1)}, {std::string(demo_.description)}});
    }

    /// From `position` baselines to the right.
    View exact_view(int index, double position, const Context& context) const {
        const double seconds = index / demo_frames_per_second;
        View view = render(*demo_.scene, demo_.scene->camera(size_, seconds, position), seconds, context);
        view.position = position;
        view.time = seconds;
        const int seed = position < 0 ? 2 * demo_frame_count + index : 2 * index + cvRound(position);
        if (demo_.noise > 0) view.texture = with_noise(*view.texture, demo_.noise, seed);
        return view;
    }

    DepthMap faulty_depth(const View& exact, const Texture& right, int index) const {
        switch (demo_.fault) {
            case DepthFault::BlockMatcher: {
                const double at_one_metre = demo_.scene->rig.baseline * exact.camera.fx;
                return block_matched_depth(*exact.texture, right,
                                           {.min_disparity = cvFloor(at_one_metre / room_range.z_far),
                                            .max_disparity = cvCeil(at_one_metre / room_range.z_near)});
            }
            case DepthFault::Sensor:
                return sensed_depth(exact, static_cast<unsigned>(index));
            case DepthFault::Compression:
                return compressed_depth(exact_depth_like(exact, {.kind = DepthKind::Level, .range = room_range}),
                                        {.step = 90});
            case DepthFault::UnregisteredSensor:
            case DepthFault::None:
                break;
        }
        return *exact.depth;
    }

    Demo demo_;
    cv::Size size_;
};

}  // namespace

const std::vector<Demo>& demos() {
    const Scene* living_room = &scenes().at(0);
    const Scene* gallery = &scenes().at(1);
    static const std::vector<Demo> all{
        {"stereo", "Stereo matcher",
         "The depth comes from matching 15-pixel blocks between two rendered views, which fattens near things.",
         living_room, DepthFault::BlockMatcher},
        {"sensor", "Depth sensor",
         "The depth comes from a model of a structured-light sensor, with noise, holes and an offset from the colour.",
         living_room, DepthFault::Sensor},
        {"compressed", "Compressed depth",
         "The depth is 8-bit levels, compressed in 16-pixel blocks, which blurs its edges and makes them ring.",
         gallery, DepthFault::Compression},
        {"exact", "Exact depth", "The depth is the renderer's own, so whatever is flagged in it is a false alarm.",
         living_room, DepthFault::None},
        {"noisy", "Noisy cameras",
         "The depth comes from matching blocks between two fixed cameras with sensor noise, which makes it flicker.",
         living_room, DepthFault::BlockMatcher, 4},
        {"multiview", "Three views",
         "Three moving cameras with slight noise, each with the renderer's depth as 8-bit levels: an input for the "
         "multiview codec.",
         gallery, DepthFault::None, 2, true},
        {"unregistered", "Unregistered sensor",
         "The depth comes from a sensor beside the colour camera, with a wider lens, and is two frames late.", gallery,
         DepthFault::UnregisteredSensor}};
    return all;
}

FrameSourcePtr open_demo(std::string_view id, cv::Size size) {
    if (size.empty()) throw InputError(fmt::format("a demo cannot be {}x{} pixels", size.width, size.height));
    std::vector<std::string_view> ids;
    for (const Demo& demo : demos()) {
        if (demo.id == id) return std::make_shared<DemoSource>(demo, size);
        ids.push_back(demo.id);
    }
    throw InputError(fmt::format("there is no demo '{}'; choose one of {}", id, fmt::join(ids, ", ")));
}

SourceKind demo_scenes() {
    return {.open = [](const InputSpec& spec) -> FrameSourcePtr {
        if (spec.demo.empty()) return nullptr;
        for (const Path& path : spec.paths())
            throw InputError(path, "a demo is opened without files; leave out this or --demo");
        return open_demo(spec.demo);
    }};
}

}  // namespace depthlens
