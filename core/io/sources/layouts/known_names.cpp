#include "core/io/sources/layouts/parts.h"

namespace depthlens {
namespace {

/// A producer that states nothing, and is known only by how it names its files.
struct NamedProducer {
    const char* pattern;  ///< of the depth's whole path
    const char* name;
    DepthKind kind;
    std::optional<double> scale;
    std::optional<bool> along_ray;
    std::optional<bool> flip;
    BitOrder order = BitOrder::Plain;
    const char* beside = nullptr;  ///< a folder that must lie beside the depth's
};

using enum DepthKind;

constexpr NamedProducer producers[] = {
    {"*sunrgbd*/depth*/*.png", "SUN RGB-D's", Depth, 1000, {}, {}, BitOrder::RotatedByThree},
    {"*/depth*/*.png", "SUN RGB-D's", Depth, 1000, {}, {}, BitOrder::RotatedByThree, "fullres"},
    {"*/depth*/*.png", "SUN RGB-D's", Depth, 1000, {}, {}, BitOrder::RotatedByThree, "depth_bfx"},
    {"*/proj_depth/*.png", "KITTI's", Depth, 256},
    {"*_drive_[0-9][0-9][0-9][0-9]_sync_*depth*.png", "KITTI's", Depth, 256},
    {"*/velodyne_raw/*.png", "KITTI's", Depth, 256},
    {"*/nyu2_train/*.png", "DenseDepth's 8-bit NYU frames", Depth, 25.5},
    {"*_d[0-2]_[0-5].png", "Matterport3D's", Depth, 4000},
    {"*_domain_depth_euclidean.png", "Taskonomy's", Depth, 512, true},
    {"*_domain_depth*.png", "Taskonomy's and 2D-3D-S's", Depth, 512},
    {"*[0-9]_left_depth.npy", "TartanAir's", Depth, {}, false},
    {"*[0-9]_right_depth.npy", "TartanAir's", Depth, {}, false},
    {"*doors_[0-9][0-9][0-9]_[0-9][0-9][0-9]_depth.npy", "DIODE's", Depth},
    {"*outdoor_[0-9][0-9][0-9]_[0-9][0-9][0-9]_depth.npy", "DIODE's", Depth},
    {"*/img_*_1_[0-9][0-9][0-9][0-9][0-9][0-9][0-9][0-9][0-9]*.pfm", "AirSim's planar depth", Depth, {}, false, true},
    {"*/img_*_2_[0-9][0-9][0-9][0-9][0-9][0-9][0-9][0-9][0-9]*.pfm",
     "AirSim's perspective depth",
     Depth,
     {},
     true,
     true},
    {"*/demo[_-]output/*.npy", "RAFT-Stereo's", Disparity},
    {"*/depth_npy/*.npy", "Marigold's", Affine},
    {"*/depth_bw/*.png", "Marigold's", Affine},
};

std::optional<LayoutFacts> describe_known_names(const FirstPictures& pictures) {
    const Path& depth = pictures.depth;
    for (const NamedProducer& producer : producers) {
        if (!matches(depth.native(), producer.pattern) ||
            (producer.beside && !is_folder(depth.parent_path().parent_path() / producer.beside)))
            continue;
        return LayoutFacts{{.kind = producer.kind,
                            .scale = producer.scale,
                            .reason = std::string("it is named like ") + producer.name,
                            .is_convention = true,
                            .packing = producer.order == BitOrder::Plain
                                           ? std::nullopt
                                           : std::optional(Packing{.order = producer.order}),
                            .along_ray = producer.along_ray,
                            .flip = producer.flip}};
    }
    // These scripts save a preview of the same name beside the numbers.
    const Path name = Path(depth).replace_extension();
    if (matches(depth.native(), "*_disp.npy") && is_file(name.native() + ".jpeg"))
        return LayoutFacts{.known = {.kind = Relative, .reason = "it lies beside a preview, as Monodepth's does"},
                           .is_stretched = true};
    if (extension_of(depth) == ".npz" && is_file(name.native() + ".jpg"))
        return LayoutFacts{
            {.kind = Depth, .reason = "it lies beside a JPEG of its name, as Depth Pro's does", .is_convention = true}};
    return std::nullopt;
}

}  // namespace

DataSetLayout known_names_layout() {
    return {describe_known_names};
}

}  // namespace depthlens
