#include <cstdio>

#include "tests/support/kernel_results.h"

int main() {
    for (const int result : depthlens::test::kernel_results()) std::printf("%d\n", result);
}
