#include <fmt/format.h>
#include <opencv2/imgproc.hpp>

#include <algorithm>
#include <cmath>
#include <list>
#include <set>
#include <utility>

#include "core/geometry/registration.h"
#include "core/geometry/stretching.h"
#include "core/io/cameras/trajectory.h"
#include "core/io/formats/raster_conversion.h"
#include "core/io/meaning/picture_evidence.h"
#include "core/io/sources/confidence_track.h"
#include "core/io/sources/depth_camera.h"
#include "core/io/sources/depth_track.h"
#include "core/io/sources/encodings.h"
#include "core/io/sources/frame_list.h"
#include "core/io/sources/photo_orientation.h"
#include "core/io/sources/scoring_masks.h"
#include "core/io/sources/sidecars.h"

namespace depthlens {
namespace {

std::string text_of(cv::Size size) {
    return fmt::format("{}x{}", size.width, size.height);
}

cv::Mat resampled(const cv::Mat& picture, cv::Size size) {
    if (picture.size() == size) return picture;
    cv::Mat result;
    cv::resize(picture, result, size, 0, 0, cv::INTER_NEAREST_EXACT);
    return result;
}

std::string name_of(const DepthTrack& maps) {
    const Path& path = maps.track().path();
    return (path.has_filename() ? path : path.parent_path()).stem().string();
}

DepthPtr fitted(const DepthPtr& recorded, cv::Size size) {
    return recorded->size() == size ? recorded : std::make_shared<DepthMap>(stretched(*recorded, size));
}

/// A track beside the first view's texture and depth, and where in a frame its pictures go.
struct FurtherTrack {
    size_t view = 0;
    std::optional<MapRole> role;  ///< none for the view's own texture or depth
    std::optional<Track> pictures;
    std::optional<DepthTrack> maps;
    std::vector<int> entries;  ///< for each frame

    const Track& track() const { return maps ? maps->track() : *pictures; }
};

class PictureSource : public FrameSource {
public:
    explicit PictureSource(const InputSpec& spec) : spec_(spec) {
        common_.notes = spec.reasons;
        open_tracks();
        file_new_notes(NoteTopic::Files);
        if (depth_) common_.first().depth_name = name_of(*depth_);
        frames_ = list_frames(texture_ ? &*texture_ : nullptr, depth_ ? &depth_->track() : nullptr, common_.notes);
        pair_further_tracks();
        file_new_notes(NoteTopic::Frames);
        find_size();
        file_new_notes(NoteTopic::Files);
        find_sidecars();
        decide_cameras();
        file_new_notes(NoteTopic::Camera);
        check_sizes();
        decide_meanings();
        file_new_notes(NoteTopic::Numbers);
        read_masks();
        open_confidence();
        if (!spec.trajectory.empty()) trajectory_.emplace(spec.trajectory);
        // The streams of one recording share its notes.
        std::set<std::string> said;
        std::erase_if(common_.notes, [&](const std::string& note) { return !said.insert(note).second; });
    }

    std::string name() const override {
        const Path path = (std::filesystem::absolute(spec_.main_path()).lexically_normal() / "x").parent_path();
        return (path.parent_path().filename() / path.filename()).string();
    }

    int frame_count() const override { return static_cast<int>(frames_.size()); }

    double frames_per_second() const override {
        return std::clamp(main_track().frames_per_second().value_or(30), 1.0, 240.0);
    }

    FrameInfo info(int index) const override {
        const ListedFrame& listed = frames_.at(index);
        const bool inside_file = main_track().is_one_file() && main_track().size() > 1;
        FrameInfo info{listed.key.number.value_or(listed.place),
                       inside_file ? "" : listed.key.path.stem().string(),
                       {},
                       listed.gap,
                       listed.key.seconds,
                       sidecars_.files};
        const auto add = [&](const Track* track, int entry) {
            if (!track || entry == unpaired) return;
            info.files.push_back(track->entries()[entry].path);
            if (const auto& recording = track->first().recording)
                info.files.insert(info.files.end(), recording->parts.begin(), recording->parts.end());
        };
        add(texture_ ? &*texture_ : nullptr, listed.texture);
        add(depth_ ? &depth_->track() : nullptr, listed.depth);
        for (const FurtherTrack& further : further_) add(&further.track(), further.entries[listed.place]);
        if (confidence_) add(&confidence_->track(), confidence_entries_[listed.place]);
        if (trajectory_) info.sidecars.push_back(spec_.trajectory);
        return info;
    }

