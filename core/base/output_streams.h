#pragma once

#include <filesystem>
#include <optional>

namespace depthlens {

/// The descriptor of this process that a path such as /dev/stdout or /dev/fd/3 leads to. To open or to replace the file
/// behind it would lose the shell's `>>`, and what the file holds.
std::optional<int> descriptor_named(std::filesystem::path path);

/// Whether an output is such a descriptor, a pipe or a device, which can be neither read back nor replaced.
bool is_output_stream(const std::filesystem::path& path);

}  // namespace depthlens
