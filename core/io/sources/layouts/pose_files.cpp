#include "core/io/sources/layouts/parts.h"

namespace depthlens {
namespace {

/// ScanNet's pose/N.txt beside depth/N.png, or 7-Scenes' frame-N.pose.txt beside frame-N.depth.png.
Path pose_file_of(const Path& depth) {
    if (depth.stem().extension() == ".depth") return Path(depth).replace_extension().replace_extension(".pose.txt");
    return depth.parent_path().parent_path() / "pose" / depth.filename().replace_extension(".txt");
}

/// Each holds the matrix that places the camera in the world.
FrameFacts posed_frame(const NumberedFile& depth) {
    const Path path = pose_file_of(std::filesystem::absolute(depth.path));
    std::vector<double> all;
    try {
        for (const std::vector<double>& row : number_rows(path)) all.insert(all.end(), row.begin(), row.end());
    } catch (const InputError&) {
        return {};  // the frame serves without its pose
    }
    return {.pose = all.size() == 16 ? pose_from_placement(cv::Matx34d(all.data())) : std::nullopt};
}

std::optional<LayoutFacts> describe_pose_files(const FirstPictures& pictures) {
    if (pictures.depth.empty() || !is_file(pose_file_of(pictures.depth))) return std::nullopt;
    return LayoutFacts{.of_frame = posed_frame};
}

}  // namespace

DataSetLayout pose_files_layout() {
    return {describe_pose_files};
}

}  // namespace depthlens
