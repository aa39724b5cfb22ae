#include "tests/support/samples.h"

// NOLINTBEGIN(readability-identifier-naming): libFuzzer's names
extern "C" int LLVMFuzzerInitialize(int*, char***);
extern "C" int LLVMFuzzerTestOneInput(const uint8_t* bytes, size_t size);
// NOLINTEND(readability-identifier-naming)

int main(int argc, char** argv) {
    LLVMFuzzerInitialize(&argc, &argv);
    for (int i = 1; i < argc; ++i) {
        const std::vector<uchar> bytes = depthlens::read_file(argv[i]);
        LLVMFuzzerTestOneInput(bytes.data(), bytes.size());
    }
    return 0;
}
