#pragma once

#include "core/base/agreement.h"
#include "core/data/chart.h"
#include "core/io/sources/input.h"

namespace depthlens {

struct ValidationRequest {
    Path table;
    std::vector<std::string> metrics;  ///< of available_metrics; if empty, all of them
    InputSpec flags;                   ///< how the table's files are read; its pictures are not used
    int splits = 100;                  ///< how often DSS is trained and tested anew; 0 for never
    unsigned seed = 1;
};

/// The built-in metrics, then the table's own numeric columns. Throws InputError.
std::vector<std::string> available_metrics(const Path& table);

struct MetricAgreement {
    std::string name;
    Agreement agreement;
    std::string distortion;  ///< the kind of the items that count; empty for all

    std::string title() const { return distortion.empty() ? name : name + ": " + distortion; }
};

struct Validation {
    std::vector<std::string> headings, heading_help;
    std::vector<std::vector<std::string>> rows;  ///< `results`, ready to show
    std::vector<Chart> scatter_plots;            ///< one for each metric that could be judged
    std::vector<std::string> remarks;
    std::vector<MetricAgreement> results;  ///< over all items first, and then for each kind of distortion
};

/// How well each metric agrees with the table's scores. Files that fail are named in the remarks. Throws InputError.
Validation validate_metrics(const ValidationRequest& request, const Context& context);

}  // namespace depthlens
