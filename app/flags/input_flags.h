#pragma once

#include "app/flags/flags.h"
#include "core/pipeline/project.h"

namespace depthlens {

/// The flags that say what to open. Both programs take them.
class InputFlags {
public:
    /// Reads the project that --project names, if any: its settings are the defaults of all other flags.
    /// Throws InputError.
    InputFlags(int argc, const char* const* argv);

    /// Before `declare`: makes a path that names a project count as --project.
    void take_bare_project(const Path& path);

    void declare(Flags& flags);

    /// Its input is as the flags have changed it, before any discovery.
    Project& project() { return project_; }
    const Path& project_path() const { return project_path_; }

    /// After parsing: what was given without a role, for `discover`.
    std::vector<Path>& loose_paths() { return loose_paths_; }

    /// After parsing. Throws InputError for flags that do not go together.
    InputSpec spec() const;

private:
    void declare_numbers(Flags& flags);
    void declare_cameras(Flags& flags);

    Project project_;
    Path project_path_;
    std::vector<Path> loose_paths_;
    std::optional<double> near_, far_;
    bool flip_ = false, no_flip_ = false;
};

/// The input flags alone, for a table's row, the library or the Python module.
std::vector<DeclaredFlag> declared_input_flags();

/// `start`, or the input of --project, as such flags change it, with the roles found among any paths of --input. Throws
/// InputError.
InputSpec with_input_flags(const std::vector<std::string>& words, const InputSpec& start = {});

}  // namespace depthlens
