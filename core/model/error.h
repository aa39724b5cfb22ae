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

/// Any exception, in words for the user.
std::string describe(const std::exception& error);

}  // namespace depthlens
