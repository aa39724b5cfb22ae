#pragma once

#include "core/base/files.h"
#include "core/data/layer.h"
#include "core/io/meaning/depth_description.h"

namespace depthlens {

/// Throws InputError unless a depth map of this encoding can be written under this name.
void check_depth_output(const Path& path, const DepthEncoding& encoding);

/// Writes atomically. A .pfm holds metres, pixels or levels, with infinity where missing.
/// A .png or .pgm keeps an integer encoding, and a .tif or .npy any encoding. Throws InputError.
/// A PNG holds its description.
void write_depth(const Path& path, const DepthMap& depth, const Camera& camera = {});

/// `depth.values()` as a file of this name gives them back, after its rounding.
cv::Mat1f values_as_written(const Path& path, const DepthMap& depth);

/// What a file of this name needs to open again as it was, without its frames.
DepthDescription description_for(const Path& path, const DepthMap& depth, const Camera& camera);

/// What the numbers of a file of this name mean, with the mark for a missing pixel as the file has it.
DepthEncoding encoding_in_file(const Path& path, DepthEncoding encoding);

/// Whether it can be written as a PNG.
bool has_integer_samples(const DepthEncoding& encoding);

/// Depth as above; a picture, a mask or origins as PNG; any map as PFM.
void write_layer(const Path& path, const LayerContent& content, const Camera& camera = {});

/// The numbers as an integer file stores them: rounded, in range, and never the missing mark unless missing.
cv::Mat integer_samples(const DepthMap& depth);

/// A mask is written as 0 and 255, and origins as their codes, both in 8 bits. Other maps need floating point.
bool has_integer_samples(const ScalarMap& map);
cv::Mat integer_samples(const ScalarMap& map);

}  // namespace depthlens
