#pragma once

#include "core/data/chart.h"
#include "core/drawing/colour_map.h"
#include "core/drawing/overlays.h"

namespace depthlens {

/// Builds one self-contained HTML page from plain text, which stays text. It lays out with tables, so that Qt can
/// print the same page.
class ReportPage {
public:
    struct Figure {
        cv::Mat3b picture;
        std::string caption;
        std::optional<ColourScale> scale;
        std::vector<LegendEntry> legend;
    };

    using Row = std::vector<std::string>;

    explicit ReportPage(const std::string& title);

    void heading(std::string_view text);
    void paragraph(std::string_view text);
    void note(std::string_view text);

    /// Without headings, the first column holds labels and the rest text. With them, the rest holds numbers.
    void table(const Row& headings, const std::vector<Row>& rows);

    void figures(const std::vector<Figure>& figures, int in_a_row = 2);
    void charts(const std::vector<Chart>& charts);

    std::string html() const { return html_ + "</main>\n</body>\n</html>\n"; }

private:
    void grid(const std::vector<std::string>& cells, int in_a_row);

    std::string html_;
};

/// The width that the page is laid out for, in CSS pixels.
inline constexpr int report_width = 920;

}  // namespace depthlens
