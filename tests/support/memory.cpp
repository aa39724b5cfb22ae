#include "tests/support/memory.h"

#include <malloc.h>

#include <fstream>

namespace depthlens::test {

double status_mib(const std::string& key) {
    std::ifstream status("/proc/self/status");
    for (std::string line; std::getline(status, line);) {
        if (line.starts_with(key + ":")) return std::stod(line.substr(key.size() + 1)) / 1024;
    }
    return 0;
}

double heap_mib() {
    const struct mallinfo2 heap = mallinfo2();
    return static_cast<double>(heap.uordblks + heap.hblkhd) / (1 << 20);
}

MemoryCap::MemoryCap(double mib) {
    getrlimit(RLIMIT_DATA, &usual_);
    const rlimit capped{static_cast<rlim_t>(mib * (1 << 20)), usual_.rlim_max};
    if (!memory_is_instrumented) setrlimit(RLIMIT_DATA, &capped);
}

MemoryCap::~MemoryCap() {
    setrlimit(RLIMIT_DATA, &usual_);
}

}  // namespace depthlens::test
