#include "tests/support/tagged_pictures.h"

#include <ImfChannelList.h>
#include <ImfFrameBuffer.h>
#include <ImfHeader.h>
#include <ImfMultiPartOutputFile.h>
#include <ImfOutputPart.h>
#include <ImfPartType.h>
#include <ImfStdIO.h>
#include <ImfTiledOutputPart.h>

#include <algorithm>

#include "tests/support/sample_files.h"

namespace depthlens::test {
namespace {

Imath::Box2i box_of(cv::Rect area) {
    return {{area.x, area.y}, {area.br().x - 1, area.br().y - 1}};
}

std::string highest_first(size_t value, int count) {
    std::string bytes = little(value, count);
    std::ranges::reverse(bytes);
    return bytes;
}

}  // namespace

std::string exr_of(const std::vector<ExrPart>& parts) {
    std::vector<Imf::Header> headers;
    std::vector<Imf::FrameBuffer> buffers;
    std::vector<cv::Mat> kept;
    for (const ExrPart& part : parts) {
        Imf::Header& header = headers.emplace_back(box_of(part.display), box_of(part.data));
        if (!part.name.empty()) header.setName(part.name);
        header.setType(part.tiled ? Imf::TILEDIMAGE : Imf::SCANLINEIMAGE);
        if (part.tiled) header.setTileDescription(Imf::TileDescription(3, 4));
        Imf::FrameBuffer& buffer = buffers.emplace_back();
        for (const auto& [name, values] : part.channels) {
            cv::Mat& samples = kept.emplace_back();
            values.convertTo(samples, part.half ? CV_16F : CV_32F);
            const Imf::PixelType type = part.half ? Imf::HALF : Imf::FLOAT;
            const int step = part.data.width / values.cols;
            header.channels().insert(name, Imf::Channel(type, step, step));
            buffer.insert(name, Imf::Slice::Make(type, samples.data, box_of(part.data), samples.elemSize(),
                                                 samples.step, step, step));
        }
    }
    Imf::StdOSStream stream;
    {
        Imf::MultiPartOutputFile file(stream, headers.data(), static_cast<int>(headers.size()), false, 0);
        for (int i = 0; i < file.parts(); ++i) {
            if (parts[i].tiled) {
                Imf::TiledOutputPart out(file, i);
                out.setFrameBuffer(buffers[i]);
                out.writeTiles(0, out.numXTiles() - 1, 0, out.numYTiles() - 1);
            } else {
                Imf::OutputPart out(file, i);
                out.setFrameBuffer(buffers[i]);
                out.writePixels(parts[i].data.height);
            }
        }
    }
    return stream.str();
}

std::string tiff_of(const cv::Mat& top, const cv::Mat& bottom, std::map<int, int> tags, const std::string& no_data) {
    const cv::Mat& strip = top.empty() ? bottom : top;
    const int format = strip.depth() == CV_32F ? 3 : (strip.depth() == CV_16S ? 2 : 1);
    tags.insert({{256, strip.cols},
                 {257, 2 * strip.rows},
                 {258, 8 * strip.elemSize()},
                 {262, 1},
                 {278, strip.rows},
                 {339, format}});
    std::map<int, std::string> entries;  // the type, the count and the value
    const auto shorts = [](size_t count, size_t a, size_t b) {
        return little(3, 2) + little(count, 4) + little(a, 2) + little(b, 2);
    };
    for (const auto& [tag, value] : tags) entries[tag] = shorts(1, value, 0);
    const std::string first = top.empty() ? "" : bytes_of(top), second = bottom.empty() ? "" : bytes_of(bottom);
    entries[273] = shorts(2, first.empty() ? 0 : 8, second.empty() ? 0 : 8 + first.size());
    entries[279] = shorts(2, first.size(), second.size());
    std::string body = first + second, text = no_data;
    text.resize(32, '\0');
    if (!no_data.empty()) entries[42113] = little(2, 2) + little(text.size(), 4) + little(8 + body.size(), 4);
    body += text;
    std::string file = "II" + little(42, 2) + little(8 + body.size(), 4) + body + little(entries.size(), 2);
    for (const auto& [tag, entry] : entries) file += little(tag, 2) + entry;
    return file + little(0, 4);
}

std::string with_orientation(std::string png, int orientation, bool big_endian, bool at_end) {
    const auto number = big_endian ? highest_first : little;
    const std::string chunk = std::string(big_endian ? "eXIfMM" : "eXIfII") + number(42, 2) + number(8, 4) +
                              number(1, 2) + number(0x112, 2) + number(3, 2) + number(1, 4) + number(orientation, 2) +
                              std::string(6, '\0');
    return png.insert(png.find(at_end ? "IEND" : "IDAT") - 4,
                      highest_first(chunk.size() - 4, 4) + chunk + highest_first(crc_of(chunk), 4));
}

}  // namespace depthlens::test