    FramePtr frame(int index, const Context& context) const override {
        const ListedFrame& listed = frames_.at(index);
        if (texture_ && listed.texture == unpaired) throw InputError(listed.key.path, "its colour image is missing");
        auto frame = std::make_shared<Frame>(common_);
        View& first = frame->first();
        if (texture_) {
            first.texture = listed.texture == first_texture_entry_
                                ? first_texture_
                                : read_texture(*texture_, listed.texture, listed.depth, frame->notes);
            first.time = texture_->entries()[listed.texture].seconds;
        }
        context.throw_if_stopped();
        try {
            if (depth_ && listed.depth == unpaired) throw InputError(listed.key.path, "its depth map is missing");
            if (depth_)
                first.recorded =
                    depth_->read(listed.depth, texture_ ? first.texture->size() != size_ : sidecars_.sizes_vary);
        } catch (const InputError& error) {
            if (!texture_) throw;
            frame->views = {{.texture = first.texture, .camera = first.camera}};
            throw FrameWithoutDepth(error, frame);
        }
        const cv::Size size = size_of(first, listed);
        place_cameras(*frame, listed, size);
        if (depth_) take_depth(first.recorded, size, first);
        if (confidence_ && confidence_entries_[listed.place] != unpaired)
            first.sensor_confidence = confidence_->read(confidence_entries_[listed.place]);
        if (depth_camera_) register_depth(first, context);
        if (!first.sensor_confidence.empty()) first.sensor_confidence = resampled(first.sensor_confidence, size);
        context.throw_if_stopped();
        for (const FurtherTrack& further : further_)
            read_into(frame->views[further.view], further, further.entries[listed.place], size);
        return frame;
    }

private:
    void file_new_notes(NoteTopic topic) {
        for (const std::string& note : common_.notes) common_.note_topics.try_emplace(note, topic);
    }

    /// Photos of a collection may each have a size of their own, if their depth agrees.
    cv::Size size_of(const View& view, const ListedFrame& listed) const {
        const cv::Size size = view.texture ? view.texture->size() : view.recorded.map->size();
        const bool agrees = view.texture && view.recorded.map && same_shape(size, view.recorded.map->size()) &&
                            view.recorded.map->size() != depth_->size();
        if (size == size_ || ((agrees || sidecars_.sizes_vary) && !depth_camera_ && common_.first().maps.empty()))
            return size;
        throw InputError(texture_ ? texture_->entries()[listed.texture].path : listed.key.path,
                         fmt::format("its size, {}, is not the other pictures' {}", text_of(size), text_of(size_)));
    }

    void place_cameras(Frame& frame, const ListedFrame& listed, cv::Size size) const {
        View& first = frame.first();
        const FrameFacts facts = sidecars_.of_frame ? sidecars_.of_frame(listed.key) : FrameFacts();
        std::optional<Camera> own = sidecars_.has_stated_camera ? facts.camera : std::nullopt;
        first.pose = facts.pose;
        if (!first.time) first.time = facts.seconds;
        if (!camera_entries_.empty() && camera_entries_[listed.place] != unpaired) {
            own = camera_in_frame_file(sidecars_, camera_entries_[listed.place]);
            if (own->camera_from_world != cv::Matx34d::eye() && !own->baseline) first.pose = own->camera_from_world;
        }
        for (View& view : frame.views) {
            if (own && !spec_.intrinsics && !view.is_calibrated)
                view.camera = own->size.empty() ? camera_for({*own}) : *own;
            if (view.camera.size != size)
                view.camera = view.camera.assumed && !own ? Camera::assume(size) : view.camera.resized(size);
        }
        if (trajectory_)
            first.pose =
                listed.key.seconds ? trajectory_->at(*listed.key.seconds) : trajectory_->of_frame(listed.place);
    }

    static void take_depth(RecordedDepth recorded, cv::Size size, View& view) {
        recorded.camera = view.camera.resized(recorded.map->size());
        view.depth = fitted(recorded.map, size);
        if (!view.texture && recorded.time) view.time = recorded.time;
        view.recorded = std::move(recorded);
    }

