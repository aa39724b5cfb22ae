#include <cstdio>
#include <fstream>
#include <numeric>

#include "core/base/error.h"
#include "tests/support/parsers.h"

using namespace depthlens;
using namespace depthlens::test;

namespace {

/// The one that DEPTHLENS_PARSER names. Without one, the program lists them and ends.
const Parser& chosen_parser() {
    for (const Parser& parser : parsers()) {
        if (parser.name == qgetenv("DEPTHLENS_PARSER").toStdString()) return parser;
    }
    for (const Parser& parser : parsers()) std::puts(parser.name.c_str());
    std::fflush(stdout);
    std::_Exit(0);
}

/// Damage often leaves a valid file of a huge, empty picture, and filling those would take nearly all the time.
/// What is too large for libFuzzer is still asked for, and so reported.
class SmallPictures : public cv::MatAllocator {
public:
    cv::UMatData* allocate(int dims, const int* sizes, int type, void* data, size_t* steps, cv::AccessFlag access,
                           cv::UMatUsageFlags usage) const override {
        constexpr double most_bytes = 1 << 20, reported_bytes = 2048 * most_bytes;
        const double bytes = std::accumulate(sizes, sizes + dims, 1.0 * CV_ELEM_SIZE(type), std::multiplies());
        if (bytes > most_bytes && bytes < reported_bytes) throw InputError("too large a picture to fuzz");
        return cv::Mat::getStdAllocator()->allocate(dims, sizes, type, data, steps, access, usage);
    }

    // The standard allocator owns what it gave.
    bool allocate(cv::UMatData*, cv::AccessFlag, cv::UMatUsageFlags) const override { return false; }
    void deallocate(cv::UMatData*) const override {}
};

const Scratch& folder() {
    static const Scratch scratch;
    return scratch;
}

}  // namespace

/// Puts the parser's samples into the folder that DEPTHLENS_CORPUS names.
extern "C" int LLVMFuzzerInitialize(int*, char***) {  // NOLINT(readability-identifier-naming): libFuzzer's name
    const Path corpus = qgetenv("DEPTHLENS_CORPUS").toStdString();
    int count = 0;
    for (const std::string& sample : chosen_parser().samples(folder())) {
        if (!corpus.empty()) std::ofstream(corpus / std::to_string(++count), std::ios::binary) << sample;
    }
    static SmallPictures allocator;
    cv::Mat::setDefaultAllocator(&allocator);
    return 0;
}

extern "C" int LLVMFuzzerTestOneInput(const uint8_t* bytes, size_t size) {  // NOLINT(readability-identifier-naming)
    static const Parser& parser = chosen_parser();
    accepts(parser, folder(), {reinterpret_cast<const char*>(bytes), size});
    return 0;
}
