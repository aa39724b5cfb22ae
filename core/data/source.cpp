#include "core/data/source.h"

#include <set>

#include <opencv2/imgproc.hpp>

#include "core/base/error.h"
#include "core/base/file_stamp.h"

namespace depthlens {

FramePtr first_readable_frame(const FrameSource& source, const Context& context, int* index) {
    return first_that_works(source.frame_count(), [&](int i) {
        if (index) *index = i;
        return source.frame(i, context);
    });
}

std::vector<std::filesystem::path> files_of(const FrameSource& source) {
    std::set<std::filesystem::path> files;
    for (int i = 0; i < source.frame_count(); ++i) {
        const FrameInfo info = source.info(i);
        files.insert(info.files.begin(), info.files.end());
        files.insert(info.sidecars.begin(), info.sidecars.end());
    }
    return {files.begin(), files.end()};
}

DepthPtr sample_depths(const FrameSource& source, const Frame& first, const Context& context) {
    if (!first.first().depth || source.has_steady_range() || source.frame_count() < 3) return first.first().depth;
    std::vector<cv::Mat> stored, valid;
    const auto add = [&](const DepthMap& depth) {
        const cv::Size size(std::min(depth.size().width, 128), std::min(depth.size().height, 128));
        cv::resize(depth.stored, stored.emplace_back(), size, 0, 0, cv::INTER_NEAREST);
        cv::resize(depth.valid, valid.emplace_back(), size, 0, 0, cv::INTER_NEAREST);
    };
    add(*first.first().depth);
    for (const int index : {source.frame_count() / 2, source.frame_count() - 1}) {
        try {
            add(*source.frame(index, {context.stop})->first().depth);
        } catch (const InputChanged&) {
            throw;
        } catch (const InputError&) {
            continue;  // it is reported when its turn comes
        }
    }
    auto sample = std::make_shared<DepthMap>(DepthMap{.encoding = first.first().depth->encoding});
    cv::vconcat(stored, sample->stored);
    cv::vconcat(valid, sample->valid);
    return sample;
}

}  // namespace depthlens
