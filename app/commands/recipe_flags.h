#pragma once

#include "app/flags/flags.h"
#include "core/pipeline/recipe.h"

namespace depthlens::cli {

/// --detector, --preset and both detectors' options.
void declare_detector(Flags& flags, Recipe& recipe);

/// --method and --set, for commands whose own flags a method's would clash with.
class MethodChoice {
public:
    void declare(Flags& flags, const std::string& help);

    /// Adds the chosen method as the recipe's last step, and checks the recipe. Without --method, --set changes the
    /// last step that the recipe has, and `fallback` is taken if it has none. Throws InputError.
    void apply_to(Recipe& recipe, std::string_view fallback = "none") const;

    bool was_given() const { return !method_.empty(); }

private:
    std::string method_;
    std::vector<std::string> settings_;
};

}  // namespace depthlens::cli
