#pragma once

#include <filesystem>
#include <optional>
#include <span>
#include <string>

namespace depthlens {

/// A file's bytes as UTF-8 with \n line ends and plain spaces, whether it was saved as UTF-8, UTF-16 or Windows-1252.
/// A stray byte in UTF-8 is read as in Windows-1252, and spoils nothing else.
/// Throws InputError, naming `path`, if they are binary.
std::string decode_text(std::span<const unsigned char> bytes, const std::filesystem::path& path);

/// A name of unknown origin as well-formed UTF-8: stray bytes are read as in Windows-1252.
std::string as_utf8(std::string_view bytes);

/// Bytes that belong to no UTF-8 character.
struct StrayBytes {
    unsigned char first = 0;
    size_t line = 1;       ///< of the first
    bool in_utf8 = false;  ///< they are few among well-formed characters; else the text is in some code page
};

/// Nothing for UTF-8 and UTF-16.
std::optional<StrayBytes> stray_bytes_in(std::string_view bytes);

struct CodePage {
    const char* name;  ///< for the user
    const char* iconv_name;
};

/// Those in which spreadsheets and shells save text, the commonest first.
std::span<const CodePage> code_pages();

/// As `decode_text`. Nothing if the bytes are no text in that code page, or the system does not have it.
std::optional<std::string> decode_code_page(std::string_view bytes, const CodePage& page,
                                            const std::filesystem::path& path);

}  // namespace depthlens
