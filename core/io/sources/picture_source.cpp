#include <fmt/format.h>
#include <opencv2/imgproc.hpp>

#include <algorithm>
#include <cmath>
#include <list>
#include <utility>

#include "core/geometry/registration.h"
#include "core/geometry/stretching.h"
#include "core/io/cameras/trajectory.h"
#include "core/io/formats/image_file.h"
#include "core/io/formats/raster_conversion.h"
#include "core/io/sources/confidence_track.h"
#include "core/io/sources/depth_camera.h"
#include "core/io/sources/depth_track.h"
#include "core/io/sources/frame_list.h"
#include "core/io/sources/name_roles.h"
#include "core/io/sources/sidecars.h"
#include "core/io/sources/source_kind.h"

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
        if (depth_) common_.first().depth_name = name_of(*depth_);
        frames_ = list_frames(texture_ ? &*texture_ : nullptr, depth_ ? &depth_->track() : nullptr, common_.notes);
        pair_further_tracks();
        find_size();
        sidecars_ = read_sidecars(spec, frames_[0].key, size_, common_.notes);
        decide_cameras();
        check_sizes();
        decide_encodings();
        read_masks();
        open_confidence();
        if (!spec.trajectory.empty()) trajectory_.emplace(spec.trajectory);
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
        FrameInfo info{listed.key.number.value_or(listed.place), inside_file ? "" : listed.key.path.stem().string(),
                       sidecars_.files, listed.gap};
        const auto add = [&](const Track* track, int entry) {
            if (track && entry != unpaired) info.files.push_back(track->entries()[entry].path);
        };
        add(texture_ ? &*texture_ : nullptr, listed.texture);
        add(depth_ ? &depth_->track() : nullptr, listed.depth);
        for (const FurtherTrack& further : further_) add(&further.track(), further.entries[listed.place]);
        if (confidence_) add(&confidence_->track(), confidence_entries_[listed.place]);
        if (trajectory_) info.files.push_back(spec_.trajectory);
        return info;
    }

    FramePtr frame(int index, const Context& context) const override {
        const ListedFrame& listed = frames_.at(index);
        if (texture_ && depth_ && (listed.texture == unpaired || listed.depth == unpaired)) {
            throw InputError(listed.key.path,
                             listed.depth == unpaired ? "its depth map is missing" : "its colour image is missing");
        }
        auto frame = std::make_shared<Frame>(common_);
        View& first = frame->first();
        if (!camera_entries_.empty() && camera_entries_[listed.place] != unpaired && !spec_.intrinsics) {
            const Path& file = sidecars_.camera_per_frame[camera_entries_[listed.place]].path;
            const Camera camera = camera_for(read_camera_file(file, sidecars_.hints).records[0]);
            for (View& view : frame->views) {
                if (!view.is_calibrated) view.camera = camera;
            }
            if (camera.camera_from_world != cv::Matx34d::eye()) first.pose = camera.camera_from_world;
        }
        if (depth_) read_depth(*depth_, listed.depth, first);
        if (confidence_ && confidence_entries_[listed.place] != unpaired)
            first.sensor_confidence = confidence_->read(confidence_entries_[listed.place]);
        if (depth_camera_) register_depth(first, context);
        if (!first.sensor_confidence.empty()) first.sensor_confidence = resampled(first.sensor_confidence, size_);
        if (trajectory_)
            first.pose =
                listed.key.seconds ? trajectory_->at(*listed.key.seconds) : trajectory_->of_frame(listed.place);
        context.throw_if_stopped();
        if (texture_) {
            first.texture =
                listed.texture == first_texture_entry_ ? first_texture_ : read_texture(*texture_, listed.texture);
            first.time = texture_->entries()[listed.texture].seconds;
        }
        context.throw_if_stopped();
        for (const FurtherTrack& further : further_)
            read_into(frame->views[further.view], further, further.entries[listed.place]);
        return frame;
    }

