#pragma once

#include "tests/support/samples.h"

namespace depthlens::test {

/// One of the project's parsers, as the fuzzer and the tests of damaged files drive it.
struct Parser {
    std::string name;
    std::string file_name;
    std::function<std::vector<std::string>(const Scratch&)> samples;  ///< sound files; any companions go to the folder
    std::function<void(const Path&)> read_and_use;
};

const std::vector<Parser>& parsers();

/// The part of them that reads recordings, photos, arrays and data sets' own files.
std::vector<Parser> recording_parsers();

/// Whether the parser takes these bytes. It may refuse them with an InputError; any other exception is a fault.
bool accepts(const Parser& parser, const Scratch& scratch, std::string_view bytes);

}  // namespace depthlens::test
