#include <depthlens/depthlens.h>

#include <iostream>

int main(int argc, char** argv) {
    if (argc != 3) {
        std::cerr << "usage: score COLOUR DEPTH\n";
        return 2;
    }
    try {
        const auto pair = depthlens::v1::Pair::open(argv[1], argv[2]);
        std::cout << "BPR " << pair.find_bad_pixels({{"window", "15"}}).bpr_all << "\n";
        std::cout << "mended " << pair.refined().find_bad_pixels().bpr_all << "\n";
        const auto verdict = pair.diagnose();
        std::cout << verdict.headline << "\n";
        for (const auto& finding : verdict.findings) std::cout << finding.sentence << " " << finding.remedy << "\n";
    } catch (const depthlens::v1::Error& error) {
        std::cerr << error.what() << "\n";
        return 2;
    }
}
