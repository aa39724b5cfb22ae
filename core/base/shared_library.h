#pragma once

#include <initializer_list>
#include <string>
#include <vector>

namespace depthlens {

/// Libraries that are loaded on first use and never unloaded. Linked, they would slow every start.
class SharedLibrary {
public:
    /// `purpose` completes "... needs". Throws InputError if one is missing.
    SharedLibrary(std::string purpose, std::initializer_list<const char*> sonames);

    /// Throws InputError if none has it.
    void* address_of(const char* name) const;

private:
    std::string purpose_;
    std::vector<void*> handles_;
};

/// Declares a member for a function or a variable of the `library` that is declared before it.
#define DEPTHLENS_SYMBOL(name) \
    decltype(&::name) name =   \
        reinterpret_cast<decltype(&::name)>(library.address_of(#name));  // NOLINT(bugprone-macro-parentheses)

}  // namespace depthlens
