#include <cstdio>
#include <fstream>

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
    return 0;
}

extern "C" int LLVMFuzzerTestOneInput(const uint8_t* bytes, size_t size) {  // NOLINT(readability-identifier-naming)
    static const Parser& parser = chosen_parser();
    accepts(parser, folder(), {reinterpret_cast<const char*>(bytes), size});
    return 0;
}
