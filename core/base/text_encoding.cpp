#include "core/base/text_encoding.h"

#include <fmt/format.h>
#include <iconv.h>

#include <algorithm>
#include <array>
#include <bit>
#include <optional>

#include "core/base/error.h"

namespace depthlens {
namespace {

constexpr char32_t byte_order_mark = 0xFEFF, replacement = 0xFFFD, control_z = 0x1A;

char32_t byte_at(std::string_view bytes, size_t i) {
    return static_cast<unsigned char>(bytes[i]);
}

std::u32string from_utf16(std::string_view bytes, bool big_endian) {
    std::u32string text;
    for (size_t i = 0; i + 1 < bytes.size(); i += 2) {
        const char32_t unit = byte_at(bytes, big_endian ? i : i + 1) << 8U | byte_at(bytes, big_endian ? i + 1 : i);
        const bool ends_pair = unit >> 10U == 0x37 && !text.empty() && text.back() >> 10U == 0x36;
        if (ends_pair) {
            text.back() = 0x10000 + ((text.back() & 0x3FFU) << 10U) + (unit & 0x3FFU);
        } else {
            text += unit;
        }
    }
    return text;
}

/// The character at `at`, which then moves past it. Nothing if the bytes there are not UTF-8.
std::optional<char32_t> take_utf8(std::string_view bytes, size_t& at) {
    constexpr std::array<char32_t, 5> least_of_length{0, 0, 0x80, 0x800, 0x10000};
    const auto length = static_cast<unsigned>(std::countl_one(static_cast<unsigned char>(bytes[at])));
    if (length == 1 || length > 4 || at + length > bytes.size()) return std::nullopt;
    char32_t code = byte_at(bytes, at) & (0x7FU >> length);
    for (unsigned k = 1; k < length; ++k) {
        if (byte_at(bytes, at + k) >> 6U != 2) return std::nullopt;
        code = code << 6U | (byte_at(bytes, at + k) & 0x3FU);
    }
    if (code < least_of_length[length] || code > 0x10FFFF) return std::nullopt;
    at += std::max(length, 1U);
    return code;
}

char32_t from_windows_1252(char32_t byte) {
    constexpr std::u32string_view from_0x80 = U"€\uFFFD‚ƒ„…†‡ˆ‰Š‹Œ\uFFFDŽ\uFFFD\uFFFD‘’“”•–—˜™š›œ\uFFFDžŸ";
    static_assert(from_0x80.size() == 32);
    return byte >= 0x80 && byte < 0xA0 ? from_0x80[byte - 0x80] : byte;
}

/// Nothing if the bytes are not UTF-16.
std::optional<std::endian> utf16_order(std::string_view bytes) {
    if (bytes.starts_with("\xFF\xFE")) return std::endian::little;
    if (bytes.starts_with("\xFE\xFF")) return std::endian::big;

    // Unmarked UTF-16 that is mostly Latin has a zero in every second byte.
    std::array<size_t, 2> zeros{};
    for (size_t i = 0; i < bytes.size(); ++i) zeros[i % 2] += bytes[i] == 0 ? 1 : 0;
    if (std::max(zeros[0], zeros[1]) <= bytes.size() / 4) return std::nullopt;
    return zeros[0] > zeros[1] ? std::endian::big : std::endian::little;
}

std::u32string decoded(std::string_view bytes) {
    if (const auto order = utf16_order(bytes)) return from_utf16(bytes, order == std::endian::big);
    const std::optional<StrayBytes> stray = stray_bytes_in(bytes);
    std::u32string text;
    for (size_t at = 0; at < bytes.size();) {
        const std::optional<char32_t> code = !stray || stray->in_utf8 ? take_utf8(bytes, at) : std::nullopt;
        text += code ? *code : from_windows_1252(byte_at(bytes, at++));
    }
    return text;
}

void append_utf8(std::string& text, char32_t code) {
    if (code >> 11U == 0x1B) code = replacement;  // half of a surrogate pair
    constexpr std::array<char32_t, 4> lead{0, 0xC0, 0xE0, 0xF0};
    unsigned following = 0;
    for (const char32_t limit : {0x80U, 0x800U, 0x10000U}) following += code >= limit ? 1 : 0;
    text += static_cast<char>(lead[following] | code >> (6 * following));
    while (following-- > 0) text += static_cast<char>(0x80U | (code >> (6 * following) & 0x3FU));
}

std::string plain_text(std::u32string codes, const std::filesystem::path& path) {
    while (!codes.empty() && codes.back() == control_z) codes.pop_back();
    std::string text;
    char32_t previous = 0;
    for (const char32_t code : codes) {
        if (code < '\t' || (code > '\r' && code < ' ')) {
            throw InputError(path, fmt::format("this is not a text file: line {} has the control character 0x{:02X}",
                                               1 + std::ranges::count(text, '\n'), static_cast<unsigned>(code)));
        }
        if (code == '\r') {
            text += '\n';
        } else if (code == 0xA0 || code == 0x2007 || code == 0x202F) {  // no-break spaces
            text += ' ';
        } else if (code != byte_order_mark && (code != '\n' || previous != '\r')) {
            append_utf8(text, code);
        }
        previous = code;
    }
    return text;
}

}  // namespace

std::string decode_text(std::span<const unsigned char> bytes, const std::filesystem::path& path) {
    return plain_text(decoded({reinterpret_cast<const char*>(bytes.data()), bytes.size()}), path);
}

std::string as_utf8(std::string_view bytes) {
    std::string text;
    for (size_t at = 0; at < bytes.size();) {
        const std::optional<char32_t> code = take_utf8(bytes, at);
        append_utf8(text, code ? *code : from_windows_1252(byte_at(bytes, at++)));
    }
    return text;
}

std::optional<StrayBytes> stray_bytes_in(std::string_view bytes) {
    if (utf16_order(bytes)) return std::nullopt;
    StrayBytes stray;
    size_t strays = 0, well_formed = 0;
    for (size_t at = 0; at < bytes.size();) {
        const std::optional<char32_t> code = take_utf8(bytes, at);
        if (code >= 0x80U) ++well_formed;
        if (strays == 0 && (code == U'\n' || (code == U'\r' && !bytes.substr(at).starts_with('\n')))) ++stray.line;
        if (code) continue;
        if (strays++ == 0) stray.first = bytes[at];
        ++at;
    }
    // In a code page, a few pairs of bytes are well-formed by chance.
    stray.in_utf8 = bytes.starts_with("\xEF\xBB\xBF") || well_formed >= strays;
    return strays > 0 ? std::optional(stray) : std::nullopt;
}

std::span<const CodePage> code_pages() {
    static constexpr CodePage pages[] = {
        {"Windows-1252", "CP1252"}, {"Windows-1250", "CP1250"},   {"Windows-1251", "CP1251"},
        {"936 (GBK)", "GB18030"},   {"932 (Shift JIS)", "CP932"}, {"949 (Korean)", "CP949"},
        {"950 (Big5)", "BIG5"},     {"Windows-1253", "CP1253"},   {"Windows-1254", "CP1254"},
        {"Windows-1255", "CP1255"}, {"Windows-1256", "CP1256"},   {"Windows-1257", "CP1257"},
        {"Windows-1258", "CP1258"}, {"Windows-874", "IBM874"},    {"850 (DOS)", "IBM850"},
        {"437 (DOS)", "IBM437"},    {"852 (DOS)", "IBM852"},      {"866 (DOS)", "IBM866"},
        {"Mac Roman", "MACINTOSH"}, {"ISO 8859-2", "ISO-8859-2"}, {"KOI8-R", "KOI8-R"},
        {"EUC-JP", "EUC-JP"}};
    return pages;
}

std::optional<std::string> decode_code_page(std::string_view bytes, const CodePage& page,
                                            const std::filesystem::path& path) {
    std::u32string codes(bytes.size() + 1, 0);
    iconv_t converter =
        ::iconv_open(std::endian::native == std::endian::little ? "UTF-32LE" : "UTF-32BE", page.iconv_name);
    if (reinterpret_cast<intptr_t>(converter) == -1) return std::nullopt;
    char *in = const_cast<char*>(bytes.data()), *out = reinterpret_cast<char*>(codes.data());
    size_t in_left = bytes.size(), out_left = codes.size() * sizeof(char32_t);
    ::iconv(converter, &in, &in_left, &out, &out_left);
    ::iconv(converter, nullptr, nullptr, &out, &out_left);  // some hold a letter back, in case an accent follows
    ::iconv_close(converter);
    if (in_left > 0) return std::nullopt;
    codes.resize(codes.size() - out_left / sizeof(char32_t));
    return plain_text(std::move(codes), path);
}

}  // namespace depthlens
