#pragma once

#include <functional>
#include <optional>
#include <span>

#include "core/io/sources/source_kind.h"

namespace depthlens {

/// The first pictures of an input, by their whole paths. Either path may be empty.
struct FirstPictures {
    const InputSpec& spec;
    Path depth, texture;
    cv::Size size;
};

/// What differs from frame to frame.
struct FrameFacts {
    std::optional<Camera> camera;
    std::optional<cv::Matx34d> pose;  ///< camera from world
    std::optional<double> seconds;
};

/// What a data set's own files, or its conventions, say about its pictures.
struct LayoutFacts {
    KnownEncoding known;
    std::optional<Camera> camera;
    bool is_usual_camera = false;  ///< so a camera file beside the pictures comes first
    std::function<FrameFacts(const NumberedFile& picture)> of_frame;
    std::vector<Path> files;
    std::string note;  ///< about the camera
    bool sizes_vary = false;
    bool is_stretched = false;  ///< the depth covers the photo, whatever its shape
};

/// How a data set or a program arranges its files. What is null is done as for any folder of pictures.
struct DataSetLayout {
    /// Nothing for pictures that are not its own. Throws InputError if its own files are damaged.
    std::optional<LayoutFacts> (*describe)(const FirstPictures&) = nullptr;
    /// Finds the pictures of a dropped file or folder.
    Recognition (*recognise)(const Path&, InputSpec given) = nullptr;
    /// The pictures that a file of its own lists. Throws InputError.
    std::optional<std::vector<NumberedFile>> (*list)(const Path&, Purpose) = nullptr;
};

// Each has a file of its own, and a line in layout.cpp.
DataSetLayout tum_layout();
DataSetLayout nerfstudio_layout();
DataSetLayout colmap_layout();
DataSetLayout record3d_layout();
DataSetLayout bop_layout();
DataSetLayout replica_layout();
DataSetLayout cityscapes_layout();
DataSetLayout hypersim_layout();
DataSetLayout virtual_kitti_layout();
DataSetLayout kitti_stereo_layout();
DataSetLayout pose_files_layout();
DataSetLayout scene_description_layout();
DataSetLayout known_names_layout();

/// What the first layout that knows the pictures says. One whose files are damaged is passed over with a note.
LayoutFacts layout_facts(const FirstPictures& pictures, std::vector<std::string>& notes);

/// Nothing unless the file is a list of some layout's. Throws InputError.
std::optional<std::vector<NumberedFile>> listed_pictures(const Path& path, Purpose purpose);

}  // namespace depthlens
