#include "core/io/writers/sequence_writer.h"

#include <fmt/format.h>
#include <unistd.h>

#include <algorithm>

#include "core/base/error.h"
#include "core/io/formats/file_names.h"
#include "core/io/formats/file_stream.h"
#include "core/io/writers/depth_file.h"
#include "core/video/video_writer.h"

namespace depthlens {
namespace {

namespace fs = std::filesystem;

std::string usual_ending(const LayerContent& content) {
    const bool integers = content.depth && has_integer_samples(content.depth->encoding);
    return content.picture || integers || (content.map && has_integer_samples(*content.map)) ? ".png" : ".pfm";
}

/// Scripts take every file of such a folder for a frame, so nothing else may be put in it.
bool is_only_for_frames(const Path& folder) {
    std::error_code absent;
    if (folder.empty() || fs::equivalent(folder, ".", absent) || ::access((folder / "..").c_str(), W_OK) != 0)
        return false;
    return folders_in(folder).empty() && std::ranges::all_of(files_in(folder), has_raster_extension);
}

/// Only a list that an export wrote is written over.
bool is_replaceable_list(const Path& path) {
    std::error_code absent;
    return !fs::exists(path, absent) || as_text(read_file(path, 0, 64)).starts_with(tum_list({}, {}));
}

}  // namespace

InputGuard::InputGuard(const std::vector<Path>& inputs) {
    std::error_code absent;
    for (const Path& input : inputs) inputs_.insert(fs::canonical(input, absent));
}

bool InputGuard::protects(const Path& output) const {
    std::error_code absent;
    const Path real = fs::canonical(output, absent);
    return !absent && inputs_.contains(real) && !fs::is_directory(real, absent);
}

void InputGuard::check(const Path& output) const {
    if (protects(output)) throw InputError(output, "this is one of the inputs; choose another name");
}

SequenceWriter::SequenceWriter(Path target, const FrameSource& source, InputGuard guard, std::string suffix)
    : target_(std::move(target)), source_(source), guard_(std::move(guard)), suffix_(std::move(suffix)) {
    std::error_code ignored;
    const bool several = source.frame_count() > 1;
    is_folder_ = !target_.has_filename() || fs::is_directory(target_, ignored) || (several && !target_.has_extension());
    if (several && !is_folder_ && !is_one_file_for_all() && !with_number(target_, 0)) {
        throw InputError(target_,
                         fmt::format("this names one picture, and the input has {} frames; give a folder, a pattern "
                                     "such as {}_%04d{}, or --frames N",
                                     source.frame_count(), target_.stem().string(), target_.extension().string()));
    }
    // Better to refuse now than after half the frames.
    guard_.check(target_);
    for (int index = 0; index < source.frame_count(); ++index) {
        if (const auto file = with_number(target_, source.info(index).number)) guard_.check(*file);
    }
}

SequenceWriter::~SequenceWriter() = default;

bool SequenceWriter::is_one_file_for_all() const {
    const std::string ending = extension_of(target_);
    return suffix_.empty() && !is_folder_ && (ending == ".mkv" || ending == ".mp4" || ending == ".yuv");
}

Path SequenceWriter::file_for(int index, const std::string& ending) const {
    const FrameInfo info = source_.info(index);
    const std::optional<Path> numbered = with_number(target_, info.number);
    const std::string name =
        (info.name.empty() ? fmt::format("{:06}", info.number) : info.name) + (suffix_.empty() ? ending : suffix_);
    Path file = is_folder_ ? target_ / name : numbered.value_or(target_);
    guard_.check(file);
    std::error_code reported_by_the_write;
    if (is_folder_ || numbered) fs::create_directories(file.parent_path(), reported_by_the_write);
    return file;
}

void SequenceWriter::write(int index, const LayerContent& content, const View& view) {
    const Path file = is_one_file_for_all() ? target_ : file_for(index, usual_ending(content));
    const bool is_described = content.depth && (file != target_ || is_one_file_for_all());
    if (is_described) description_.add(index, file, *content.depth, view);
    if (!is_one_file_for_all()) {
        write_layer(file, content, view.camera);
        return;
    }
    const std::string ending = extension_of(target_);
    if (usual_ending(content) != ".png" || (content.depth && content.depth->encoding.bits > 16))
        throw InputError(
            target_,
            "floating-point numbers would lose precision in this format; write a folder or a pattern of .pfm files");
    if (content.picture ? ending == ".yuv" : ending == ".mp4") {
        throw InputError(target_, content.picture ? "pictures are written as .mp4, .mkv or PNG files"
                                                  : "MP4 would change the numbers; write .mkv, which is lossless");
    }
    const cv::Mat samples = content.picture
                                ? cv::Mat(*content.picture)
                                : (content.depth ? integer_samples(*content.depth) : integer_samples(*content.map));
    if (blank_.empty())
        blank_ = cv::Mat(
            samples.size(), samples.type(),
            cv::Scalar::all(content.depth ? encoding_in_file(file, content.depth->encoding).invalid.value_or(0) : 0));
    leave_blank_until(index);
    append(samples);
}

void SequenceWriter::leave_blank_until(int index) {
    while (frames_written_ < index && !blank_.empty()) append(blank_);
}

void SequenceWriter::append(const cv::Mat& samples) {
    ++frames_written_;
    if (extension_of(target_) == ".yuv") {
        if (!raw_) raw_ = std::make_unique<AtomicFile>(target_);
        raw_->write(std::span<const uchar>(samples.data, samples.total() * samples.elemSize()));
        return;
    }
    if (!video_) video_ = std::make_unique<VideoWriter>(target_, source_.frames_per_second());
    video_->add(samples);
}

void SequenceWriter::commit() {
    leave_blank_until(source_.frame_count());
    if (video_) video_->commit();
    if (raw_) raw_->commit();
    describe();
}

void SequenceWriter::describe() const {
    std::optional<DepthDescription> description = description_.of(source_, is_one_file_for_all());
    if (!description) return;
    if (is_one_file_for_all()) {
        std::error_code no_ordinary_file;
        description->bytes = fs::file_size(target_, no_ordinary_file);
        if (no_ordinary_file) return;
    }
    const Path folder = is_folder_ ? target_ : target_.parent_path();
    const std::string name = is_folder_ ? "" : target_.filename().string();
    const bool is_beside = !is_one_file_for_all() && is_only_for_frames(folder);
    const Path path =
        description_path(folder, name.substr(0, is_one_file_for_all() ? name.size() : name.find('%')), is_beside);
    write_file(path, text_of(*description));
    // Beside a folder named depth, it is TUM's own depth.txt.
    const Path list =
        path.native().substr(0, path.native().size() - description_ending.size()) + (is_beside ? "txt" : "depth.txt");
    const std::string text = tum_list(
        *description, is_beside ? fs::absolute(folder / ".").lexically_normal().parent_path().filename() : Path());
    if (!text.empty() && !guard_.protects(list) && is_replaceable_list(list)) write_file(list, text);
}

}  // namespace depthlens
