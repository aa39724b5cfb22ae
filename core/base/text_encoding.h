#pragma once

#include <filesystem>
#include <span>
#include <string>

namespace depthlens {

/// A file's bytes as UTF-8 with \n line ends and plain spaces, whether it was saved as UTF-8, UTF-16 or Windows-1252.
/// Throws InputError, naming `path`, if they are binary.
std::string decode_text(std::span<const unsigned char> bytes, const std::filesystem::path& path);

}  // namespace depthlens
