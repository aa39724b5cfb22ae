#pragma once

#include <QTemporaryDir>

#include <filesystem>
#include <functional>

#include "core/data/layer.h"
#include "core/io/sources/input.h"

namespace depthlens::test {

/// A folder that goes when the test ends. Its name has a space and letters from outside Latin.
class Scratch {
public:
    /// Makes the folders on the way.
    std::filesystem::path operator/(const std::string& name) const;

    /// Writes a picture with OpenCV's codecs.
    std::filesystem::path image(const std::string& name, const cv::Mat& picture,
                                const std::vector<int>& settings = {}) const;
    std::filesystem::path file(const std::string& name, std::string_view content) const;

private:
    QTemporaryDir folder_;
};

std::string content_of(const std::filesystem::path& path);

/// The message of the InputError that `call` throws; empty if it throws none.
QString refusal_of(const std::function<void()>& call);

bool same_pixels(const cv::Mat& a, const cv::Mat& b);

/// With -1 where there is none, so that layers can be compared.
cv::Mat numbers_of(const LayerContent& content);

/// Seeded uniform noise.
cv::Mat noise(cv::Size size, int type, double low, double high, uint64_t seed = 1);

inline const cv::Size square_frame{320, 240};
inline const cv::Rect square{100, 60, 120, 120};

/// A bright square on a dark ground.
Texture square_texture();

/// Level 160 in the square moved by `shift`, and 40 round it.
cv::Mat1b square_levels(cv::Point shift = {});

/// Five frames in clip/color and clip/depth, the depth moved right by the frame's number. Returns the folder.
std::filesystem::path sliding_square(const Scratch& scratch);

/// A textured square of disparity 20 before a textured wall of disparity 4, from `position` baselines to the right.
/// The square moves right by a pixel a frame. Depth is 8-bit disparity of scale 8.
View layered_view(int position, int frame = 0);

/// Frames of those views at 0, 1 and -1, as files. Each colour channel gets noise of this sigma.
InputSpec three_view_files(const Scratch& scratch, int frames, double sigma = 0);

DepthMap depth_of(const cv::Mat& stored, const DepthEncoding& encoding = make_encoding(DepthKind::Level, 1, 8));
FramePtr frame_of(const Texture& texture, const DepthMap& depth);

/// The second view stands `position` baselines to the right.
Frame pair_of(const View& first, View second, double position = 1);

void add_truth(Frame& frame, const DepthMap& truth);

}  // namespace depthlens::test
