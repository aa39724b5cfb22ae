#include "core/io/recordings/photos/xmp.h"

#include <expat.h>

#include <algorithm>
#include <cmath>
#include <memory>

#include "core/base/text.h"

namespace depthlens {

class XmpParser {
public:
    XmpParser(Xmp& xmp, std::string_view xml) : xmp_(xmp) {
        if (!parser_) throw std::bad_alloc();
        XML_SetUserData(parser_.get(), this);
        XML_SetElementHandler(
            parser_.get(),
            [](void* self, const char* name, const char** attributes) { of(self).open(name, attributes); },
            [](void* self, const char*) { of(self).close(); });
        XML_SetCharacterDataHandler(
            parser_.get(), [](void* self, const char* text, int length) { of(self).text_.append(text, length); });
        // XMP has no use for a document type, whose entities could multiply.
        XML_SetStartDoctypeDeclHandler(parser_.get(),
                                       [](void* self, const char*, const char*, const char*, int) { of(self).stop(); });
        XML_Parse(parser_.get(), xml.data(), static_cast<int>(xml.size()), XML_TRUE);
    }

private:
    static constexpr char separator = '|';

    static XmpParser& of(void* self) { return *static_cast<XmpParser*>(self); }
    static bool is_rdf(std::string_view name) { return name.starts_with("http://www.w3.org/"); }
    void stop() { XML_StopParser(parser_.get(), XML_FALSE); }

    void add(std::string_view full_name, std::string_view value) {
        const size_t split = full_name.rfind(separator);
        if (split == std::string_view::npos || split == 0 || is_rdf(full_name)) return;
        const std::string_view space = full_name.substr(0, split - (full_name[split - 1] == '/' ? 1 : 0));
        xmp_.properties_.push_back({std::string(space.substr(0, 200)), std::string(full_name.substr(split + 1)),
                                    std::string(value), xmp_.items_});
        if (xmp_.properties_.size() > 10'000) stop();
    }

    void open(std::string_view name, const char** attributes) {
        if (name.ends_with("|li")) ++xmp_.items_;
        if (!is_rdf(name)) is_in_list_ = false;
        open_.emplace_back(name.substr(0, 400));
        if (open_.size() > 64) stop();
        text_.clear();
        for (; *attributes; attributes += 2) add(attributes[0], attributes[1]);
    }

    void close() {
        if (open_.empty()) return;
        const auto owner = std::find_if_not(open_.rbegin(), open_.rend(), is_rdf);
        if (const std::string_view value = trimmed(text_); !value.empty() && owner != open_.rend()) {
            if (is_in_list_ && !xmp_.properties_.empty())
                xmp_.properties_.back().value.append(",").append(value);
            else
                add(*owner, value);
            is_in_list_ = owner != open_.rbegin();
        }
        text_.clear();
        open_.pop_back();
    }

    Xmp& xmp_;
    std::unique_ptr<XML_ParserStruct, decltype(&XML_ParserFree)> parser_{XML_ParserCreateNS(nullptr, separator),
                                                                         XML_ParserFree};
    std::vector<std::string> open_;
    std::string text_;
    bool is_in_list_ = false;
};

void Xmp::add_packet(std::string_view xml) {
    const XmpParser parser(*this, xml);
}

std::string_view Xmp::text(std::string_view space, std::string_view name, std::optional<int> item) const {
    const auto found = std::ranges::find_if(properties_, [&](const Property& property) {
        return property.name == name && property.space.ends_with(space) &&
               property.item == item.value_or(property.item);
    });
    return found == properties_.end() ? std::string_view() : found->value;
}

std::optional<double> Xmp::number(std::string_view space, std::string_view name) const {
    const std::optional<double> value = parse_number(text(space, name));
    return value && std::abs(*value) < 1e12 ? value : std::nullopt;
}

std::vector<unsigned char> from_base64(std::string_view text) {
    constexpr std::string_view letters = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";
    std::vector<unsigned char> bytes;
    unsigned pending = 0, bits = 0;
    for (const char letter : text) {
        const size_t value = letters.find(letter);
        if (value == std::string_view::npos) continue;
        pending = pending << 6 | static_cast<unsigned>(value);
        bits += 6;
        if (bits >= 8) bytes.push_back(static_cast<unsigned char>(pending >> (bits -= 8)));
    }
    return bytes;
}

}  // namespace depthlens
