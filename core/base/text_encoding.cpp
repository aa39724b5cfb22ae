#include "core/base/text_encoding.h"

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

std::optional<std::u32string> from_utf8(std::string_view bytes) {
    constexpr std::array<char32_t, 5> least_of_length{0, 0, 0x80, 0x800, 0x10000};
    std::u32string text;
    for (size_t i = 0; i < bytes.size();) {
        const auto length = static_cast<unsigned>(std::countl_one(static_cast<unsigned char>(bytes[i])));
        if (length == 1 || length > 4 || i + length > bytes.size()) return std::nullopt;
        char32_t code = byte_at(bytes, i++) & (0x7FU >> length);
        for (unsigned k = 1; k < length; ++k, ++i) {
            if (byte_at(bytes, i) >> 6U != 2) return std::nullopt;
            code = code << 6U | (byte_at(bytes, i) & 0x3FU);
        }
        if (code < least_of_length[length] || code > 0x10FFFF) return std::nullopt;
        text += code;
    }
    return text;
}

std::u32string from_windows_1252(std::string_view bytes) {
    constexpr std::u32string_view from_0x80 = U"€\uFFFD‚ƒ„…†‡ˆ‰Š‹Œ\uFFFDŽ\uFFFD\uFFFD‘’“”•–—˜™š›œ\uFFFDžŸ";
    static_assert(from_0x80.size() == 32);
    std::u32string text;
    for (size_t i = 0; i < bytes.size(); ++i) {
        const char32_t code = byte_at(bytes, i);
        text += code >= 0x80 && code < 0xA0 ? from_0x80[code - 0x80] : code;
    }
    return text;
}

std::u32string decoded(std::string_view bytes) {
    if (bytes.starts_with("\xFF\xFE")) return from_utf16(bytes, false);
    if (bytes.starts_with("\xFE\xFF")) return from_utf16(bytes, true);

    // Unmarked UTF-16 that is mostly Latin has a zero in every second byte.
    std::array<size_t, 2> zeros{};
    for (size_t i = 0; i < bytes.size(); ++i) zeros[i % 2] += bytes[i] == 0 ? 1 : 0;
    if (std::max(zeros[0], zeros[1]) > bytes.size() / 4) return from_utf16(bytes, zeros[0] > zeros[1]);

    if (bytes.starts_with("\xEF\xBB\xBF")) bytes.remove_prefix(3);
    if (auto text = from_utf8(bytes)) return std::move(*text);
    return from_windows_1252(bytes);
}

void append_utf8(std::string& text, char32_t code) {
    if (code >> 11U == 0x1B) code = replacement;  // half of a surrogate pair
    constexpr std::array<char32_t, 4> lead{0, 0xC0, 0xE0, 0xF0};
    unsigned following = 0;
    for (const char32_t limit : {0x80U, 0x800U, 0x10000U}) following += code >= limit ? 1 : 0;
    text += static_cast<char>(lead[following] | code >> (6 * following));
    while (following-- > 0) text += static_cast<char>(0x80U | (code >> (6 * following) & 0x3FU));
}

}  // namespace

std::string decode_text(std::span<const unsigned char> bytes, const std::filesystem::path& path) {
    std::u32string codes = decoded({reinterpret_cast<const char*>(bytes.data()), bytes.size()});
    while (!codes.empty() && codes.back() == control_z) codes.pop_back();
    std::string text;
    char32_t previous = 0;
    for (const char32_t code : codes) {
        if (code < '\t' || (code > '\r' && code < ' ')) throw InputError(path, "this is not a text file");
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

}  // namespace depthlens
