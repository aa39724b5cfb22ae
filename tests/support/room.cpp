#include "tests/support/room.h"

#include "core/pipeline/open_input.h"

namespace depthlens::test {

cv::Mat1f room_metres() {
    cv::Mat1f metres(120, 160);
    metres.forEach([](float& z, const int* at) {
        const double right = (at[1] - 79.5) / 120, down = (at[0] - 59.5) / 120;
        z = static_cast<float>(1 / std::max(0.2 + 0.1 * right, down));
    });
    metres(board) = 1.5;
    return metres;
}

Texture room_photo() {
    Texture photo = noise({160, 120}, CV_8UC3, 150, 190);
    photo(board) -= cv::Scalar(130, 130, 0);
    return photo;
}

cv::Mat1w room_integers(double scale) {
    cv::Mat1w integers;
    room_metres().convertTo(integers, CV_16U, scale);
    return integers;
}

FramePtr dropped(const std::filesystem::path& path) {
    return open_input(discover({path}))->frame(0, {});
}

bool has_note(const Frame& frame, const std::string& part) {
    return std::ranges::any_of(frame.notes,
                               [&](const std::string& note) { return note.find(part) != std::string::npos; });
}

}  // namespace depthlens::test
