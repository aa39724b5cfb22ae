#include <QTest>

#include "core/pipeline/project.h"
#include "tests/support/samples.h"

using namespace depthlens;
using namespace depthlens::test;

namespace {

const Path version_1 = Path(TEST_DATA) / "version-1.depthlens";

void expect_version_1(const Project& project, const Path& folder) {
    const InputSpec& input = project.input;
    QVERIFY((input.paths() == std::vector{folder / "scene/color", folder / "scene/depth_%04d.png",
                                          folder.parent_path() / "truth.pfm", folder / "scene/cameras.txt"}));
    QVERIFY(input.overrides.kind == DepthKind::Level && input.overrides.scale == 2.0 &&
            std::isnan(input.overrides.invalid.value()));
    QVERIFY(
        (input.overrides.range == DepthRange{44, 120} && input.overrides.swap_bytes == false && input.overrides.flip));
    QVERIFY(input.truth_kind == DepthKind::Disparity && input.truth_scale == 4.0 && input.other_position == 0.5);
    QVERIFY((input.raw == RawLayout{{640, 480}, "gray16le"} && input.texture_pixel_format == "yuv420p"));
    QVERIFY(input.camera_name == "cam3" && input.other_camera_name == "cam4" &&
            input.intrinsics == cv::Vec4d(500, 501, 320, 240));
    QVERIFY(
        (input.range_from_world_origin && input.stretch && input.frames == FrameRange{2, 20, 3} && project.frame == 4));

    const Recipe& recipe = project.recipe;
    QVERIFY(recipe.detector->id == "verified" && recipe.detection().get("lmax") == 40 &&
            recipe.detector_options().get("sensitivity") == 0.75);
    QCOMPARE(recipe.steps.size(), 2U);
    QVERIFY(recipe.steps[0].name == "Mine" && recipe.steps[0].options.get("rounds") == 3 &&
            recipe.steps[0].pinned_detection.value().get("window") == 9);
    QVERIFY(recipe.steps[1].method->id == "tsf3" && recipe.steps[1].input == "result1" &&
            recipe.steps[1].options.text("solver") == "sparse");

    const Layout& layout = project.layout;
    QVERIFY((layout.pane_count == 4 && layout.panes[0] == PaneState{"depth", false, true, CloudColour::BadPixels} &&
             layout.panes[1].layer == "result2/error"));
    QVERIFY(layout.compare_mode == CompareMode::Wipe && layout.inspected == "result1" &&
            layout.depth_colours == ColourMap::Turbo);
    QVERIFY(
        (layout.overlays.colour_blind_safe && layout.overlays[Overlay::Pairs] == OverlayStyle::Setting{false, 0.5}));
    QVERIFY((layout.framing == Framing{false, 8, {10, 20}} && layout.orbit == Orbit{-30, 10, 2, {0.1, 0.2, 0.3}}));
    QVERIFY((layout.cloud_options.text("style") == "surface" && layout.line == Line{{1, 2}, {3, 4}} &&
             layout.rectangle == cv::Rect(5, 6, 7, 8)));
}

QString refusal_after(const char* from, const char* to) {
    const Scratch scratch;
    const Path path =
        scratch.file("p.depthlens", QString::fromStdString(content_of(version_1)).replace(from, to).toStdString());
    return refusal_of([&] { read_project(path); });
}

}  // namespace

class ProjectTest : public QObject {
    Q_OBJECT

private slots:
    void version_1_opens_whole() {
        expect_version_1(read_project(version_1), std::filesystem::canonical(version_1).parent_path());
    }

    void a_saved_project_opens_the_same_after_its_folder_has_moved() {
        const Scratch scratch;
        std::filesystem::copy_file(version_1, scratch / "old/a.depthlens");
        write_project(scratch / "old/b.depthlens", read_project(scratch / "old/a.depthlens"));
        std::filesystem::rename(scratch / "old", scratch / "new");
        expect_version_1(read_project(scratch / "new/b.depthlens"), std::filesystem::canonical(scratch / "new"));
    }

    void what_cannot_be_honoured_is_refused_by_name() {
        QVERIFY(refusal_after("\"version\": 1", "\"version\": 2").contains("p.depthlens: this file is of version 2"));
        QVERIFY(refusal_after("\"jbf\"", "\"magic\"").contains("magic"));
        QVERIFY(refusal_after("\"rounds\"", "\"spells\"").contains("spells"));
        QVERIFY(refusal_after("\"lmin\": 7.0", "\"lmin\": 70").contains("lmin"));
        QVERIFY(refusal_after("\"input\": \"depth\"", "\"input\": \"result2\"").contains("result1"));
        QVERIFY(refusal_after("\"zoom\": 8.0", "\"zoom\": \"big\"").contains("damaged"));
        QVERIFY(refusal_after("\"view\": {", "\"view\": ").contains("damaged"));
    }

    void locating_one_moved_input_finds_those_that_moved_with_it() {
        const Scratch scratch;
        const InputSpec lost{.texture = scratch / "x" / "color" / "a.png", .depth = scratch / "x" / "depth" / "%d.png"};
        const Path texture = scratch.file("y/color/a.png", "1");
        scratch.file("y/depth/7.png", "1");
        QCOMPARE(first_missing(lost), lost.texture);
        const InputSpec found = relocated(lost, lost.texture, texture);
        QCOMPARE(found.depth, scratch / "y/depth/%d.png");
        QVERIFY(first_missing(found).empty());
    }
};

QTEST_APPLESS_MAIN(ProjectTest)
#include "project_test.moc"
