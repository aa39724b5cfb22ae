#include "app/commands/confidence_files.h"

#include <fmt/format.h>

#include "core/base/error.h"
#include "core/io/formats/file_names.h"
#include "core/io/formats/raster_stream.h"

namespace depthlens::cli {

Path confidence_file(const Path& named, const FrameSource& source, int index) {
    const FrameInfo info = source.info(index);
    std::error_code absent;
    if (std::filesystem::is_directory(named, absent)) {
        const std::string stem = info.name.empty() ? fmt::format("{:06}", info.number) : info.name;
        for (const Path& file : files_in(named)) {
            if (file.stem() == stem) return file;
        }
        throw InputError(named, fmt::format("it has no confidence for the frame named {}", stem));
    }
    if (const std::optional<Path> numbered = with_number(named, info.number)) return *numbered;
    if (source.frame_count() == 1) return named;
    throw InputError(named,
                     fmt::format("this names one picture, and the input has {} frames; give a folder or a pattern",
                                 source.frame_count()));
}

cv::Mat1f read_confidence(const Path& file, cv::Size size) {
    const cv::Mat samples = open_raster_stream(file, Purpose::Depth)->read(0).samples;
    if (samples.size() != size)
        throw InputError(file, fmt::format("it is {} x {}, but a confidence must have the compared maps' size, {} x {}",
                                           samples.cols, samples.rows, size.width, size.height));
    std::vector<cv::Mat> channels;
    cv::split(samples, channels);
    for (size_t i = 1; i < channels.size(); ++i) {
        if (cv::norm(channels[i], channels[0], cv::NORM_INF) > 0)
            throw InputError(file, "it is in colour, but a confidence must be one number for each pixel");
    }
    return channels[0];
}

}  // namespace depthlens::cli