    void register_depth(View& view, const Context& context) const {
        view.recorded.camera = *depth_camera_;
        view.recorded.camera.camera_from_world =
            composed(depth_camera_->camera_from_world, view.camera.camera_from_world);
        view.maps.push_back({.role = MapRole::Unregistered, .depth = view.depth});
        cv::Mat1i sources;
        view.depth = std::make_shared<DepthMap>(registered_depth(view.recorded, view.camera, {context.stop}, &sources));
        if (view.sensor_confidence.empty()) return;
        const cv::Mat1b recorded = std::exchange(view.sensor_confidence, cv::Mat1b(sources.size()));
        std::transform(sources.begin(), sources.end(), view.sensor_confidence.begin(),
                       [&](int source) { return source < 0 ? 0 : recorded(source); });
    }

    void read_into(View& view, const FurtherTrack& further, int entry, cv::Size size) const {
        TexturePtr picture;
        if (std::vector<std::string> said_of_first; entry != unpaired && further.pictures) {
            picture = read_texture(*further.pictures, entry, unpaired, said_of_first);
            if (picture->size() != size) {
                throw InputError(further.pictures->entries()[entry].path,
                                 fmt::format("its size, {}, is not the other pictures' {}", text_of(picture->size()),
                                             text_of(size)));
            }
        }
        const RecordedDepth recorded =
            entry != unpaired && further.maps ? further.maps->read(entry, size != size_) : RecordedDepth();
        if (further.role) {
            view.maps.push_back({*further.role,
                                 further.maps ? name_of(*further.maps) : "",
                                 recorded.map ? fitted(recorded.map, size) : nullptr,
                                 {},
                                 picture});
        } else if (recorded.map) {
            take_depth(recorded, size, view);
        } else if (picture) {
            view.texture = picture;
            view.time = further.pictures->entries()[entry].seconds;
        }
    }

    const Track& main_track() const { return depth_ ? depth_->track() : *texture_; }

    /// A file that states no size describes the picture whose middle is nearer to its principal point.
    Camera camera_for(const CameraRecord& record) const {
        Camera camera = record.camera;
        const auto misfit = [&](cv::Size size) { return std::abs(std::log(2 * camera.cx / size.width)); };
        if (camera.size.empty() && depth_ && misfit(depth_->size()) < misfit(size_)) camera.size = depth_->size();
        return camera.resized(size_);
    }

    void open_tracks() {
        const auto note = [this](const Track& track) {
            for (const std::string& text : track.notes()) common_.notes.push_back(text);
        };
        if (!spec_.depth.empty())
            note(depth_.emplace(spec_.depth, spec_.raw, StreamWish{spec_.stream_of(&InputSpec::depth)}).track());
        // The layout that the user gives is the depth's; a texture shares only its size, if there is a depth.
        const RawLayout texture_layout{spec_.raw.size, depth_ ? spec_.texture_pixel_format : spec_.raw.pixel_format};
        const RecordedStream* partner = depth_ ? depth_->track().first().stream : nullptr;
        if (!spec_.texture.empty())
            note(texture_.emplace(spec_.texture, Purpose::Texture, texture_layout,
                                  StreamWish{spec_.stream_of(&InputSpec::texture), {}, partner}));
        const auto add = [&](const Path& path, Purpose purpose, size_t view, std::optional<MapRole> role = {},
                             const StreamWish& wish = {}) {
            if (path.empty()) return;
            FurtherTrack& further = further_.emplace_back(FurtherTrack{view, role});
            if (purpose == Purpose::Texture) further.pictures.emplace(path, purpose, texture_layout, wish);
            if (purpose == Purpose::Depth) further.maps.emplace(path, spec_.raw, wish);
            if (role == MapRole::Truth) truth_ = &*further.maps;
            common_.views.resize(std::max(common_.views.size(), view + 1));
        };
        add(spec_.truth, Purpose::Depth, 0, MapRole::Truth, {spec_.stream_of(&InputSpec::truth), StreamContent::Truth});
        add(spec_.other_texture, Purpose::Texture, 1, {}, {spec_.stream_of(&InputSpec::other_texture)});
        add(spec_.synthesized, Purpose::Texture, 0, MapRole::Rendering);
        add(spec_.third_texture, Purpose::Texture, 2);
        add(spec_.other_depth, Purpose::Depth, 1);
        add(spec_.third_depth, Purpose::Depth, 2);
        for (const Path& path : spec_.further_depths) add(path, Purpose::Depth, 0, MapRole::FurtherDepth);
    }

