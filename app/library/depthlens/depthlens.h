#pragma once

#include <cstdint>
#include <filesystem>
#include <map>
#include <memory>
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

/// A colour image and its depth. It never changes, and is cheap to copy.
class DEPTHLENS_EXPORT Pair {
public:
    /// Reads two files as the programs do; of a sequence, the first frame.
    static Pair open(const std::filesystem::path& texture, const std::filesystem::path& depth);

    /// `rgb` has three bytes a pixel. NaN marks missing depth, and so does a distance of 0.
    static Pair from_memory(int width, int height, const std::vector<std::uint8_t>& rgb,
                            const std::vector<float>& depth, Kind kind);

    int width() const;
    int height() const;
    Kind kind() const;

    /// In the kind's unit, with NaN where missing.
    std::vector<float> depth() const;

    /// What was guessed in reading the files, a sentence each.
    std::vector<std::string> notes() const;

    /// As `depthlens-cli bpr`; {"detector", "verified"} chooses the other detector.
    BadPixels find_bad_pixels(const Options& options = {}) const;

    /// As `depthlens-cli refine`, for the methods that need one view.
    Pair refined(const std::string& method = "auto", const Options& options = {}) const;

private:
    struct Data;
    explicit Pair(std::shared_ptr<const Data> data);

    std::shared_ptr<const Data> data_;
};

}  // namespace depthlens::v1
