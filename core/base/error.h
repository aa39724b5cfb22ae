#pragma once

#include <filesystem>
#include <stdexcept>
#include <string>

namespace depthlens {

/// A fault that the user can mend: a bad file, a wrong option, a place that cannot be written.
/// The message is one line: the file, the cause and, where there is one, the remedy.
class InputError : public std::runtime_error {
public:
    explicit InputError(const std::string& message) : std::runtime_error(message) {}
    InputError(const std::filesystem::path& file, const std::string& cause)
        : std::runtime_error(file.string() + ": " + cause) {}
};

/// The result of the first of `attempt(0)`, `attempt(1)`, ... that throws no InputError, so that a sequence with a
/// damaged beginning still opens. If none of the first few dozen works, the first one's error is thrown.
template <class Attempt>
auto first_that_works(int count, Attempt attempt) {
    std::exception_ptr first_error;
    for (int index = 0;; ++index) {
        try {
            return attempt(index);
        } catch (const InputError&) {
            if (!first_error) first_error = std::current_exception();
            if (index + 1 >= count || index >= 50) std::rethrow_exception(first_error);
        }
    }
}

/// Any exception, in words for the user.
std::string describe(const std::exception& error);

}  // namespace depthlens
