#pragma once

#include <array>
#include <optional>
#include <string>
#include <string_view>

#include "core/drawing/viewport.h"

namespace depthlens {

struct Misalignment;
struct Origins;

/// In the order in which they are drawn.
enum class Overlay { Origin, BadPixels, Verdict, TextureEdges, DepthEdges, Segments, CoarsePairs, Pairs };
inline constexpr size_t overlay_count = 8;

struct OverlayInfo {
    std::string_view key;  ///< in saved settings
    std::string_view label;
    std::string_view help;
};

const OverlayInfo& info_of(Overlay overlay);

struct OverlayStyle {
    struct Setting {
        bool shown = false;
        double opacity = 1;

        bool operator==(const Setting&) const = default;
    };

    std::array<Setting, overlay_count> settings{
        {{false, 0.65}, {true, 0.8}, {false, 0.8}, {false, 0.7}, {false, 0.9}, {false, 1}, {false, 0.9}, {true, 1}}};
    bool colour_blind_safe = false;
    double line_scale = 1;  ///< for dense screens and for presentations

    Setting& operator[](Overlay overlay) { return settings.at(static_cast<size_t>(overlay)); }
    const Setting& operator[](Overlay overlay) const { return settings.at(static_cast<size_t>(overlay)); }
    bool operator==(const OverlayStyle&) const = default;
};

struct LegendEntry {
    std::string label;
    cv::Vec3b colour;
    bool is_line = true;
    bool is_striped = false;
};

/// The colours of one overlay; where it has two, depth comes before texture.
std::vector<LegendEntry> legend_of(Overlay overlay, const OverlayStyle& style);

/// The colours of a layer of origins, each with its share of the picture.
std::vector<LegendEntry> legend_of(const Origins& origins);

/// The look of the pixels without a value, with their share; nothing if there are none.
std::optional<LegendEntry> legend_of_holes(const cv::Mat1b& holes);

/// What overlays draw from. Any part may be absent.
struct OverlayData {
    const Misalignment* misalignment = nullptr;
    cv::Mat1b bad;
    std::string_view detector;  ///< whose bad pixels these are
    bool has_pairs = false;     ///< they lie between the matched edges
    cv::Mat1b wrong, known;     ///< from the ground truth
    const Origins* origins = nullptr;

    bool has(Overlay overlay) const;
};

/// The colours of all that `draw_overlays` would draw.
std::vector<LegendEntry> legend_of(const OverlayData& data, const OverlayStyle& style);

/// Draws the overlays that are switched on.
void draw_overlays(cv::Mat3b& canvas, const Viewport& viewport, const OverlayData& data, const OverlayStyle& style);

/// A picture with its overlays, pixel for pixel.
cv::Mat3b with_overlays(const cv::Mat3b& picture, const OverlayData& data, const OverlayStyle& style = {});

/// A close-up of one matched pair and the bad pixels round it, on the texture.
cv::Mat3b pair_close_up(const cv::Mat3b& texture, const OverlayData& data, int pair, cv::Size canvas,
                        const OverlayStyle& style);

inline const cv::Vec3b finding_colour{255, 220, 0};

/// Tints the place of a finding. `where` covers a picture of this size, and may be smaller.
void tint_finding(cv::Mat3b& canvas, const Viewport& viewport, const cv::Mat1b& where, cv::Size picture,
                  double opacity);

}  // namespace depthlens
