#pragma once

#include <map>

#include "app/flags/flags.h"
#include "core/data/method.h"
#include "core/pipeline/recipe.h"

namespace depthlens::cli {

/// The flags of several methods at once. Methods may share a flag, each with its own range and default.
class MethodFlags {
public:
    void declare(Flags& flags, const std::vector<const Method*>& methods,
                 const std::set<std::string_view>& left_out = {});

    /// After parsing. Throws InputError if a flag was given that this method does not have.
    Step applied_to(Step step) const;

private:
    std::map<std::string_view, std::string> given_;

    std::string preset_;
};

}  // namespace depthlens::cli
