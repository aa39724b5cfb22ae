#include "app/commands/fit_flag.h"

#include <fmt/format.h>

#include <algorithm>

#include "core/base/error.h"

namespace depthlens::cli {

void declare_fit(Flags& flags, Fit& fit) {
    flags.text(
        "--fit", fmt::format("{}", fmt::join(fit_names, "|")),
        "What is fitted to the truth before abs_rel, epe and the like; it never changes pbmp, rmse or mae. "
        "Default: auto, which is scale-shift for a relative or affine map and otherwise none.",
        [&fit](const std::string& name) {
            const auto index = std::ranges::find(fit_names, name) - fit_names.begin();
            if (index == std::ssize(fit_names))
                throw InputError(fmt::format("--fit is '{}', but must be one of {}", name, fmt::join(fit_names, ", ")));
            fit = static_cast<Fit>(index);
        });
}

}  // namespace depthlens::cli