    std::vector<int> entries_for(const std::vector<NumberedFile>& files, const Path& path) {
        const std::vector<int> partners = pair_up(keys_, files).partners;
        if (const auto lacking = std::ranges::count(partners, unpaired)) {
            common_.notes.push_back(fmt::format("{}: nothing for {} of the {} frames.", path.filename().string(),
                                                lacking, partners.size()));
        }
        return partners;
    }

    void pair_further_tracks() {
        for (const ListedFrame& frame : frames_) keys_.push_back(frame.key);
        for (FurtherTrack& further : further_)
            further.entries = entries_for(further.track().entries(), further.track().path());
    }

    /// The first texture is that of the first usable depth, where there is one.
    void find_size() {
        if (texture_) {
            const auto sampled =
                depth_ ? std::ranges::find(frames_, depth_->sample_index(), &ListedFrame::depth) : frames_.end();
            const int start = sampled == frames_.end() ? 0 : std::max(0, sampled->texture);
            first_texture_ = first_that_works(texture_->size(), [&](int attempt) {
                first_texture_entry_ = (start + attempt) % texture_->size();
                return read_texture(*texture_, first_texture_entry_, depth_ ? depth_->sample_index() : unpaired,
                                    common_.notes);
            });
            is_sample_paired_ = sampled != frames_.end() && sampled->texture == first_texture_entry_;
        }
        size_ = texture_ ? first_texture_->size() : depth_->size();
    }

    void find_sidecars() {
        const auto whole_path = [](const Track* track, int entry) {
            return track ? std::filesystem::absolute(track->entries()[entry].path).lexically_normal() : Path();
        };
        const Track *depth = depth_ ? &depth_->track() : nullptr, *texture = texture_ ? &*texture_ : nullptr;
        const auto other =
            std::ranges::find_if(further_, [](const FurtherTrack& one) { return one.view == 1 && one.pictures; });
        const FirstPictures first{spec_, whole_path(depth, depth ? depth_->sample_index() : 0),
                                  whole_path(texture, first_texture_entry_), size_};
        const Sidecars stated =
            stated_facts(first, depth, texture, other == further_.end() ? nullptr : &other->track(), common_.notes);
        sidecars_ = read_sidecars(spec_, frames_[0].key, size_, stated, common_.notes);
    }

    void check_sizes() {
        if (depth_ && !depth_camera_) check_fit(depth_->track().path(), depth_->size());
        for (const FurtherTrack& further : further_) {
            if (further.maps) check_fit(further.track().path(), further.maps->size());
        }
    }

    void check_fit(const Path& path, cv::Size own) {
        if (own == size_) return;
        // A sensor's 848x480 beside its 960x540 is meant as one shape.
        if (!spec_.stretch && !sidecars_.is_stretched && !same_shape(own, size_) &&
            std::abs(own.aspectRatio() / size_.aspectRatio() - 1) > 0.01) {
            throw OpenQuestion(
                path, fmt::format("its size, {}, does not fit the {} of {}; if both show the same view, add --stretch",
                                  text_of(own), text_of(size_), (texture_ ? spec_.texture : spec_.depth).string()));
        }
        common_.notes.push_back(fmt::format("{}: resampled from {} to {} by nearest neighbour.",
                                            path.filename().string(), text_of(own), text_of(size_)));
    }

    /// Without a depth entry, the first usable depth stands for it.
    TexturePtr read_texture(const Track& track, int entry, int depth_entry, std::vector<std::string>& notes) const {
        const auto numbers = [&] {
            if (depth_entry == unpaired || depth_entry == depth_->sample_index()) return depth_->sample_numbers();
            try {
                return without_zeros(depth_->read(depth_entry, true).map->stored);
            } catch (const InputError&) {
                return depth_->sample_numbers();  // reading the frame reports it
            }
        };
        std::vector<std::string> said;
        const Texture texture =
            oriented_like_its_depth(track.read(entry), depth_ ? std::function(numbers) : nullptr, said);
        if (!said.empty() && std::ranges::count(notes, said[0]) == 0) notes.push_back(said[0]);
        return std::make_shared<Texture>(texture);
    }

