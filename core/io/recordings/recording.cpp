#include "core/io/recordings/recording.h"

#include <algorithm>
#include <map>
#include <mutex>

#include "core/base/error.h"
#include "core/base/file_stamp.h"

namespace depthlens {
namespace {

RecordingPtr open_any_format(const Path& path) {
    constexpr std::array formats{
        open_ros1_bag,  //
        open_ros2_bag, open_kinect_recording, open_portrait_jpeg, open_heic, open_hdf5, open_matlab,
    };
    const std::vector<uchar> start = is_folder(path) ? std::vector<uchar>() : read_file(path, 0, 64);
    try {
        for (const auto open : formats) {
            if (RecordingPtr recording = open(path, start)) return recording;
        }
    } catch (const FormatError& error) {
        throw InputError(path, error.what());
    } catch (const InputError& error) {
        // A missing library's error names no file.
        if (std::string_view(error.what()).starts_with(path.native())) throw;
        throw InputError(path, error.what());
    }
    return nullptr;
}

}  // namespace

RecordingPtr open_recording(const Path& path) {
    namespace fs = std::filesystem;
    using Identity = std::pair<Path, FileStamp>;
    static std::mutex mutex;
    static std::map<Identity, std::weak_ptr<const Recording>> in_use;

    std::error_code absent;
    if (!fs::exists(path, absent) || has_raw_extension(path)) return nullptr;
    const Identity identity{fs::canonical(path, absent), stamp_of(path)};
    {
        const std::scoped_lock lock(mutex);
        std::erase_if(in_use, [](const auto& entry) { return entry.second.expired(); });
        const auto found = in_use.find(identity);
        if (RecordingPtr recording = found == in_use.end() ? nullptr : found->second.lock()) return recording;
    }
    RecordingPtr recording = open_any_format(path);
    const std::scoped_lock lock(mutex);
    if (recording) in_use[identity] = recording;
    return recording;
}

}  // namespace depthlens
