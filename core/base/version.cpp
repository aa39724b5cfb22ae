#include "core/base/version.h"

namespace depthlens {

std::string_view version() {
    return DEPTHLENS_VERSION;
}

}  // namespace depthlens
