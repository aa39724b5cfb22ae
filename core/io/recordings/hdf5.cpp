#include <fmt/format.h>
#include <hdf5.h>

#include <mutex>
#include <numeric>

#include "core/base/shared_library.h"
#include "core/io/formats/file_stream.h"
#include "core/io/recordings/array_file.h"
#include "core/io/recordings/inflation.h"

namespace depthlens {
namespace {

struct Hdf5 {
    SharedLibrary library{"an HDF5 file", {HDF5_SONAME}};
    DEPTHLENS_SYMBOL(H5open)
    DEPTHLENS_SYMBOL(H5Eset_auto2)
    DEPTHLENS_SYMBOL(H5Fopen)
    DEPTHLENS_SYMBOL(H5Idec_ref)
    DEPTHLENS_SYMBOL(H5Iget_type)
    DEPTHLENS_SYMBOL(H5Oopen)
    DEPTHLENS_SYMBOL(H5Gget_info)
    DEPTHLENS_SYMBOL(H5Lget_name_by_idx)
    DEPTHLENS_SYMBOL(H5Lget_val)
    DEPTHLENS_SYMBOL(H5Dget_space)
    DEPTHLENS_SYMBOL(H5Dget_type)
    DEPTHLENS_SYMBOL(H5Dget_create_plist)
    DEPTHLENS_SYMBOL(H5Dget_storage_size)
    DEPTHLENS_SYMBOL(H5Dread)
    DEPTHLENS_SYMBOL(H5Pget_layout)
    DEPTHLENS_SYMBOL(H5Pget_chunk)
    DEPTHLENS_SYMBOL(H5Pget_external_count)
    DEPTHLENS_SYMBOL(H5Pall_filters_avail)
    DEPTHLENS_SYMBOL(H5Tget_class)
    DEPTHLENS_SYMBOL(H5Tget_size)
    DEPTHLENS_SYMBOL(H5Tget_sign)
    DEPTHLENS_SYMBOL(H5Sget_simple_extent_ndims)
    DEPTHLENS_SYMBOL(H5Sget_simple_extent_dims)
    DEPTHLENS_SYMBOL(H5Sselect_hyperslab)
    DEPTHLENS_SYMBOL(H5Screate_simple)
    DEPTHLENS_SYMBOL(H5T_NATIVE_FLOAT_g)
    std::recursive_mutex mutex;  ///< not every build of the library has its own
};

Hdf5& hdf5() {
    static Hdf5 loaded;
    return loaded;
}

[[noreturn]] void damaged_hdf5() {
    throw FormatError("the HDF5 data are damaged or truncated; copy or save the file again");
}

/// An open object of any kind.
class Hdf5Handle {
public:
    explicit Hdf5Handle(hid_t id) : id_(id) {
        if (id < 0) damaged_hdf5();
    }
    Hdf5Handle(const Hdf5Handle&) = delete;
    Hdf5Handle& operator=(const Hdf5Handle&) = delete;
    ~Hdf5Handle() {
        const std::scoped_lock lock(hdf5().mutex);
        hdf5().H5Idec_ref(id_);
    }
    operator hid_t() const { return id_; }  // NOLINT(google-explicit-constructor)

private:
    hid_t id_;
};

class Hdf5File : public ArrayFile {
public:
    Hdf5File(const Path& path, bool is_matlab) : is_matlab_(is_matlab) {
        format = is_matlab ? "MATLAB file" : "HDF5 file";
        const std::scoped_lock lock(h5_.mutex);
        h5_.H5open();
        h5_.H5Eset_auto2(H5E_DEFAULT, nullptr, nullptr);
        constexpr unsigned read_only = 0;
        file_.emplace(h5_.H5Fopen(path.c_str(), read_only, H5P_DEFAULT));
        std::vector<Array> arrays;
        collect(*file_, "", arrays);
        take_arrays(arrays);
    }

private:
    void collect(hid_t group, const std::string& prefix, std::vector<Array>& arrays) {
        constexpr int most_objects = 4096, deepest = 8;
        H5G_info_t info{};
        if (h5_.H5Gget_info(group, &info) < 0) damaged_hdf5();
        for (hsize_t i = 0; i < info.nlinks && ++objects_ <= most_objects; ++i) {
            std::array<char, 256> name{};
            if (h5_.H5Lget_name_by_idx(group, ".", H5_INDEX_NAME, H5_ITER_INC, i, name.data(), name.size(),
                                       H5P_DEFAULT) < 0)
                damaged_hdf5();
            // Only links that lead elsewhere, perhaps to another file, have a value. MATLAB keeps its cells under
            // "#refs#".
            if (name[0] == '#' || h5_.H5Lget_val(group, name.data(), nullptr, 0, H5P_DEFAULT) >= 0) continue;
            const Hdf5Handle object(h5_.H5Oopen(group, name.data(), H5P_DEFAULT));
            const H5I_type_t type = h5_.H5Iget_type(object);
            if (type == H5I_GROUP && std::ranges::count(prefix, '/') < deepest)
                collect(object, prefix + name.data() + '/', arrays);
            if (type == H5I_DATASET) add_array(object, prefix + name.data(), arrays);
        }
        if (objects_ > most_objects && prefix.empty())
            notes.push_back(fmt::format("Only its first {} objects are looked at.", most_objects));
    }

