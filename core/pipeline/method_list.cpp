#include "core/pipeline/method_list.h"

#include <fmt/format.h>

#include "core/model/error.h"
#include "core/pipeline/methods/auto_method.h"

namespace depthlens {

const std::vector<Method>& methods() {
    static const std::vector<Method> all{
        auto_method(),
    };
    return all;
}

const Method& method_named(std::string_view id) {
    std::vector<std::string_view> ids;
    for (const Method& method : methods()) {
        if (method.id == id) return method;
        ids.push_back(method.id);
    }
    throw InputError(fmt::format("there is no method '{}'; choose one of {}", id, fmt::join(ids, ", ")));
}

}  // namespace depthlens
