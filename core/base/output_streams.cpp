#include "core/base/output_streams.h"

#include <charconv>

namespace depthlens {

std::optional<int> descriptor_named(std::filesystem::path path) {
    namespace fs = std::filesystem;
    constexpr int most_links = 40;
    std::error_code error;
    path = fs::absolute(path, error);
    for (int links = 0; links < most_links && fs::is_symlink(path, error); ++links) {
        const fs::path folder = path.parent_path();
        if (fs::equivalent(folder, "/proc/self/fd", error) || fs::equivalent(folder, "/proc/thread-self/fd", error)) {
            const std::string name = path.filename().string();
            int descriptor = -1;
            std::from_chars(name.data(), name.data() + name.size(), descriptor);
            return descriptor;
        }
        path = folder / fs::read_symlink(path, error);
    }
    return std::nullopt;
}

bool is_output_stream(const std::filesystem::path& path) {
    std::error_code absent;
    return descriptor_named(path) || std::filesystem::is_other(path, absent);
}

}  // namespace depthlens
