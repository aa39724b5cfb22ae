#include <matio.h>
#include <zlib.h>

#include <algorithm>
#include <map>
#include <mutex>
#include <numeric>

#include "core/base/shared_library.h"
#include "core/io/formats/byte_reader.h"
#include "core/io/formats/file_stream.h"
#include "core/io/recordings/array_file.h"

namespace depthlens {
namespace {

struct Matio {
    SharedLibrary library{"a MATLAB file", {MATIO_SONAME}};
    DEPTHLENS_SYMBOL(Mat_Open)
    DEPTHLENS_SYMBOL(Mat_Close)
    DEPTHLENS_SYMBOL(Mat_LogInitFunc)
    DEPTHLENS_SYMBOL(Mat_VarReadNextInfo)
    DEPTHLENS_SYMBOL(Mat_VarReadDataLinear)
    DEPTHLENS_SYMBOL(Mat_VarFree)
};

const Matio& matio() {
    static const Matio loaded;
    [[maybe_unused]] static const int silenced = loaded.Mat_LogInitFunc("", [](int, char*) {});
    return loaded;
}

[[noreturn]] void damaged_matlab() {
    throw FormatError("the MATLAB data are damaged or truncated; copy or save the file again");
}

/// OpenCV's type for a class; nothing for one that is not plain numbers, or that has 64-bit integers.
std::optional<int> type_of(const matvar_t& variable) {
    constexpr std::pair<matio_classes, int> types[] = {
        {MAT_C_DOUBLE, CV_64F}, {MAT_C_SINGLE, CV_32F}, {MAT_C_UINT8, CV_8U},  {MAT_C_INT8, CV_8S},
        {MAT_C_UINT16, CV_16U}, {MAT_C_INT16, CV_16S},  {MAT_C_INT32, CV_32S}, {MAT_C_UINT32, CV_32S}};
    const auto* found = std::ranges::find(types, variable.class_type, &std::pair<matio_classes, int>::first);
    return found == std::end(types) || variable.isComplex ? std::nullopt : std::optional(found->second);
}

/// The library takes whatever memory a variable's flags, dimensions and name claim.
void check_variable_head(const InputFile& file, uint64_t offset, std::endian order) {
    constexpr uint32_t matrix = 14, deflated = 15, longest = 1024;
    std::vector<uchar> stored(8 * size_t{longest}), head = stored;
    file.read(offset, stored);
    uLongf length = head.size();
    if (ByteReader(stored, order).number<uint32_t>() == deflated)
        uncompress(head.data(), &length, &stored[8], stored.size() - 8);  // only as far as the buffer goes
    else
        head = stored;
    ByteReader reader(head, order);
    if (reader.number<uint32_t>() != matrix || reader.number<uint32_t>() == 0) return;
    for (int part = 0; part < 3; ++part) {
        const bool is_inside_its_tag = reader.number<uint32_t>() > 0xFFFF;
        const auto size = reader.number<uint32_t>();
        if (!is_inside_its_tag && size > longest) damaged_matlab();
        if (!is_inside_its_tag) reader.take(size + -size % 8);
    }
}

/// The library fills what a truncated file lacks with zeros, so the variables' lengths are checked first.
uint64_t checked_length(const InputFile& file) {
    constexpr uint64_t header = 128;
    std::array<uchar, 8> tag{};
    file.read(header - tag.size(), tag);
    const std::endian order = tag.back() == 'M' ? std::endian::little : std::endian::big;
    for (uint64_t at = header; file.read(at, tag) == tag.size();) {
        const auto length = ByteReader(Bytes(tag).last(4), order).number<uint32_t>();
        if (length == 0) break;
        check_variable_head(file, at, order);
        at += tag.size() + length;
        require_bytes(at, file.size());
    }
    return file.size();
}

/// Files up to version 7. Those of version 7.3 are HDF5.
class MatlabFile : public ArrayFile {
public:
    explicit MatlabFile(const Path& path)
        : file_size_(checked_length(InputFile(path))),
          file_(lib_.Mat_Open(path.c_str(), MAT_ACC_RDONLY), lib_.Mat_Close) {
        format = "MATLAB file";
        if (!file_) damaged_matlab();
        std::vector<Array> arrays;
        constexpr size_t most_variables = 4096;
        while (matvar_t* variable =
                   variables_.size() < most_variables ? lib_.Mat_VarReadNextInfo(file_.get()) : nullptr) {
            variables_.emplace_back(variable, lib_.Mat_VarFree);
            if (!variable->name || !variable->dims || variable->rank < 2 || !type_of(*variable)) continue;
            if (!by_name_.try_emplace(variable->name, variable).second) continue;
            const int type = type_of(*variable).value();
            std::vector<uint64_t> shape(variable->dims, variable->dims + variable->rank);
            std::ranges::reverse(shape);
            arrays.push_back({variable->name, shape, type >= CV_32F ? 0 : 8 * CV_ELEM_SIZE(type),
                              type != CV_8U && type != CV_16U, true});
        }
        if (variables_.empty()) damaged_matlab();
        take_arrays(arrays);
    }

private:
    /// A frame is a run of the array, as no axis before the frames' is longer than 1.
    cv::Mat1f read_block(const Array& array, const std::vector<uint64_t>& start,
                         const std::vector<uint64_t>& count) const override {
        const std::scoped_lock lock(mutex_);
        matvar_t& variable = *by_name_.at(array.name);
        const uint64_t items = std::accumulate(count.begin(), count.end(), uint64_t{1}, std::multiplies());
        const uint64_t first = items * std::ranges::max(start);
        constexpr uint64_t best_ratio = 1032;  // Deflate's
        require_bytes((first + items) / (variable.compression == MAT_COMPRESSION_NONE ? 1 : best_ratio), file_size_);
        if (first + items > INT32_MAX) damaged_matlab();
        cv::Mat block = cv::Mat::zeros(1, static_cast<int>(items), type_of(variable).value());
        if (lib_.Mat_VarReadDataLinear(file_.get(), &variable, block.data, static_cast<int>(first), 1, block.cols) != 0)
            damaged_matlab();
        block.convertTo(block, CV_32F);
        return block;
    }

    const Matio& lib_ = matio();
    uint64_t file_size_;
    std::unique_ptr<mat_t, decltype(lib_.Mat_Close)> file_;
    std::vector<std::unique_ptr<matvar_t, decltype(lib_.Mat_VarFree)>> variables_;
    std::map<std::string, matvar_t*> by_name_;
    mutable std::mutex mutex_;
};

}  // namespace

RecordingPtr open_matlab(const Path& path, Bytes start) {
    return as_text(start).starts_with("MATLAB 5.0") ? std::make_shared<MatlabFile>(path) : nullptr;
}

}  // namespace depthlens
