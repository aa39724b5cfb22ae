#include "core/io/cameras/camera_file.h"
#include "core/io/sources/layouts/parts.h"

namespace depthlens {
namespace {

/// As iMAP and NICE-SLAM render it: cam_params.json above the scenes, each with results/ and traj.txt.
std::optional<LayoutFacts> describe_replica(const FirstPictures& pictures) {
    if (pictures.depth.parent_path().filename() != "results" ||
        !pictures.depth.filename().native().starts_with("depth"))
        return std::nullopt;
    const Path parameters = found_above(pictures.depth, "cam_params.json", 2),
               poses = found_above(pictures.depth, "traj.txt", 1);
    if (parameters.empty() && poses.empty()) return std::nullopt;
    LayoutFacts facts{{.kind = DepthKind::Depth, .scale = 6553.5, .reason = "Replica's unit", .is_convention = true}};
    if (!parameters.empty()) {
        const CameraRecord record = read_camera_file(parameters).records[0];
        if (record.scale)
            facts.known = {.kind = DepthKind::Depth, .scale = record.scale, .reason = "cam_params.json says so"};
        facts.camera = record.camera;
        facts.files.push_back(parameters);
        facts.note = "cam_params.json: Replica's camera.";
    }
    if (poses.empty()) return facts;
    std::map<int64_t, FrameFacts> frames;
    for (const std::vector<double>& row : number_rows(poses))
        frames.emplace(
            std::ssize(frames),
            FrameFacts{.pose = row.size() == 16 ? pose_from_placement(cv::Matx34d(row.data())) : std::nullopt});
    facts.of_frame = looked_up_by_number(frames);
    facts.files.push_back(poses);
    return facts;
}

}  // namespace

DataSetLayout replica_layout() {
    return {describe_replica};
}

}  // namespace depthlens
