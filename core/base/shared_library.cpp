#include "core/base/shared_library.h"

#include <dlfcn.h>
#include <fmt/format.h>

#include "core/base/error.h"

namespace depthlens {

SharedLibrary::SharedLibrary(std::string purpose, std::initializer_list<const char*> sonames)
    : purpose_(std::move(purpose)) {
    for (const char* soname : sonames) {
        handles_.push_back(::dlopen(soname, RTLD_LAZY | RTLD_LOCAL));
        if (!handles_.back())
            throw InputError(fmt::format("{} needs {}, which cannot be loaded; install it", purpose_, soname));
    }
}

void* SharedLibrary::address_of(const char* name) const {
    for (void* handle : handles_) {
        if (void* address = ::dlsym(handle, name)) return address;
    }
    throw InputError(fmt::format("{} needs {}, which the installed library lacks; update it", purpose_, name));
}

}  // namespace depthlens
