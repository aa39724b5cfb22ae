#include "app/commands/printing.h"

#include <cstdio>
#include <memory>

#include <spawn.h>
#include <sys/wait.h>
#include <unistd.h>

#include "core/base/error.h"

namespace depthlens::cli {

void print_with_window_program(const std::string& flag, const std::string& document, const Path& output,
                               const std::string& plain_ending) {
    std::error_code unknown;
    const Path program = std::filesystem::read_symlink("/proc/self/exe", unknown).replace_filename("depthlens");
    const std::unique_ptr<FILE, int (*)(FILE*)> page(std::tmpfile(), std::fclose);
    if (!page || std::fwrite(document.data(), 1, document.size(), page.get()) != document.size() ||
        std::fseek(page.get(), 0, SEEK_SET) != 0)
        throw InputError(output, "there is no room for a temporary file");
    AtomicFile(output).write("");  // says why it cannot be written, and leaves nothing

    posix_spawn_file_actions_t actions;
    posix_spawn_file_actions_init(&actions);
    posix_spawn_file_actions_adddup2(&actions, fileno(page.get()), STDIN_FILENO);
    std::string name = program.string(), order = flag + "=" + output.string();
    char* arguments[] = {name.data(), order.data(), nullptr};
    pid_t child = 0;
    const int failure = posix_spawnp(&child, name.c_str(), &actions, nullptr, arguments, environ);
    posix_spawn_file_actions_destroy(&actions);
    if (failure != 0)
        throw InputError(
            output, "such a file is made by " + name + ", which cannot be started; write " + plain_ending + " instead");
    int status = 0;
    if (waitpid(child, &status, 0) != child || status != 0)
        throw std::runtime_error(output.string() + ": it could not be printed");
}

}  // namespace depthlens::cli
