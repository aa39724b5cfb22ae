#pragma once

#include <cmath>

namespace depthlens {

/// The mean of the numbers so far, without the NaNs.
struct RunningMean {
    double sum = 0;
    int count = 0;

    void add(double value) {
        if (!std::isnan(value)) add({value, 1});
    }
    void add(RunningMean more) { *this = {sum + more.sum, count + more.count}; }
    double value() const { return count > 0 ? sum / count : NAN; }
};

}  // namespace depthlens
