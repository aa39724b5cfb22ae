#pragma once

#include <sys/resource.h>

#include <string>

namespace depthlens::test {

#if defined(__SANITIZE_ADDRESS__) || defined(__SANITIZE_THREAD__)
inline constexpr bool memory_is_instrumented = true;
#else
inline constexpr bool memory_is_instrumented = false;
#endif

/// A line of /proc/self/status, such as VmRSS.
double status_mib(const std::string& key);

/// What malloc has handed out and not got back.
double heap_mib();

/// Caps the memory of this process and of those that it starts, while it lives. A sanitizer needs more than any cap.
class MemoryCap {
public:
    explicit MemoryCap(double mib);
    MemoryCap(const MemoryCap&) = delete;
    MemoryCap& operator=(const MemoryCap&) = delete;
    ~MemoryCap();

private:
    rlimit usual_{};
};

}  // namespace depthlens::test
