#pragma once

#include "app/library/depthlens/depthlens.h"
#include "core/pipeline/evaluation.h"

// Between the public types and the engine's, several of which have the same names.

namespace depthlens::v1 {

/// It has both a texture and a depth.
struct Pair::Data {
    Frame frame;
};

/// No exception of the engine's or of OpenCV's leaves the library.
template <class Work>
auto with_public_errors(Work work) {
    try {
        return work();
    } catch (const std::exception& error) {
        throw Error(describe(error));
    }
}

template <class T>
std::vector<T> row_by_row(const cv::Mat_<T>& picture) {
    return picture.empty() ? std::vector<T>() : std::vector<T>(picture.begin(), picture.end());
}

/// Gives each option to the first table that has it. Throws InputError.
void assign(const Options& options, const std::vector<OptionValues*>& tables);

Camera public_camera(const depthlens::Camera& camera);

/// Throws InputError.
depthlens::Camera engine_camera(const Camera& camera);

/// Its maps, if it has any, are brought to this size.
Verdict public_verdict(const depthlens::Verdict& verdict, cv::Size size);

MethodResultPtr run_alignment(const EvaluationRequest& request, const Options& options);
Alignment public_alignment(const MethodResult& result);

}  // namespace depthlens::v1
