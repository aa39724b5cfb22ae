#include "tests/support/samples.h"

#include <opencv2/imgcodecs.hpp>

#include <fstream>
#include <sstream>

#include "core/base/error.h"

namespace depthlens::test {

std::filesystem::path Scratch::operator/(const std::string& name) const {
    // One folder further in, as a folder's name tells roles, and random letters may spell "ir" or "gt".
    std::filesystem::path path = std::filesystem::path(folder_.path().toStdString()) / "lens 深さ" / name;
    std::filesystem::create_directories(path.parent_path());
    return path;
}

std::filesystem::path Scratch::image(const std::string& name, const cv::Mat& picture,
                                     const std::vector<int>& settings) const {
    CV_Assert(cv::imwrite((*this / name).string(), picture, settings));
    return *this / name;
}

std::filesystem::path Scratch::file(const std::string& name, std::string_view content) const {
    std::ofstream(*this / name, std::ios::binary) << content;
    return *this / name;
}

std::string content_of(const std::filesystem::path& path) {
    std::ostringstream content;
    content << std::ifstream(path, std::ios::binary).rdbuf();
    return content.str();
}

QString refusal_of(const std::function<void()>& call) {
    try {
        call();
    } catch (const InputError& error) {
        return error.what();
    }
    return {};
}

bool same_pixels(const cv::Mat& a, const cv::Mat& b) {
    if (a.empty() || b.empty()) return a.empty() == b.empty();
    return a.size() == b.size() && a.type() == b.type() && cv::countNonZero(a.reshape(1) != b.reshape(1)) == 0;
}

cv::Mat numbers_of(const LayerContent& content) {
    if (content.empty()) return {};
    if (content.picture) return *content.picture;
    cv::Mat1f numbers = content.depth ? content.depth->stored.clone() : content.map->values.clone();
    if (content.depth) numbers.setTo(-1, content.depth->valid == 0);
    if (content.map) cv::patchNaNs(numbers, -1);
    return numbers;
}

cv::Mat noise(cv::Size size, int type, double low, double high, uint64_t seed) {
    cv::Mat picture(size, type);
    cv::RNG(seed).fill(picture, cv::RNG::UNIFORM, low, high);
    return picture;
}

Texture square_texture() {
    Texture texture(square_frame, cv::Vec3b::all(60));
    texture(square).setTo(cv::Scalar::all(200));
    return texture;
}

cv::Mat1b square_levels(cv::Point shift) {
    cv::Mat1b levels(square_frame, 40);
    levels(square + shift).setTo(160);
    return levels;
}

std::filesystem::path sliding_square(const Scratch& scratch) {
    for (int frame = 0; frame < 5; ++frame) {
        scratch.image("clip/color/" + std::to_string(frame) + ".png", square_texture());
        scratch.image("clip/depth/" + std::to_string(frame) + ".png", square_levels({frame, 0}));
    }
    return scratch / "clip";
}

View layered_view(int position, int frame) {
    const auto paint = [](int x, int y, double base) {
        return cv::Vec3b(cv::Vec3d(base + 30 * std::sin(x / 3.1 + y / 7.0),
                                   base + 40 * std::sin(x / 5.3) * std::cos(y / 4.1), base + 25 * std::cos(x / 9.0)));
    };
    Texture picture(square_frame);
    cv::Mat1b levels(square_frame);
    for (int y = 0; y < picture.rows; ++y) {
        for (int x = 0; x < picture.cols; ++x) {
            const int on_square = x + 20 * position - frame;
            const bool is_square = square.contains({on_square, y});
            picture(y, x) = is_square ? paint(on_square, y, 190) : paint(x + 4 * position, y, 70);
            levels(y, x) = is_square ? 160 : 32;
        }
    }
    return {std::make_shared<Texture>(picture),
            std::make_shared<DepthMap>(depth_of(levels, make_encoding(DepthKind::Disparity, 8, 8))),
            {},
            1.0 * position};
}

InputSpec three_view_files(const Scratch& scratch, int frames, double sigma) {
    cv::RNG random(7);
    const auto write = [&](const std::string& name, int position) {
        for (int frame = 0; frame < frames; ++frame) {
            const View view = layered_view(position, frame);
            cv::Mat3f noisy(square_frame);
            random.fill(noisy, cv::RNG::NORMAL, cv::Scalar::all(0), cv::Scalar::all(sigma));
            scratch.image(name + "_color/" + std::to_string(frame) + ".png",
                          cv::Mat3b(noisy + cv::Mat3f(*view.texture)));
            scratch.image(name + "_depth/" + std::to_string(frame) + ".png", cv::Mat1b(view.depth->stored));
        }
        return std::pair(scratch / (name + "_color"), scratch / (name + "_depth"));
    };
    InputSpec spec{.overrides = {.kind = DepthKind::Disparity, .scale = 8}};
    std::tie(spec.texture, spec.depth) = write("a", 0);
    std::tie(spec.other_texture, spec.other_depth) = write("b", 1);
    std::tie(spec.third_texture, spec.third_depth) = write("c", -1);
    return spec;
}

DepthMap depth_of(const cv::Mat& stored, const DepthEncoding& encoding) {
    cv::Mat1f numbers;
    stored.convertTo(numbers, CV_32F);
    return DepthMap::from_stored(numbers, encoding);
}

FramePtr frame_of(const Texture& texture, const DepthMap& depth) {
    return std::make_shared<Frame>(Frame{.views = {{std::make_shared<Texture>(texture),
                                                    std::make_shared<DepthMap>(depth), Camera::assume(depth.size())}}});
}

Frame pair_of(const View& first, View second, double position) {
    second.position = position;
    return {{first, second}};
}

void add_truth(Frame& frame, const DepthMap& truth) {
    frame.first().maps.push_back({.role = MapRole::Truth, .depth = std::make_shared<DepthMap>(truth)});
}

}  // namespace depthlens::test
