#include <fmt/format.h>
#include <unistd.h>

#include <algorithm>
#include <cstdlib>

#include "core/io/formats/file_names.h"
#include "core/io/formats/file_stream.h"
#include "core/io/recordings/inflation.h"
#include "core/io/recordings/ros/bag.h"

namespace depthlens {
namespace {

namespace fs = std::filesystem;

bool is_storage_name(const Path& path) {
    const std::string ending = extension_of(extension_of(path) == ".zstd" ? path.stem() : path);
    return ending == ".db3" || ending == ".mcap";
}

MessageLogPtr open_storage(const Path& path, Bytes start) {
    if (as_text(start).starts_with("\x89MCAP0\r\n")) return open_mcap_log(path);
    return as_text(start).starts_with("SQLite format 3") ? open_sqlite_log(path) : nullptr;
}

/// A bag that was compressed whole has no index until it is unpacked. The copy goes when the log is closed.
MessageLogPtr open_compressed_storage(const Path& path) {
    std::string name = (fs::temp_directory_path() / "depthlens-bag-XXXXXX").string();
    const int descriptor = ::mkstemp(name.data());
    if (descriptor < 0) throw FormatError("there is no temporary folder to unpack it in; unpack it with zstd -d");
    const std::shared_ptr<void> remover(nullptr, [&](void*) {
        ::close(descriptor);
        ::unlink(name.c_str());
    });
    const InputFile file(path);
    constexpr uint64_t best_ratio = 1000;
    uint64_t offset = 0, written = 0;
    std::vector<uchar> piece(1 << 18);
    const auto more = [&] {
        const size_t got = file.read(offset, piece);
        offset += got;
        return Bytes(piece.data(), got);
    };
    inflate(Compression::Zstd, more, [&](Bytes bytes) {
        written += bytes.size();
        if (written > best_ratio * offset + (16 << 20))
            throw FormatError(fmt::format("it inflates past the limit of {} times its size", best_ratio));
        if (::write(descriptor, bytes.data(), bytes.size()) != std::ssize(bytes))
            throw FormatError("the temporary folder has no room to unpack it; unpack it with zstd -d");
    });
    return open_storage(name, read_file(name, 0, 64));
}

MessageLogPtr open_part(const Path& path, Bytes start) {
    return is_zstd(start) && is_storage_name(path) ? open_compressed_storage(path) : open_storage(path, start);
}

/// The files of a bag's folder, which are numbered copies of one name.
std::vector<Path> parts_in(const Path& folder) {
    std::vector<Path> files = files_in(folder);
    std::erase_if(files, [](const Path& file) {
        std::error_code absent;
        return !is_storage_name(file) ||
               (extension_of(file) == ".zstd" && fs::exists(Path(file).replace_extension(), absent));
    });
    const auto bag_name = [](const Path& file) { return file.native().substr(0, file.native().rfind('_')); };
    const bool is_one_bag =
        std::ranges::all_of(files, [&](const Path& file) { return bag_name(file) == bag_name(files[0]); });
    std::error_code absent;
    return is_one_bag && (files.size() == 1 || fs::exists(folder / "metadata.yaml", absent) ||
                          (!files.empty() && files[0].stem().native().ends_with("_0")))
               ? files
               : std::vector<Path>();
}

}  // namespace

bool is_named_as_bag(const Path& file) {
    return extension_of(file) == ".bag" || is_storage_name(file);
}

RecordingPtr open_ros1_bag(const Path& path, Bytes start) {
    if (!as_text(start).starts_with("#ROSBAG V")) return nullptr;
    std::vector<MessageLogPtr> logs;
    logs.push_back(open_ros1_log(path));
    return ros::bag_of(std::move(logs), "ROS 1 bag");
}

RecordingPtr open_ros2_bag(const Path& path, Bytes start) {
    const bool is_index = as_text(start).starts_with("rosbag2_bagfile_information");
    const std::vector<Path> parts =
        is_folder(path) || is_index ? parts_in(is_index ? path.parent_path() : path) : std::vector{path};
    std::vector<MessageLogPtr> logs;
    std::vector<std::string> notes;
    for (const Path& part : parts) {
        try {
            if (MessageLogPtr log =
                    open_part(part, part == path ? std::vector(start.begin(), start.end()) : read_file(part, 0, 64)))
                logs.push_back(std::move(log));
            else if (is_storage_name(part))
                throw FormatError("it is neither an MCAP file nor an SQLite one; copy it again");
        } catch (const FormatError& error) {
            if (logs.empty() && &part == &parts.back()) throw;
            notes.push_back(fmt::format("Not used: {}: {}.", part.filename().string(), error.what()));
        }
    }
    if (logs.empty()) return nullptr;
    const std::shared_ptr<Recording> bag = ros::bag_of(std::move(logs), "ROS 2 bag");
    bag->parts = parts;
    bag->notes.insert(bag->notes.end(), notes.begin(), notes.end());
    return bag;
}

}  // namespace depthlens