private:
    void read_depth(const DepthTrack& maps, int entry, View& view) const {
        const auto map = std::make_shared<const DepthMap>(maps.read(entry));
        view.recorded = {map, view.camera.resized(map->size()), maps.track().entries()[entry].seconds};
        view.depth = fitted(map, size_);
        if (!view.texture) view.time = view.recorded.time;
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

    void read_into(View& view, const FurtherTrack& further, int entry) const {
        if (further.role) {
            NamedMap map{*further.role, further.maps ? name_of(*further.maps) : ""};
            if (entry != unpaired && further.maps)
                map.depth = fitted(std::make_shared<DepthMap>(further.maps->read(entry)), size_);
            if (entry != unpaired && further.pictures) map.picture = read_texture(*further.pictures, entry);
            view.maps.push_back(map);
        } else if (entry != unpaired && further.maps) {
            read_depth(*further.maps, entry, view);
        } else if (entry != unpaired) {
            view.texture = read_texture(*further.pictures, entry);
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
        if (!spec_.depth.empty()) note(depth_.emplace(spec_.depth, spec_.raw).track());
        // The layout that the user gives is the depth's; a texture shares only its size, if there is a depth.
        const RawLayout texture_layout{spec_.raw.size, depth_ ? spec_.texture_pixel_format : spec_.raw.pixel_format};
        if (!spec_.texture.empty()) note(texture_.emplace(spec_.texture, Purpose::Texture, texture_layout));
        const auto add = [&](const Path& path, Purpose purpose, size_t view, std::optional<MapRole> role = {}) {
            if (path.empty()) return;
            FurtherTrack& further = further_.emplace_back(FurtherTrack{view, role});
            if (purpose == Purpose::Texture) further.pictures.emplace(path, purpose, texture_layout);
            if (purpose == Purpose::Depth) further.maps.emplace(path, spec_.raw);
            if (role == MapRole::Truth) truth_ = &*further.maps;
            common_.views.resize(std::max(common_.views.size(), view + 1));
        };
        add(spec_.truth, Purpose::Depth, 0, MapRole::Truth);
        add(spec_.other_texture, Purpose::Texture, 1);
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

    void find_size() {
        if (texture_) {
            const Raster raster = first_that_works(
                texture_->size(), [this](int entry) { return texture_->read(first_texture_entry_ = entry); });
            // The depth's pixels are never turned, so the photo follows its tag only if they already do.
            orientation_ = depth_ && same_shape(raster.samples.size(), depth_->size()) ? 1 : raster.orientation;
            if (orientation_ != raster.orientation)
                common_.notes.emplace_back(
                    "The photo's orientation tag is not applied, so that it stays as its depth is.");
            first_texture_ = std::make_shared<Texture>(upright(to_texture(raster), orientation_));
        }
        size_ = texture_ ? first_texture_->size() : depth_->size();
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
        if (!spec_.stretch && !same_shape(own, size_) && std::abs(own.aspectRatio() / size_.aspectRatio() - 1) > 0.01) {
            throw OpenQuestion(
                path, fmt::format("its size, {}, does not fit the {} of {}; if both show the same view, add --stretch",
                                  text_of(own), text_of(size_), (texture_ ? spec_.texture : spec_.depth).string()));
        }
        common_.notes.push_back(fmt::format("{}: resampled from {} to {} by nearest neighbour.",
                                            path.filename().string(), text_of(own), text_of(size_)));
    }

    TexturePtr read_texture(const Track& track, int entry) const {
        const Texture texture = upright(to_texture(track.read(entry)), orientation_);
        if (texture.size() != size_) {
            throw InputError(track.entries()[entry].path, fmt::format("its size, {}, is not the other pictures' {}",
                                                                      text_of(texture.size()), text_of(size_)));
        }
        return std::make_shared<Texture>(texture);
    }

    void decide_encodings() {
        if (depth_ && depth_->track().is_tum_list() && !sidecars_.known.scale) {
            sidecars_.known = {.kind = DepthKind::Depth,
                               .scale = 5000,
                               .reason = "TUM's unit, as it comes with a TUM list",
                               .is_convention = true};
        }
        // A PFM holds metres or pixels and does not say which; a 16-bit truth of distances settles it.
        const bool truth_tells = depth_ && truth_ && extension_of(depth_->track().entries()[0].path) == ".pfm" &&
                                 truth_->bits() == 16 && !sidecars_.known.kind;
        if (truth_tells && role_in_name(spec_.depth.filename().string()) != NameRole::Depth) {
            std::vector<std::string> said_later;
            truth_->decide_encoding({.kind = spec_.truth_kind}, {}, said_later);
            if (truth_->encoding().kind == DepthKind::Depth)
                sidecars_.known = {.kind = DepthKind::Depth, .reason = "like the truth"};
        }
        if (depth_) depth_->decide_encoding(spec_.overrides, sidecars_.known, common_.notes);
        // A map stored as the main one is means the same by its numbers, whatever its name suggests.
        const auto like_main = [this](const DepthTrack& maps, KnownEncoding known) {
            if (!depth_ || depth_->bits() != maps.bits() ||
                (maps.bits() == 0 && depth_->encoding().kind == DepthKind::Relative))
                return known;
            const DepthEncoding& main = depth_->encoding();
            return KnownEncoding{main.kind, main.scale, known.invalid, known.range, known.bits, "like the depth"};
        };
        for (FurtherTrack& further : further_) {
            if (!further.maps || further.role == MapRole::Truth) continue;
            further.maps->decide_encoding(
                spec_.overrides, like_main(*further.maps, further.view == 1 ? sidecars_.other_known : sidecars_.known),
                common_.notes);
        }
        if (!truth_) return;
        EncodingOverrides overrides = spec_.overrides;
        if (spec_.truth_kind) overrides.kind = spec_.truth_kind;
        if (spec_.truth_kind || spec_.truth_scale) overrides.scale = spec_.truth_scale;
        truth_->decide_encoding(overrides, like_main(*truth_, sidecars_.known), common_.notes);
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
        } else if (camera.assumed && main_track().is_tum_list() && size_ == cv::Size(640, 480)) {
            camera.assumed = false;
            common_.notes.emplace_back("The camera is TUM's default: f 525, centre 319.5, 239.5.");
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
            const cv::Mat1b mask = to_mask(read_raster(spec_.region));
            check_fit(spec_.region, mask.size());
            common_.first().maps.push_back({.role = MapRole::Region, .mask = resampled(mask, size_)});
        }
        constexpr std::pair<const char*, const char*> middlebury[] = {{"mask_all.png", "all"},
                                                                      {"mask_nonocc.png", "non-occluded"},
                                                                      {"mask_disc.png", "discontinuities"},
                                                                      {"mask0nocc.png", "non-occluded"}};
        for (const auto& [file, name] : middlebury) {
            const Path path = spec_.truth.parent_path() / file;
            std::error_code ignored;
            if (!truth_ || view_number(spec_.truth.filename().string()) == 1 || !std::filesystem::exists(path, ignored))
                continue;
            try {
                const cv::Mat1b mask = to_mask(read_raster(path));
                if (same_shape(mask.size(), size_))
                    common_.first().maps.push_back(
                        {MapRole::Mask, std::string("Middlebury: ") + name, nullptr, resampled(mask, size_)});
            } catch (const InputError& error) {
                common_.notes.push_back(fmt::format("Not used: {}.", error.what()));
            }
        }
    }

    void open_confidence() {
        if (spec_.sensor_confidence.empty() || !depth_) return;
        confidence_.emplace(spec_.sensor_confidence, depth_->size());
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
    int orientation_ = 1;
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

SourceKind picture_folders() {
    const auto recognise = [](const Path& path, InputSpec input) -> Recognition {
        if (!is_folder(path)) return {};
        const std::vector<Candidate> streams = classified(candidates_in(path), input.raw, input.reasons);
        return {streams.empty() ? Sureness::No : Sureness::Possible, input, streams};
    };
    return {recognise, open_files};
}

}  // namespace depthlens
