#include "core/io/cameras/colmap.h"

#include <opencv2/core/quaternion.hpp>

#include <algorithm>
#include <map>
#include <span>

#include "core/base/text.h"
#include "core/io/cameras/parts.h"

namespace depthlens {
namespace {

using cameras::Field;

struct LensModel {
    std::string_view name;
    size_t parameters;
    bool has_one_focal_length;
    bool is_fisheye = false;
};

/// In the order of COLMAP's numbers for them.
constexpr LensModel lens_models[] = {{"SIMPLE_PINHOLE", 3, true},
                                     {"PINHOLE", 4, false},
                                     {"SIMPLE_RADIAL", 4, true},
                                     {"RADIAL", 5, true},
                                     {"OPENCV", 8, false},
                                     {"OPENCV_FISHEYE", 8, false, true},
                                     {"FULL_OPENCV", 12, false},
                                     {"FOV", 5, false, true},
                                     {"SIMPLE_RADIAL_FISHEYE", 4, true, true},
                                     {"RADIAL_FISHEYE", 5, true, true},
                                     {"THIN_PRISM_FISHEYE", 12, false, true},
                                     {"RAD_TAN_THIN_PRISM_FISHEYE", 16, false, true}};

/// COLMAP has the first pixel's centre at 0.5.
Camera colmap_lens(const Field& where, const LensModel& model, double width, double height, std::vector<double> p) {
    const auto is_sane = [](double number) { return std::abs(number) < 1e12; };
    if (p.size() != model.parameters || !std::ranges::all_of(p, is_sane) ||
        !(std::min(width, height) >= 1 && std::max(width, height) <= cameras::largest_side))
        where.fail("a camera is damaged");
    if (model.has_one_focal_length) p.insert(p.begin(), double{p[0]});
    Camera camera = cameras::pinhole(where, p[0], p[1], p[2] - 0.5, p[3] - 0.5);
    camera.size = {static_cast<int>(width), static_cast<int>(height)};
    if (!model.is_fisheye && p.size() > 4) {
        camera.distortion.assign(p.begin() + 4, p.end());
        camera.distortion.resize(std::max<size_t>(4, camera.distortion.size()));
    }
    return camera;
}

using Lenses = std::map<double, Camera>;

/// `p` is the quaternion, w first, the translation, and the camera's number.
Camera posed(const Field& where, const Lenses& lenses, const std::vector<double>& p, const std::string& name) {
    const cv::Quatd turn(p[0], p[1], p[2], p[3]);
    if (!lenses.contains(p[7]) || !(std::abs(turn.norm() - 1) < 0.02) || !cv::checkRange(p))
        where.fail("a picture's camera or pose is damaged");
    Camera camera = lenses.at(p[7]);
    camera.name = name;
    camera.camera_from_world = rigid_motion(turn.toRotMat3x3(), {p[4], p[5], p[6]});
    return camera;
}

/// Reads piece by piece, as the points between the poses can take gigabytes.
class BinaryModel {
public:
    explicit BinaryModel(const Path& path) : where{&path}, file_(path) {}

    template <class Number>
    Number next() {
        Number number{};
        if (file_.read(offset_, {reinterpret_cast<unsigned char*>(&number), sizeof number}) != sizeof number) cut_off();
        offset_ += sizeof number;
        return number;
    }

    std::vector<double> reals(size_t count) {
        std::vector<double> values(count);
        for (double& value : values) value = next<double>();
        return values;
    }

    std::string name() {
        std::string text;
        for (char letter = 0; (letter = next<char>()) != 0 && text.size() < 4096;) text += letter;
        return text;
    }

    void skip(uint64_t count, uint64_t each) {
        if (count > (file_.size() - offset_) / each) cut_off();
        offset_ += count * each;
    }

    Field where;

private:
    [[noreturn]] void cut_off() const { where.fail("the file is damaged or truncated; copy it again"); }

    InputFile file_;
    uint64_t offset_ = 0;
};

std::vector<Camera> read_binary_model(const Path& lens_file, const Path& images) {
    Lenses lenses;
    BinaryModel in(lens_file);
    for (auto left = in.next<uint64_t>(); left > 0; --left) {
        const auto id = in.next<uint32_t>(), model = in.next<uint32_t>();
        if (model >= std::size(lens_models)) in.where.fail("a camera's model is not known");
        const auto width = static_cast<double>(in.next<uint64_t>()), height = static_cast<double>(in.next<uint64_t>());
        lenses[id] = colmap_lens(in.where, lens_models[model], width, height, in.reals(lens_models[model].parameters));
    }
    std::vector<Camera> all;
    BinaryModel poses(images);
    for (auto left = poses.next<uint64_t>(); left > 0; --left) {
        poses.next<uint32_t>();
        std::vector<double> pose = poses.reals(7);
        pose.push_back(poses.next<uint32_t>());
        all.push_back(posed(poses.where, lenses, pose, poses.name()));
        poses.skip(poses.next<uint64_t>(), 24);
    }
    return all;
}

std::vector<double> numbers_among(Field line, std::span<const std::string_view> words) {
    std::string text;
    for (const std::string_view word : words) text.append(word).append(" ");
    line.text = text;
    return line.numbers();
}

std::vector<Camera> read_text_model(const Path& lens_file, const Path& images) {
    Lenses lenses;
    for (const Field& line : cameras::content_lines(lens_file, read_text(lens_file))) {
        std::vector<std::string_view> words = cameras::split(line.text, " \t");
        const auto* model = std::ranges::find(lens_models, words.size() > 4 ? words[1] : "", &LensModel::name);
        if (model == std::end(lens_models)) line.fail("this is no camera of a known model");
        words.erase(words.begin() + 1);
        const std::vector<double> n = numbers_among(line, words);
        if (n.size() < 4) line.fail("a camera is damaged");
        lenses[n[0]] = colmap_lens(line, *model, n[1], n[2], {n.begin() + 3, n.end()});
    }
    std::vector<Camera> all;
    for (const Field& line : cameras::content_lines(images, read_text(images))) {
        // Each pose is followed by a line of points, which has only numbers and may be blank.
        const std::vector<std::string_view> words = cameras::split(line.text, " \t");
        if (words.size() < 10 || parse_number(words.back())) continue;
        const std::vector<double> pose = numbers_among(line, std::span(words).subspan(1, 8));
        if (pose.size() != 8) line.fail("a picture's pose is damaged");
        all.push_back(posed(line, lenses, pose, std::string(words[9].data(), words.back().end())));
    }
    return all;
}

}  // namespace

std::vector<Camera> read_colmap_model(const Path& images) {
    const Path lenses = Path(images).replace_filename("cameras").replace_extension(images.extension());
    return extension_of(images) == ".bin" ? read_binary_model(lenses, images) : read_text_model(lenses, images);
}

}  // namespace depthlens
