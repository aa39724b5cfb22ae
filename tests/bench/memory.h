#pragma once

#include <fstream>
#include <string>

namespace depthlens::test {

/// A line of /proc/self/status, such as VmRSS or VmHWM.
inline double status_mib(const std::string& key) {
    std::ifstream status("/proc/self/status");
    double kib = 0;
    for (std::string word; status >> word;) {
        if (word == key + ":") status >> kib;
    }
    return kib / 1024;
}

}  // namespace depthlens::test
