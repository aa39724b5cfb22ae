#pragma once

#include <map>

#include "core/base/files.h"
#include "core/base/options.h"

namespace depthlens {

inline constexpr int presets_version = 1;

/// The user's named settings, which the window and the command line share. A preset belongs to an owner: "paper",
/// "verified", or a method's id. Failures are InputErrors that name the file, which then stays as it is.
class Presets {
public:
    /// In the user's configuration folder.
    static Path usual_file();

    /// A file that is not there holds none.
    explicit Presets(Path file = usual_file());

    std::vector<std::string> names(std::string_view owner) const;

    /// The defaults, with the preset's values in their place.
    OptionValues values(std::string_view owner, const std::string& name, const OptionValues& like) const;

    /// These write the file. Saving replaces a preset of that name.
    void save(std::string_view owner, const std::string& name, const OptionValues& values);
    void remove(std::string_view owner, const std::string& name);

private:
    using Texts = std::map<std::string, std::string>;

    void write() const;

    Path file_;
    std::map<std::string, std::map<std::string, Texts>, std::less<>> by_owner_;
};

}  // namespace depthlens
