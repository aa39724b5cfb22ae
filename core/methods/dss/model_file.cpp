#include <fmt/format.h>

#include <bit>
#include <cmath>
#include <cstring>

#include "core/base/error.h"
#include "core/methods/dss/model.h"

namespace depthlens {

namespace embedded {
std::span<const unsigned char> dss_model();
}

namespace {

static_assert(std::endian::native == std::endian::little);

constexpr std::array<char, 8> signature{'D', 'L', 'E', 'N', 'S', 'D', 'S', 'S'};
// The versions have one layout, and differ in their inputs.
constexpr uint32_t log_ratio_version = 1, feature_version = 2;

/// Followed by the centre, the gain, the vectors and the weights, as floats.
struct Header {
    std::array<char, 8> magic;
    uint32_t version, labels, vectors;
    float gamma, bias;
};

}  // namespace

std::string encode_dss_model(const DssModel& model) {
    const Header header{signature,
                        model.inputs == DssInputs::Features ? feature_version : log_ratio_version,
                        static_cast<uint32_t>(model.labels),
                        static_cast<uint32_t>(model.vectors.rows),
                        model.gamma,
                        model.bias};
    std::string bytes(reinterpret_cast<const char*>(&header), sizeof header);
    for (const cv::Mat1f& part : {model.centre, model.gain, model.vectors, model.weights})
        bytes.append(part.ptr<char>(), part.total() * sizeof(float));
    return bytes;
}

DssModel decode_dss_model(std::span<const unsigned char> bytes, const std::string& name) {
    Header header{};
    if (bytes.size() >= sizeof header) std::memcpy(&header, bytes.data(), sizeof header);
    if (header.magic != signature) throw InputError(name, "this is not a DSS model; train-dss makes one");
    if (header.version != log_ratio_version && header.version != feature_version)
        throw InputError(
            name, fmt::format("the model is of version {}, but this program reads up to version {}; train it again",
                              header.version, feature_version));
    const DssInputs inputs = header.version == feature_version ? DssInputs::Features : DssInputs::LogRatios;
    const int input_count = DssFeatures::count + (inputs == DssInputs::Features ? 0 : DssFeatures::scales);
    const auto require = [&](bool sound) {
        if (!sound) throw InputError(name, "the model is damaged; copy or train it again");
    };
    bytes = bytes.subspan(sizeof header);
    require(header.labels <= 1 && header.vectors > 0 && header.vectors < 1'000'000);
    require(header.gamma > 0 && std::isfinite(header.gamma) && std::isfinite(header.bias));
    require(bytes.size() == ((header.vectors + size_t{2}) * input_count + header.vectors) * sizeof(float));
    const auto take = [&](int rows, int columns) {
        cv::Mat1f part(rows, columns);
        std::memcpy(part.data, bytes.data(), part.total() * sizeof(float));
        bytes = bytes.subspan(part.total() * sizeof(float));
        require(cv::checkRange(part));
        return part;
    };
    const auto count = static_cast<int>(header.vectors);
    return {static_cast<DssLabels>(header.labels),
            header.gamma,
            header.bias,
            take(1, input_count),
            take(1, input_count),
            take(count, input_count),
            take(count, 1),
            inputs};
}

const DssModel& built_in_dss_model() {
    static const DssModel model = decode_dss_model(embedded::dss_model(), "the built-in DSS model");
    return model;
}

}  // namespace depthlens
