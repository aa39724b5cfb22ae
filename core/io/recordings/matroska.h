#pragma once

#include <map>
#include <optional>
#include <string>
#include <vector>

#include "core/base/files.h"
#include "core/data/raster.h"

namespace depthlens {

/// Where the pictures of a Matroska file lie. Only the elements' heads are read, so that a large file opens quickly:
/// FFmpeg reads every byte to count the frames of a file whose cues are sparse or missing.
struct MatroskaIndex {
    struct Block {
        double seconds = 0;
        uint64_t offset = 0, size = 0;
    };

    struct Track {
        uint64_t number = 0;
        std::string name;
        std::string codec;  ///< the four letters of a bitmap header or a colour space, or else the codec's id
        int64_t width = 0, height = 0;
        std::vector<Block> blocks;
    };

    std::vector<Track> tracks;
    std::map<std::string, Block> attachments;
    std::map<std::string, std::string> tags;
    bool is_cut_off = false;
};

/// `is_wanted` sees the tracks before the first picture, and ends the reading unless it is content.
std::optional<MatroskaIndex> index_matroska(const InputFile& file, bool (*is_wanted)(const MatroskaIndex&));

}  // namespace depthlens
