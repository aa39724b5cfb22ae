#include "core/io/cameras/storage_xml.h"

#include <expat.h>
#include <fmt/format.h>
#include <algorithm>
#include <memory>
#include "core/base/text.h"

namespace depthlens::cameras {
namespace {

/// cv::FileStorage is not used, as it recurses without a limit and knows no line numbers.
class StorageXml {
public:
    StorageXml(Fields& fields, int first_line) : fields_(fields), first_line_(first_line) {
        if (!parser_) throw std::bad_alloc();
        XML_SetUserData(parser_.get(), this);
        XML_SetElementHandler(
            parser_.get(), [](void* self, const char* name, const char**) { of(self).open(name); },
            [](void* self, const char*) { of(self).close(); });
        XML_SetCharacterDataHandler(parser_.get(), [](void* self, const char* text, int length) {
            if (!of(self).open_.empty()) of(self).open_.back().text.append(text, length);
        });
        // Without a document type there are no entities to multiply.
        XML_SetStartDoctypeDeclHandler(parser_.get(), [](void* self, const char*, const char*, const char*, int) {
            of(self).stop("OpenCV's XML has no DOCTYPE");
        });
    }

    void parse(std::string_view text) {
        if (XML_Parse(parser_.get(), text.data(), static_cast<int>(text.size()), XML_TRUE) == XML_STATUS_OK) return;
        throw std::runtime_error(fmt::format("line {}: the XML is damaged: {}", line(),
                                             cause_ ? cause_ : XML_ErrorString(XML_GetErrorCode(parser_.get()))));
    }

private:
    struct Element {
        std::string name, text;
        int line = 0;
    };

    static StorageXml& of(void* self) { return *static_cast<StorageXml*>(self); }
    int line() const { return first_line_ + static_cast<int>(XML_GetCurrentLineNumber(parser_.get())) - 1; }

    void stop(const char* cause) {
        cause_ = cause;
        XML_StopParser(parser_.get(), XML_FALSE);
    }

    void open(const std::string& name) {
        constexpr size_t deepest = 24, longest = 200;
        if (open_.size() == deepest) stop("it is nested too deeply");
        open_.push_back({(open_.size() < 2 ? name : open_.back().name + '.' + name).substr(0, longest), "", line()});
    }

    void close() {
        Element element = std::move(open_.back());
        open_.pop_back();
        if (open_.empty() || open_.front().name != "opencv_storage") return;
        std::ranges::replace(element.text, '\n', ' ');
        if (element.name.ends_with("._"))  // an item of a list
            open_.back().text += ' ' + element.text;
        else if (!trimmed(element.text).empty())
            fields_.add(element.line, element.name, trimmed(element.text));
    }

    // The text is UTF-8 by now, whatever it declares.
    std::unique_ptr<XML_ParserStruct, void (*)(XML_Parser)> parser_{XML_ParserCreate("UTF-8"), XML_ParserFree};
    Fields& fields_;
    int first_line_;
    std::vector<Element> open_;
    const char* cause_ = nullptr;
};

}  // namespace

void read_storage_xml(std::string_view text, Fields& fields) {
    const std::string_view before = text.substr(0, text.find('<'));
    StorageXml(fields, 1 + static_cast<int>(std::ranges::count(before, '\n'))).parse(trimmed(text));
}

}  // namespace depthlens::cameras
