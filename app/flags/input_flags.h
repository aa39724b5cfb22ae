#pragma once

#include "app/flags/flags.h"
#include "core/io/input.h"

namespace depthlens {

/// The flags that say what to open. Both programs take them.
class InputFlags {
public:
    void declare(Flags& flags);

    /// After parsing. Throws InputError for flags that do not go together.
    InputSpec spec() const;

private:
    InputSpec spec_;
    std::optional<double> near_, far_;
};

}  // namespace depthlens
