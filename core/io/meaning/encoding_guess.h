#pragma once

#include <opencv2/core.hpp>

#include <string>
#include <vector>

#include "core/base/files.h"
#include "core/data/frame.h"
#include "core/io/meaning/known_encoding.h"

namespace depthlens {

struct EncodingGuess {
    DepthEncoding encoding;
    std::string reason;  ///< a clause, such as "the name says disparity"
    std::vector<Doubt> doubts;
};

/// Works out what a file's numbers mean, by weighing what other files state, the names, the numbers and the picture.
/// `bits` is 0 for floating point, and `stream` names the map in a file of several.
/// Throws InputError for overrides that make no sense.
EncodingGuess guess_encoding(const Path& path, const cv::Mat1f& numbers, int bits, const EncodingOverrides& overrides,
                             const KnownEncoding& known = {}, std::string_view stream = {});

/// Such as "depth, 5000 = 1 m, 0 is missing".
std::string describe(const DepthEncoding& encoding);

}  // namespace depthlens
