#include "core/base/part_files.h"

#include <fcntl.h>
#include <fmt/format.h>
#include <sys/file.h>
#include <sys/stat.h>
#include <sys/vfs.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <atomic>
#include <cerrno>
#include <charconv>
#include <climits>
#include <csignal>
#include <ctime>
#include <fstream>
#include <mutex>
#include <optional>
#include <set>

namespace depthlens {
namespace {

constexpr std::string_view part_prefix = ".depthlens-", part_ending = ".part";

/// A signal handler may neither lock nor allocate. A file that finds no slot is left to the next sweep.
struct PartSlot {
    std::atomic<bool> in_use;
    std::array<char, PATH_MAX> path;
};
std::array<PartSlot, 64> part_slots;
std::mutex part_slots_mutex;
std::atomic<bool> is_ending = false;

void remember_part_file(const std::string& part) {
    const std::lock_guard lock(part_slots_mutex);
    const auto slot = std::ranges::find_if(part_slots, [](const PartSlot& one) { return !one.in_use; });
    if (slot == part_slots.end() || part.size() >= slot->path.size() || is_ending) return;
    std::copy_n(part.c_str(), part.size() + 1, slot->path.begin());
    slot->in_use = true;
}

void remove_part_files_and_end(int signal) {
    is_ending = true;
    for (const PartSlot& slot : part_slots) {
        if (slot.in_use) ::unlink(slot.path.data());
    }
    std::signal(signal, SIG_DFL);
    std::raise(signal);
}

std::string part_name(pid_t writer, int serial) {
    return fmt::format("{}{}-{}{}", part_prefix, writer, serial, part_ending);
}

/// Nothing unless the name is exactly one of ours.
std::optional<pid_t> writer_of_part(const std::string& name) {
    if (!name.starts_with(part_prefix)) return std::nullopt;
    pid_t writer = 0;
    int serial = 0;
    const char* end = name.data() + name.size();
    const char* dash = std::from_chars(name.data() + part_prefix.size(), end, writer).ptr;
    if (dash != end) std::from_chars(dash + 1, end, serial);
    return writer > 0 && name == part_name(writer, serial) ? std::optional(writer) : std::nullopt;
}

/// Whether another computer may be writing there, whose processes and perhaps whose locks are not seen from here.
bool is_on_a_network(int descriptor) {
    // NFS, SMB twice, FUSE, 9P, Ceph, Lustre, GPFS, BeeGFS and AFS
    constexpr uint32_t shared[] = {0x6969,   0xFF534D42, 0xFE534D42, 0x65735546, 0x01021997,
                                   0xC36400, 0x0BD00BD0, 0x47504653, 0x19830326, 0x5346414F};
    struct statfs system {};
    return ::fstatfs(descriptor, &system) != 0 || std::ranges::count(shared, static_cast<uint32_t>(system.f_type)) > 0;
}

/// A process that was killed along with its parent keeps its number, as a zombie, until another waits for it.
bool has_ended(pid_t process) {
    if (::kill(process, 0) != 0) return errno == ESRCH;
    std::string status;  // "number (name) state ..."
    std::getline(std::ifstream(fmt::format("/proc/{}/stat", process)), status);
    const size_t name_end = status.rfind(')');
    return name_end != std::string::npos && status.substr(name_end).starts_with(") Z");
}

/// The process number tells of earlier releases, which took no lock; the lock tells of a writer in another container.
void remove_if_abandoned(const std::filesystem::path& part, pid_t writer) {
    if (!has_ended(writer)) return;
    struct stat status {};
    if (::lstat(part.c_str(), &status) != 0 || !S_ISREG(status.st_mode) || status.st_uid != ::geteuid()) return;
    const int descriptor = ::open(part.c_str(), O_WRONLY | O_NOFOLLOW | O_NONBLOCK | O_CLOEXEC);
    if (descriptor < 0) return;
    constexpr std::time_t a_day = 86400;
    const bool may_be_in_use = is_on_a_network(descriptor) && std::time(nullptr) - status.st_mtime < a_day;
    if (!may_be_in_use && ::flock(descriptor, LOCK_EX | LOCK_NB) == 0) ::unlink(part.c_str());
    ::close(descriptor);
}

/// Once for each folder, or a sequence would list it for every frame.
void sweep_part_files(const std::filesystem::path& folder) {
    static std::mutex mutex;
    static std::set<std::filesystem::path> swept;
    if (const std::lock_guard lock(mutex); !swept.insert(folder).second) return;
    std::error_code error;
    for (std::filesystem::directory_iterator entry(folder, error), end; !error && entry != end;
         entry.increment(error)) {
        if (const auto writer = writer_of_part(entry->path().filename())) remove_if_abandoned(entry->path(), *writer);
    }
}

}  // namespace

int create_part_file(const std::filesystem::path& folder, std::filesystem::path& part) {
    static std::atomic<int> serial = 0;
    sweep_part_files(folder);
    while (true) {
        const std::filesystem::path path = folder / part_name(::getpid(), serial++);
        // Processes in two containers can have one number.
        const int descriptor = ::open(path.c_str(), O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, 0666);
        if (descriptor < 0 && errno == EEXIST) continue;
        if (descriptor < 0) return descriptor;
        const bool is_being_swept = ::flock(descriptor, LOCK_EX | LOCK_NB) != 0 && errno == EWOULDBLOCK;
        if (!is_being_swept && (::access(path.c_str(), F_OK) == 0 || errno != ENOENT)) {
            remember_part_file(part = path);
            return descriptor;
        }
        ::close(descriptor);
    }
}

void forget_part_file(const std::filesystem::path& part) {
    const std::lock_guard lock(part_slots_mutex);
    for (PartSlot& slot : part_slots) {
        if (slot.in_use && part.native() == slot.path.data()) slot.in_use = false;
    }
}

void remove_part_files_on_signals() {
    for (const int signal : {SIGINT, SIGTERM, SIGHUP, SIGPIPE}) {
        struct sigaction action {};
        if (::sigaction(signal, nullptr, &action) != 0 || action.sa_handler != SIG_DFL) continue;
        action.sa_handler = remove_part_files_and_end;
        ::sigaction(signal, &action, nullptr);
    }
}

}  // namespace depthlens
