#pragma once

#include "core/data/frame.h"

// Faulty depth, made as real faults are. exact_depth_like() gives the truth in the result's encoding.

namespace depthlens {

struct BlockMatcher {
    int window = 15;         ///< pixels, odd, 5..255; near things fatten by up to half of it
    int min_disparity = 0;   ///< pixels; matches below it count as unmatched
    int max_disparity = 64;  ///< pixels
};

/// The left view's disparity in sixteenths of a pixel, 16 bits, with unmatched pixels filled from the background.
/// Throws InputError if the pictures differ in size or an option is out of range.
DepthMap block_matched_depth(const Texture& left, const Texture& right, const BlockMatcher& matcher = {});

/// A structured-light sensor with its projector to the right of its camera.
struct DepthSensor {
    double baseline = 0.075;        ///< metres to the projector
    double disparity_step = 0.125;  ///< pixels
    double disparity_noise = 0.07;  ///< pixels, one standard deviation
    double raggedness = 0.8;        ///< pixels by which edges wander, one standard deviation
    double grazing_angle = 80;      ///< degrees from the normal beyond which no light comes back
    cv::Point registration{4, -2};  ///< pixels by which the depth lies right of and below the colour
};

/// What the sensor would measure of the view's depth: 16-bit millimetres, 0 where missing.
/// Throws InputError if the depth does not give metres.
DepthMap sensed_depth(const View& view, unsigned seed, const DepthSensor& sensor = {});

/// A camera that times its own light.
struct TimeOfFlight {
    double spot = 1;          ///< pixels, one standard deviation: surfaces within it mix into a flying point
    double noise = 0.006;     ///< of the distance, on a white surface; a dark one has more
    double multipath = 0.05;  ///< of the distance: how much too far a corner looks
    double darkest = 0.03;    ///< the share of the light below which a pixel is missing
};

/// What it would measure of a view that has a picture: 16-bit millimetres, 0 where missing.
/// Throws InputError if the depth does not give metres.
DepthMap time_of_flight_depth(const View& view, unsigned seed, const TimeOfFlight& camera = {});

/// The faults of a neural network: its map is smooth and plausible everywhere.
struct Network {
    int detail = 5;          ///< pixels, odd: thinner things and gaps are lost
    double wander = 1.5;     ///< pixels by which outlines stray, one standard deviation
    double softness = 1;     ///< pixels, one standard deviation of the blur of its steps
    double drift = 0.015;    ///< of the map's span: wide errors, which are larger where the picture is blank
    double fattening = 0.4;  ///< pixels, up to 1, by which near things grow
};

/// `truth` has no holes.
DepthMap network_depth(const Texture& texture, const DepthMap& truth, unsigned seed, const Network& network = {});

struct BlockCodec {
    int block = 16;    ///< pixels, even
    double step = 40;  ///< of the quantiser, in levels of the orthonormal transform
};

/// The map as 8-bit levels after coarse quantisation of each block's cosine transform. Levels keep their range;
/// other kinds are stretched from their farthest value to their nearest. Missing pixels are coded as far.
DepthMap compressed_depth(const DepthMap& map, const BlockCodec& codec = {});

}  // namespace depthlens