    void add_array(hid_t dataset, const std::string& name, std::vector<Array>& arrays) const {
        const Hdf5Handle type(h5_.H5Dget_type(dataset)), space(h5_.H5Dget_space(dataset));
        const H5T_class_t kind = h5_.H5Tget_class(type);
        const int rank = h5_.H5Sget_simple_extent_ndims(space);
        if ((kind != H5T_INTEGER && kind != H5T_FLOAT) || rank < 2 || rank > H5S_MAX_RANK || h5_.H5Tget_size(type) > 16)
            return;
        std::vector<hsize_t> shape(rank);
        h5_.H5Sget_simple_extent_dims(space, shape.data(), nullptr);
        arrays.push_back({name,
                          {shape.begin(), shape.end()},
                          kind == H5T_INTEGER ? static_cast<int>(8 * h5_.H5Tget_size(type)) : 0,
                          kind == H5T_INTEGER && h5_.H5Tget_sign(type) == H5T_SGN_2,
                          is_matlab_});
    }

    void check_storage(hid_t dataset, const Array& array, uint64_t items) const {
        const Hdf5Handle storage(h5_.H5Dget_create_plist(dataset));
        const H5D_layout_t layout = h5_.H5Pget_layout(storage);
        if (layout == H5D_VIRTUAL || h5_.H5Pget_external_count(storage) > 0)
            throw FormatError(fmt::format("the numbers of '{:.80}' lie in other files; open those", array.name));
        if (h5_.H5Pall_filters_avail(storage) <= 0)
            throw FormatError(fmt::format(
                "'{:.80}' is compressed with a filter that is not installed, such as LZF; save it with gzip",
                array.name));
        constexpr uint64_t best_ratio = 1032;  // Deflate's
        require_bytes(items / best_ratio / 4, h5_.H5Dget_storage_size(dataset));
        std::vector<hsize_t> chunk(array.shape.size(), 1);
        if (layout == H5D_CHUNKED) h5_.H5Pget_chunk(storage, static_cast<int>(chunk.size()), chunk.data());
        check_chunk_size(
            static_cast<uint64_t>(std::min(1e18, std::accumulate(chunk.begin(), chunk.end(), 4.0, std::multiplies()))));
    }

    cv::Mat1f read_block(const Array& array, const std::vector<uint64_t>& start,
                         const std::vector<uint64_t>& count) const override {
        const std::scoped_lock lock(h5_.mutex);
        h5_.H5Eset_auto2(H5E_DEFAULT, nullptr, nullptr);  // each thread has its own
        const Hdf5Handle dataset(h5_.H5Oopen(*file_, array.name.c_str(), H5P_DEFAULT));
        const std::vector<hsize_t> from(start.begin(), start.end()), sides(count.begin(), count.end());
        const hsize_t items = std::accumulate(sides.begin(), sides.end(), hsize_t{1}, std::multiplies());
        check_storage(dataset, array, items);
        const Hdf5Handle in_file(h5_.H5Dget_space(dataset)),
            in_memory(h5_.H5Screate_simple(static_cast<int>(sides.size()), sides.data(), nullptr));
        cv::Mat1f block(1, static_cast<int>(items));
        if (h5_.H5Sselect_hyperslab(in_file, H5S_SELECT_SET, from.data(), nullptr, sides.data(), nullptr) < 0 ||
            h5_.H5Dread(dataset, *h5_.H5T_NATIVE_FLOAT_g, in_memory, in_file, H5P_DEFAULT, block.data) < 0)
            damaged_hdf5();
        return block;
    }

    Hdf5& h5_ = hdf5();
    bool is_matlab_;
    std::optional<Hdf5Handle> file_;
    int objects_ = 0;
};

}  // namespace

RecordingPtr open_hdf5(const Path& path, Bytes start) {
    const bool is_matlab = as_text(start).starts_with("MATLAB 7.3");
    if (!is_matlab && !as_text(start).starts_with("\x89HDF\r\n\x1A\n")) return nullptr;
    return std::make_shared<Hdf5File>(path, is_matlab);
}

}  // namespace depthlens
