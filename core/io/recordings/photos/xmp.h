#pragma once

#include <optional>
#include <string>
#include <vector>

namespace depthlens {

/// The simple properties of XMP packets, whether they are written as attributes or as elements.
class Xmp {
public:
    struct Property {
        std::string space;  ///< its namespace, without a final slash
        std::string name;
        std::string value;  ///< the items of a list are joined by commas
        int item = 0;       ///< counts the items of lists, so that the properties of one can be told from the next's
    };

    /// Takes what comes before a fault.
    void add_packet(std::string_view xml);

    const std::vector<Property>& properties() const { return properties_; }
    /// The first of this name, in a namespace that ends so. Empty if there is none.
    std::string_view text(std::string_view space, std::string_view name, std::optional<int> item = {}) const;
    /// Nothing unless it is finite.
    std::optional<double> number(std::string_view space, std::string_view name) const;

private:
    friend class XmpParser;
    std::vector<Property> properties_;
    int items_ = 0;
};

/// What is no letter of base64 is passed over.
std::vector<unsigned char> from_base64(std::string_view text);

}  // namespace depthlens
