#include "tests/support/sample_files.h"

#include <fmt/format.h>
#include <zlib.h>
#include <QByteArray>

namespace depthlens::test {

using namespace std::string_literals;

std::string bytes_of(const cv::Mat& samples) {
    const cv::Mat whole = samples.clone();
    return {whole.ptr<char>(), whole.total() * whole.elemSize()};
}

std::string little(size_t value, int count) {
    std::string bytes;
    for (int i = 0; i < count; ++i) bytes += static_cast<char>(value >> (8 * i));
    return bytes;
}

uint32_t crc_of(std::string_view bytes) {
    return crc32_z(0, reinterpret_cast<const uchar*>(bytes.data()), bytes.size());
}

std::string npy(const std::string& type, const std::string& shape, const std::string& data, bool fortran) {
    const std::string header = "{'descr': '" + type + "', 'fortran_order': " + (fortran ? "True" : "False") +
                               ", 'shape': (" + shape + "), }\n";
    return "\x93NUMPY\1\0"s + little(header.size(), 2) + header + data;
}

std::string zip(const std::vector<std::pair<std::string, std::string>>& files, bool deflate) {
    std::string body, directory;
    for (const auto& [name, content] : files) {
        // Qt wraps the deflated data in a length, and zlib's header and checksum.
        const std::string data =
            deflate ? qCompress(QByteArray::fromStdString(content)).mid(6).chopped(4).toStdString() : content;
        const std::string facts = little(20, 4) + little(deflate ? 8 : 0, 2) + little(0, 4) +
                                  little(crc_of(content), 4) + little(data.size(), 4) + little(content.size(), 4) +
                                  little(name.size(), 4);
        directory.append("PK\1\2\24\0"s).append(facts).append(10, '\0').append(little(body.size(), 4)).append(name);
        body.append("PK\3\4").append(facts).append(name).append(data);
    }
    return body + directory + "PK\5\6\0\0\0\0"s + little(files.size(), 2) + little(files.size(), 2) +
           little(directory.size(), 4) + little(body.size(), 4) + little(0, 2);
}

std::string list_entry(const std::string& name, const std::string& unused, const cv::Matx33d& r, const cv::Vec3d& t) {
    std::string text = name + "\n100 2 30\n0 110 20\n0 0 1\n" + unused + "\n";
    for (int row = 0; row < 3; ++row) text += fmt::format("{} {} {} {}\n", r(row, 0), r(row, 1), r(row, 2), t[row]);
    return text;
}

std::vector<std::pair<std::string, std::string>> camera_samples() {
    const std::vector<double> sintel{100, 0, 30, 0, 110, 20, 0, 0, 1, 1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1, 0};
    return {
        {"EuRoC", euroc_camera},
        {"Middlebury", middlebury_camera},
        {"KITTI", kitti_camera},
        {"VSRS", list_entry("a", "0\n0", turned, {})},
        {"MATLAB", "% camera\nK_a = [100 0 30;\n0 110 20; 0 0 1];\nZnear = 1;\nZfar = 9;\n"},
        {"RealSense", "Type,Depth\nResolution x,64\nResolution y,48\nFx,100\nFy,110\nPPx,30\nPPy,20\n"},
        {"Intrinsic matrix", "100 0 30 0\n0 110 20 0\n0 0 1 0\n0 0 0 1\n"},
        {"Open3D", R"({"width":64,"height":48,"intrinsic_matrix":[100,0,0,0,110,0,30,20,1]})"},
        {"ROS", "image_width: 64\nimage_height: 48\ncamera_matrix:\n  rows: 3\n  data: [100,0,30,0,110,20,0,0,1]\n"},
        {"Plain", "fx: 100\nfy: 110\ncx: 30\ncy: 20\n"},
        {"MPEG", R"({"cameras":[{"Name":"v0","Projection":"Perspective","Resolution":[64,48],"Focal":[100,110],
            "Principle_point":[30.5,20.5],"Position":[0,0,0],"Rotation":[0,0,0]}]})"},
        {"Sintel", "PIEH" + std::string(reinterpret_cast<const char*>(sintel.data()), 8 * sintel.size())}};
}

}  // namespace depthlens::test
