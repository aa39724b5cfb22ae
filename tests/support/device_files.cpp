#include "tests/support/device_files.h"

#include <fmt/format.h>
#include <hdf5.h>
#include <libheif/heif.h>
#include <matio.h>
#include <opencv2/imgcodecs.hpp>

#include <QByteArray>

#include "tests/support/sample_files.h"

namespace depthlens::test {
namespace {

std::string big(size_t value, int count) {
    const std::string bytes = little(value, count);
    return {bytes.rbegin(), bytes.rend()};
}

std::string element(uint32_t id, const std::string& content) {
    const std::string name = big(id, 4);
    return name.substr(name.find_first_not_of('\0')) + big(0x10000000 | content.size(), 4) + content;
}

std::string kinect_track(int number, const std::string& name, const std::string& codec, cv::Size size) {
    return element(0xAE, element(0xD7, big(number, 1)) + element(0x536E, name) + element(0x86, "V_MS/VFW/FOURCC") +
                             element(0x63A2, little(40, 4) + std::string(12, '\0') + codec + std::string(20, '\0')) +
                             element(0xE0, element(0xB0, big(size.width, 2)) + element(0xBA, big(size.height, 2))));
}

std::string kinect_lens(const std::string& purpose, cv::Size sensor) {
    return fmt::format(
        R"({{"Purpose":"CALIBRATION_CameraPurpose{}","SensorWidth":{},"SensorHeight":{},"Intrinsics":{{"ModelParameters":)"
        R"([0.5,0.5,0.5,{},0,0,0,0,0,0,0,0,0,0]}},"Rt":{{"Rotation":[1,0,0,0,1,0,0,0,1],"Translation":[{},0,0]}}}})",
        purpose, sensor.width, sensor.height, 0.5 * sensor.aspectRatio(), purpose == "Depth" ? 0 : -0.032);
}

std::pair<int, std::string> xmp_segment(const std::string& packet) {
    return {1, std::string("http://ns.adobe.com/xap/1.0/") + '\0' + packet};
}

std::string reals(const std::vector<double>& values) {
    return bytes_of(cv::Mat(values));
}

}  // namespace

std::string encoded(const std::string& ending, const cv::Mat& picture) {
    std::vector<uchar> bytes;
    cv::imencode(ending, picture, bytes);
    return {bytes.begin(), bytes.end()};
}

std::string kinect_recording(int frames) {
    const std::string calibration = R"({"CalibrationInformation":{"Cameras":[)" + kinect_lens("Depth", {1024, 1024}) +
                                    "," + kinect_lens("PhotoVideo", {4096, 3072}) + "]}}";
    std::string segment =
        element(0x1549A966, element(0x2AD7B1, big(1000, 2))) +
        element(0x1654AE6B,
                kinect_track(1, "COLOR", little(0, 4), {64, 36}) + kinect_track(2, "DEPTH", "b16g", {40, 36})) +
        element(0x1941A469, element(0x61A7, element(0x466E, "calibration.json") + element(0x465C, calibration)));
    for (int k = 0; k < frames; ++k) {
        std::string depth;
        for (int i = 0; i < 40 * 36; ++i) depth += big(1000 + k, 2);
        segment += element(0x1F43B675, element(0xE7, big(size_t{100'000} * k, 4)) +
                                           element(0xA3, big(0x81000080, 4) +
                                                             bytes_of(cv::Mat4b(36, 64, cv::Vec4b(10, 20, 30, 255)))) +
                                           element(0xA0, element(0xA1, big(0x82001000, 4) + depth)));
    }
    return element(0x1A45DFA3, element(0x4282, "matroska")) + element(0x18538067, segment);
}

std::string jpeg_with(const cv::Mat& picture, const std::vector<std::pair<int, std::string>>& segments,
                      const std::string& trailer) {
    std::string added;
    for (const auto& [number, content] : segments)
        added += big(0xFFE0 + number, 2) + big(content.size() + 2, 2) + content;
    return encoded(".jpg", picture).insert(2, added) + trailer;
}

std::string exif_segment(int orientation) {
    return "Exif" + little(0, 2) + "II" + little(42, 2) + little(8, 4) + little(1, 2) + little(0x112, 2) +
           little(3, 2) + little(1, 4) + little(orientation, 8);
}

std::string xmp_packet(const std::string& attributes, const std::string& elements) {
    return "<x:xmpmeta xmlns:x='adobe:ns:meta/'><rdf:RDF "
           "xmlns:rdf='http://www.w3.org/1999/02/22-rdf-syntax-ns#'><rdf:Description "
           "xmlns:GDepth='http://ns.google.com/photos/1.0/depthmap/' "
           "xmlns:DepthMap='http://ns.google.com/photos/dd/1.0/depthmap/' "
           "xmlns:Item='http://ns.google.com/photos/dd/1.0/item/' xmlns:apdi='http://ns.apple.com/pixeldatainfo/1.0/' "
           "xmlns:depthData='http://ns.apple.com/depthData/1.0/' " +
           attributes + ">" + elements + "</rdf:Description></rdf:RDF></x:xmpmeta>";
}

std::string gdepth_photo(const cv::Mat& photo, const cv::Mat& depth, const std::string& attributes, int orientation) {
    const std::string more =
        xmp_packet("GDepth:Data='" + QByteArray::fromStdString(encoded(".png", depth)).toBase64().toStdString() + "'");
    const auto part = [&](size_t offset, size_t count) {
        return std::pair(1, std::string("http://ns.adobe.com/xmp/extension/") + '\0' + std::string(32, 'A') +
                                big(more.size(), 4) + big(offset, 4) + more.substr(offset, count));
    };
    return jpeg_with(
        photo,
        {{1, exif_segment(orientation)}, xmp_segment(xmp_packet(attributes)), part(400, more.size()), part(0, 400)});
}

std::string dynamic_depth_photo(const cv::Mat& photo, const cv::Mat& depth) {
    const std::string map = encoded(".png", depth), other = "another item";
    const auto item = [](const std::string& uri, size_t length) {
        return fmt::format(
            "<rdf:li rdf:parseType='Resource'><Item:Length>{}</Item:Length><Item:DataURI>{}</Item:DataURI></rdf:li>",
            length, uri);
    };
    const std::string packet = xmp_packet(
        "DepthMap:Format='RangeLinear' DepthMap:Near='1' DepthMap:Far='6.1' DepthMap:Units='Meters' "
        "DepthMap:DepthURI='android/depthmap'",
        "<rdf:Seq>" + item("primary_image", 0) + item("android/depthmap", map.size()) + item("other", other.size()) +
            "</rdf:Seq>");
    return jpeg_with(photo, {xmp_segment(packet)}, map + other);
}

std::string apple_photo(const cv::Mat& photo, const cv::Mat1b& disparity) {
    std::string matrix;
    for (const double value : {90., 0., 0., 0., 90., 0., 40., 30., 1.})
        matrix += fmt::format("<rdf:li>{}</rdf:li>", value);
    const std::string second = jpeg_with(
        disparity, {xmp_segment(xmp_packet(
                       "apdi:AuxiliaryImageType='disparity' apdi:FloatMinValue='0.5' apdi:FloatMaxValue='2' "
                       "depthData:Accuracy='absolute' "
                       "depthData:IntrinsicMatrixReferenceWidth='80' depthData:IntrinsicMatrixReferenceHeight='60'",
                       "<depthData:IntrinsicMatrix><rdf:Seq>" + matrix + "</rdf:Seq></depthData:IntrinsicMatrix>"))});
    const auto first = [&](size_t offset) {
        const std::string index = "MM" + big(42, 2) + big(8, 4) + big(1, 2) + big(0xB002, 2) + big(7, 2) + big(32, 4) +
                                  big(26, 4) + big(0, 4) + std::string(20, '\0') + big(second.size(), 4) +
                                  big(offset, 4) + big(0, 4);
        return jpeg_with(photo, {{2, std::string("MPF") + '\0' + index}});
    };
    // Offsets count from the index's own start, which is the file's tenth byte.
    return first(first(0).size() - 10) + second;
}

void write_hdf5(const std::filesystem::path& path, const std::vector<NamedArray>& arrays) {
    const hid_t file = H5Fcreate(path.c_str(), H5F_ACC_TRUNC, H5P_DEFAULT, H5P_DEFAULT),
                links = H5Pcreate(H5P_LINK_CREATE);
    H5Pset_create_intermediate_group(links, 1);
    for (const NamedArray& array : arrays) {
        const std::vector<hsize_t> shape(array.shape.begin(), array.shape.end());
        const hid_t space = H5Screate_simple(static_cast<int>(shape.size()), shape.data(), nullptr);
        const hid_t type = array.numbers.depth() == CV_8U ? H5T_NATIVE_UINT8 : H5T_NATIVE_FLOAT;
        const hid_t data = H5Dcreate2(file, array.name.c_str(), type, space, links, H5P_DEFAULT, H5P_DEFAULT);
        if (!array.numbers.empty()) H5Dwrite(data, type, H5S_ALL, H5S_ALL, H5P_DEFAULT, array.numbers.data);
        H5Dclose(data);
        H5Sclose(space);
    }
    H5Pclose(links);
    H5Fclose(file);
}

void write_matlab(const std::filesystem::path& path, const std::vector<NamedArray>& arrays, bool as_hdf5) {
    mat_t* file = Mat_CreateVer(path.c_str(), nullptr, as_hdf5 ? MAT_FT_MAT73 : MAT_FT_MAT5);
    for (NamedArray array : arrays) {
        const bool is_bytes = array.numbers.depth() == CV_8U;
        matvar_t* variable = Mat_VarCreate(array.name.c_str(), is_bytes ? MAT_C_UINT8 : MAT_C_SINGLE,
                                           is_bytes ? MAT_T_UINT8 : MAT_T_SINGLE, static_cast<int>(array.shape.size()),
                                           array.shape.data(), array.numbers.data, 0);
        Mat_VarWrite(file, variable, MAT_COMPRESSION_ZLIB);
        Mat_VarFree(variable);
    }
    Mat_Close(file);
}

void write_heic(const std::filesystem::path& path, const cv::Mat1b& grey) {
    heif_context* context = heif_context_alloc();
    heif_encoder* encoder = nullptr;
    heif_image* image = nullptr;
    heif_context_get_encoder_for_format(context, heif_compression_HEVC, &encoder);
    heif_image_create(grey.cols, grey.rows, heif_colorspace_monochrome, heif_chroma_monochrome, &image);
    heif_image_add_plane(image, heif_channel_Y, grey.cols, grey.rows, 8);
    int step = 0;
    uint8_t* plane = heif_image_get_plane(image, heif_channel_Y, &step);
    grey.copyTo(cv::Mat(grey.size(), CV_8U, plane, step));
    heif_context_encode_image(context, image, encoder, nullptr, nullptr);
    heif_context_write_to_file(context, path.c_str());
    heif_image_release(image);
    heif_encoder_release(encoder);
    heif_context_free(context);
}

std::string colmap_cameras_bin() {
    return little(1, 8) + little(7, 4) + little(1, 4) + little(80, 8) + little(60, 8) + reals({60, 60, 40, 30});
}

std::string colmap_images_bin() {
    return little(1, 8) + little(1, 4) + reals({1, 0, 0, 0, 1, 0, 0}) + little(7, 4) + "a.jpg" + '\0' + little(1, 8) +
           std::string(24, '\1');
}

}  // namespace depthlens::test
