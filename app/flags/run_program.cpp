#include "app/flags/run_program.h"

#include <algorithm>
#include <csignal>
#include <cstdio>

#include "app/flags/list_columns.h"
#include "core/base/error.h"
#include "core/base/part_files.h"
#include "core/base/picture_memory.h"
#include "core/studies/batch/batch.h"

namespace depthlens {

int run_program(const char* name, const std::function<void()>& body) {
#ifdef SIGXFSZ
    // A write past a file size limit should fail with a message, not kill the program.
    std::signal(SIGXFSZ, SIG_IGN);
#endif
    remove_part_files_on_signals();
    use_fast_picture_memory();
    use_in_batch_lists(input_flags_as_columns());
    try {
        body();
        return 0;
    } catch (const std::exception& error) {
        std::string message = describe(error);
        std::ranges::replace(message, '\n', ' ');
        std::fprintf(stderr, "%s: %s\n", name, message.c_str());
        return dynamic_cast<const InputError*>(&error) ? 2 : 1;
    }
}

}  // namespace depthlens
