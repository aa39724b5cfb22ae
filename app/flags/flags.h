#pragma once

#include <filesystem>
#include <functional>
#include <memory>
#include <optional>
#include <set>
#include <string>
#include <vector>

#include "core/base/options.h"
#include "core/base/text.h"

namespace CLI {
class App;
}

namespace depthlens {

struct DeclaredFlag {
    std::string name;        ///< the long one, without its dashes
    std::string value_name;  ///< what the help calls its value; empty for a switch
    std::string help, group;
};

/// Declares the flags of a program or of one of its commands. It keeps CLI11's heavy headers in one file,
/// and reads numbers without regard to the locale. Targets must outlive `parse`.
class Flags {
public:
    static constexpr const char* outputs = "Outputs";  ///< the group of the flags that name a file for a result

    Flags(const std::string& program, const std::string& description);

    Flags command(const std::string& name, const std::string& description);
    bool was_given() const;

    /// Flags declared from now on are listed under this heading.
    void group(const std::string& heading) { group_ = heading; }

    void text(const std::string& names, const std::string& value_name, const std::string& help,
              const std::function<void(const std::string&)>& take);
    /// The same for a flag that may be repeated.
    void texts(const std::string& names, const std::string& value_name, const std::string& help,
               const std::function<void(const std::string&)>& take);
    void path(const std::string& names, std::filesystem::path& target, const std::string& help);
    void output(const std::string& names, std::filesystem::path& target, const std::string& help);
    void number(const std::string& names, std::optional<double>& target, const std::string& help);
    void toggle(const std::string& names, bool& target, const std::string& help);
    void bare_paths(std::vector<std::filesystem::path>& target, const std::string& help);

    /// A flag for each option, with its range and default in the help.
    void options(OptionValues& target, const std::set<std::string_view>& left_out = {});

    std::vector<DeclaredFlag> declared() const;

    /// Returns false if help or the version was asked for and printed. Throws InputError for wrong flags.
    bool parse(int argc, const char* const* argv);

    /// The same for flags that do not come from a shell, and so have no program's name before them.
    void parse(const std::vector<std::string>& words);

private:
    Flags(std::shared_ptr<CLI::App> root, CLI::App* app) : root_(std::move(root)), app_(app) {}

    std::shared_ptr<CLI::App> root_;
    CLI::App* app_;
    std::string group_ = "Options";
};

/// A flag's number, or `fallback` if it was not given. Throws InputError.
int whole_number(const std::optional<double>& given, int fallback, std::string_view flag, int least, int most);

}  // namespace depthlens
