#pragma once

#include <map>

#include "app/flags/flags.h"
#include "core/pipeline/method.h"

namespace depthlens::cli {

/// The flags of several methods at once. Methods may share a flag, each with its own range and default.
class MethodFlags {
public:
    void declare(Flags& flags, const std::vector<const Method*>& methods);

    /// After parsing. Throws InputError if a flag was given that this method does not have.
    OptionValues applied_to(const Method& method, OptionValues options) const;

private:
    std::map<std::string_view, std::string> given_;
};

}  // namespace depthlens::cli
