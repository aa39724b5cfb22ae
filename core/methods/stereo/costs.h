#pragma once

#include <optional>

#include "core/methods/stereo/histograms.h"
#include "core/methods/stereo/transition_cost.h"

namespace depthlens::stereo {

/// Costs are bytes. Where they stand for probabilities, they count quarters of a decibel.
inline constexpr double cost_per_decibel = 4;

/// The cost of giving a pixel a label.
struct DataCost {
    std::optional<DifferenceCosts> differences;
    std::vector<uchar> table;  ///< without those: by 256 * the first view's luminance + the side view's
    std::vector<uchar> prior;  ///< added for each label; may be empty
    uchar unseen = 0;          ///< for a point outside every side view
    int block = 1;             ///< costs are means over a square of this odd width
};

struct Costs {
    DataCost data;
    std::array<TransitionCost, contrast_classes> transitions;
};

using Decibels = std::vector<double>;

/// The likelihood ratio of each difference. A larger difference never costs less, which irons out sparse bins.
Decibels evidence_against(const Evidence& evidence, double weight);

/// Equations (54) to (56) of Stankiewicz's thesis. The prior is its term p(d). p(L) and p(R) are the histograms of the
/// `pictures`, as published, or without them the margins of p(L, R).
Costs luminance_costs(const Model& model, Labels labels, bool with_prior = true, const Views* pictures = nullptr);

/// The same likelihood ratio for census, colour and gradient, with a transition cost for each class of contrast.
Costs combined_costs(const Model& model);

/// Costs for the first match of an unknown pair, on which a model is then measured.
Costs starting_costs(int per_pixel);

enum class Metric { Sad, Ssd };
enum class Penalty { Potts, Linear, TruncatedLinear };

struct ClassicalOptions {
    Metric metric = Metric::Sad;
    Penalty penalty = Penalty::TruncatedLinear;
    double smoothing = 4;  ///< grey levels for a step of one pixel
    int truncation = 4;    ///< pixels
    int block = 3;
};

/// Equations (30) or (35), with (7), (8) or (9).
Costs classical_costs(const ClassicalOptions& options, Labels labels);

}  // namespace depthlens::stereo
