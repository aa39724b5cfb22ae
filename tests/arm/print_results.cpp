#include <cstdio>

#include "tests/support/kernel_results.h"

int main() {
    for (const auto& [family, results] : depthlens::test::kernel_results()) {
        for (const int result : results) std::printf("%s %d\n", family.c_str(), result);
    }
    return 0;
}