    void decide_meanings() {
        DepthTracks tracks{depth_ ? &*depth_ : nullptr, truth_};
        tracks.show_one_picture = frames_.size() == 1 && common_.views.size() == 1;
        for (FurtherTrack& further : further_) {
            if (further.maps && further.role != MapRole::Truth)
                (further.view == 1 ? tracks.second_view : tracks.further.emplace_back()) = &*further.maps;
        }
        DepthTrack::Surroundings surroundings{is_sample_paired_ && !depth_camera_ ? first_texture_ : nullptr,
                                              depth_camera_.value_or(common_.first().camera)};
        common_.doubts = decide_encodings(tracks, spec_, sidecars_, surroundings, common_.notes);
        for (View& view : common_.views) {
            if (view.camera.assumed && !depth_camera_) view.camera = surroundings.camera;
        }
    }

    void decide_cameras() {
        Camera& camera = common_.first().camera =
            sidecars_.camera ? camera_for(*sidecars_.camera) : Camera::assume(size_);
        if (const auto& given = texture_ || !spec_.depth_intrinsics ? spec_.intrinsics : spec_.depth_intrinsics) {
            if (!((*given)[0] > 0 && (*given)[1] > 0))
                throw InputError("--intrinsics needs positive focal lengths: FX,FY,CX,CY");
            std::tie(camera.fx, camera.fy, camera.cx, camera.cy) =
                std::tuple((*given)[0], (*given)[1], (*given)[2], (*given)[3]);
            camera.assumed = false;
        }
        if (depth_ && texture_)
            depth_camera_ = separate_depth_camera(spec_, sidecars_, camera, depth_->size(), common_.notes);
        const Camera shared = camera;
        if (sidecars_.other_camera && common_.views.size() < 2) common_.views.resize(2);
        const double positions[] = {0, spec_.other_position.value_or(1), spec_.third_position.value_or(-1)};
        for (size_t i = 1; i < common_.views.size(); ++i) {
            // A position that the user gives describes a rectified pair, and replaces the second camera.
            const bool is_calibrated = i == 1 && sidecars_.other_camera && !spec_.other_position;
            common_.views[i] = {.camera = is_calibrated ? camera_for(*sidecars_.other_camera) : shared,
                                .position = positions[i],
                                .is_calibrated = is_calibrated};
        }
        if (!sidecars_.camera_per_frame.empty())
            camera_entries_ = entries_for(sidecars_.camera_per_frame, sidecars_.files.front());
    }

    void read_masks() {
        if (!spec_.region.empty()) {
            const cv::Mat1b mask = to_mask(open_raster_stream(spec_.region, Purpose::Depth)->read(0));
            check_fit(spec_.region, mask.size());
            common_.first().maps.push_back({.role = MapRole::Region, .mask = resampled(mask, size_)});
            if (cv::countNonZero(common_.region()) == 0)
                throw InputError(spec_.region,
                                 "the mask is empty; the pixels that count must be white, or 1, and the others 0");
        }
        if (truth_)
            std::ranges::copy(masks_beside(spec_.truth, size_, common_.notes),
                              std::back_inserter(common_.first().maps));
    }

    void open_confidence() {
        if (spec_.sensor_confidence.empty() || !depth_) return;
        confidence_.emplace(spec_.sensor_confidence, depth_->size(), spec_.stream_of(&InputSpec::sensor_confidence));
        confidence_entries_ = entries_for(confidence_->track().entries(), spec_.sensor_confidence);
        common_.notes.push_back(
            fmt::format("The sensor's confidence is taken to run from 0 for none to {:g}.", confidence_->full_scale()));
    }

    InputSpec spec_;
    std::optional<Track> texture_;
    std::optional<DepthTrack> depth_;
    std::list<FurtherTrack> further_;
    DepthTrack* truth_ = nullptr;  ///< one of those
    std::optional<ConfidenceTrack> confidence_;
    std::optional<Trajectory> trajectory_;
    Sidecars sidecars_;
    std::optional<Camera> depth_camera_;
    std::vector<ListedFrame> frames_;
    std::vector<NumberedFile> keys_;
    std::vector<int> camera_entries_, confidence_entries_;
    cv::Size size_;
    bool is_sample_paired_ = false;  ///< the first texture goes with the first usable depth
    int first_texture_entry_ = 0;
    TexturePtr first_texture_;
    Frame common_;  ///< all that is the same in every frame
};

}  // namespace

FrameSourcePtr open_files(const InputSpec& spec) {
    if (spec.texture.empty() && spec.depth.empty())
        throw InputError("nothing to open; give --input, or --depth and --texture");
    return std::make_shared<PictureSource>(spec);
}

}  // namespace depthlens
