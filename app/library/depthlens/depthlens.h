#pragma once

#include <array>
#include <cstdint>
#include <filesystem>
#include <map>
#include <memory>
#include <optional>
#include <stdexcept>
#include <string>
#include <vector>

#ifdef __GNUC__
#define DEPTHLENS_EXPORT __attribute__((visibility("default")))
#else
#define DEPTHLENS_EXPORT
#endif

/// The engine's public interface, which needs C++17 and no other library. Later releases only add to it.
/// Pictures are rows from the top, without padding. Any thread may call anything.
namespace depthlens::v1 {

/// Bad input or a wrong option. The message is one line: the file, the cause and the remedy.
class DEPTHLENS_EXPORT Error : public std::runtime_error {
public:
    using std::runtime_error::runtime_error;
};

enum class Kind {
    Depth,      ///< metres
    Disparity,  ///< pixels
    Level,      ///< 0 to 255, linear in 1/Z; 255 is nearest
    Relative,   ///< inverse depth of unknown scale and shift
    Affine,     ///< depth of unknown scale and shift
};

/// As the command line's flags without their dashes, such as {{"window", "21"}, {"ts", "0.2"}}.
using Options = std::map<std::string, std::string>;

struct BadPixels {
    int count = 0;
    double bpr_all = 0;              ///< their share of all pixels, from 0 to 1
    double bpr_boundary = 0;         ///< the same near depth edges; NaN if there is none
    std::vector<std::uint8_t> mask;  ///< 255 for each
};

/// One thing that is wrong with a depth map.
struct Finding {
    std::string kind;       ///< as the command line spells it, such as "offset" or "soft-edges"
    bool is_fault = false;  ///< or else it is a note
    std::string sentence, cause, remedy;
    double size = 0;
    std::string unit;
    int example_x = 0, example_y = 0;  ///< its clearest place
    std::vector<std::uint8_t> where;   ///< 255 for each of its pixels; empty for a sequence
};

/// Whether a depth map is wrong, where, why, and what mends it.
struct Verdict {
    double wrong_share = 0;  ///< of the pixels that have a value, from 0 to 1; NaN if there is none
    std::string headline;
    std::string cannot_tell;        ///< what could not be examined, and why; empty if everything could
    std::vector<Finding> findings;  ///< the worst first
    std::vector<float> chance;      ///< of each pixel's being wrong; NaN where missing, and empty for a sequence
};

/// How the depth must move to lie on the colour.
struct Alignment {
    bool found = false;    ///< whether the edges settle the move
    double offset_px = 0;  ///< the move's mean length
    double uncertainty_px = 0;
    double scale = 1;  ///< about the picture's centre
    double turn_degrees = 0;
    double shift_x_px = 0, shift_y_px = 0;
    double parallax_x_px = 0, parallax_y_px = 0;  ///< how much further the nearest things move than the farthest
    double lag_frames = 0;                        ///< above 0 if the depth is late; NaN unless a sequence tells it
};

/// A camera's lens, in pixels. Pixel centres are at whole numbers.
struct Camera {
    int width = 0, height = 0;
    double fx = 0, fy = 0, cx = 0, cy = 0;
    std::vector<double> distortion;  ///< k1, k2, p1, p2, ... in OpenCV's order; empty for none

    /// Reads any camera file that the programs read. Of several cameras it gives the one named, or else the first.
    DEPTHLENS_EXPORT static Camera open(const std::filesystem::path& file, const std::string& name = {});
};

/// The three rows of [R t], in metres.
using Pose = std::array<double, 12>;

/// A colour image and its depth. It never changes, and is cheap to copy.
class DEPTHLENS_EXPORT Pair {
public:
    /// Reads two files as the programs do; of a sequence, the first frame.
    static Pair open(const std::filesystem::path& texture, const std::filesystem::path& depth);

    /// `rgb` has three bytes a pixel. NaN marks missing depth, and so does a distance of 0.
    static Pair from_memory(int width, int height, const std::vector<std::uint8_t>& rgb,
                            const std::vector<float>& depth, Kind kind);

    /// The same for depth from a camera of its own, which is registered to the colour. Each picture has its camera's
    /// size. For depth that is registered already, give one camera twice, and no pose.
    static Pair from_cameras(const Camera& colour_camera, const std::vector<std::uint8_t>& rgb,
                             const Camera& depth_camera, const std::vector<float>& depth, Kind kind,
                             const Pose& colour_from_depth = {1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1, 0});

    int width() const;
    int height() const;
    Kind kind() const;

    std::vector<std::uint8_t> rgb() const;

    /// The colour camera, which the depth is registered to; nothing unless it is known.
    std::optional<Camera> camera() const;

    /// On the recording's own clock, if it has one.
    std::optional<double> seconds() const;

    /// In the kind's unit, with NaN where missing.
    std::vector<float> depth() const;

    /// What was guessed in reading the files, a sentence each.
    std::vector<std::string> notes() const;

    /// As `depthlens-cli bpr`; {"detector", "verified"} chooses the other detector.
    BadPixels find_bad_pixels(const Options& options = {}) const;

    /// As `depthlens-cli refine`, for the methods that need one view.
    Pair refined(const std::string& method = "auto", const Options& options = {}) const;

    /// As `depthlens-cli diagnose`.
    Verdict diagnose() const;

    /// The pair after every remedy of its verdict that is a method.
    Pair mended() const;

    /// As `depthlens-cli align`: the move, and the pair after it.
    Alignment alignment(const Options& options = {}) const;
    Pair aligned(const Options& options = {}) const;

private:
    friend class Sequence;
    struct Data;
    explicit Pair(std::shared_ptr<const Data> data);

    std::shared_ptr<const Data> data_;
};

/// The frames of a recording, a data set, or anything else that the programs open. It is cheap to copy.
class DEPTHLENS_EXPORT Sequence {
public:
    /// As `--input path`. The options are the other input flags, such as {"depth-scale", "5000"} or {"frames", "0:9"}.
    /// The path may be empty if they name the pictures.
    static Sequence open(const std::filesystem::path& path, const Options& options = {});

    int size() const;

    /// Reads one frame, which then stands alone. A damaged one throws, and the others can still be read.
    Pair at(int index) const;

    /// What holds for the whole sequence, with its lag and its flicker. Damaged frames are passed over.
    Verdict diagnose() const;

    /// One frame's verdict, with the frames round it as evidence.
    Verdict diagnose(int index) const;

    /// One move for all frames, and the lag.
    Alignment alignment(const Options& options = {}) const;

private:
    struct Data;
    explicit Sequence(std::shared_ptr<const Data> data);

    std::shared_ptr<const Data> data_;
};

}  // namespace depthlens::v1
