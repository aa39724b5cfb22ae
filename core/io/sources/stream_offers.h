#pragma once

#include "core/io/sources/input.h"

namespace depthlens {

/// The streams from which the user can choose for one role.
struct StreamOffer {
    struct Stream {
        std::string name;
        cv::Size size;
        size_t frames = 0;
    };

    std::string_view role;        ///< its key
    std::vector<Stream> streams;  ///< none unless its file is a recording
    std::string likeliest;
    std::shared_ptr<const void> kept_open;  ///< spares the opening that follows a second reading of the index
};

/// One for each role that can name a stream. What cannot be opened offers none.
std::vector<StreamOffer> stream_offers(const InputSpec& spec);

}  // namespace depthlens
