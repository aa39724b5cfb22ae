#pragma once

#include "core/data/method.h"
#include "core/methods/detection/verified_options.h"
#include "core/methods/opinions/frame_consensus.h"
#include "core/methods/opinions/second_view.h"

namespace depthlens {

/// All that an input has to say about one depth map.
struct Observations {
    Texture texture;
    DepthMap depth;
    cv::Mat1b sensor_confidence;                    ///< empty if not used
    std::shared_ptr<const SecondView> second_view;  ///< null if not used
    SecondView::Relation relation;
    std::shared_ptr<const FrameConsensus> frames;  ///< null if not used
    EvidenceUsed used;
    std::vector<std::string> remarks;  ///< why something that is there was not used, or not as given
};

/// Gives the map of a frame that is to be judged, in place of the one that it has.
using DepthPreparation = std::function<DepthPtr(const View&, const DepthPtr&)>;

/// The costly parts are cached. The frame must have a texture.
Observations observe(const MethodInput& input, const EvidenceOptions& options, const Context& context,
                     const DepthPreparation& prepare = {});

}  // namespace depthlens
