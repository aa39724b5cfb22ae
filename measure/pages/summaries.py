"""README.md and docs/papers.md, which quote the other pages' tables."""
import textwrap

from manual import cell, measured, table
from workshop import CLASSIC_SCENES, Workshop


def fewer_wrong(maps: str, count: str, views: str) -> str:
    before, after = (float(cell("verified-scores", heading, maps, count, views))
                     for heading in ("Wrong %", "After `auto`"))
    return f"{100 * (1 - after / before):.0f} %"


@measured("summary-readme")
def headlines(_: Workshop) -> str:
    damaged, real = "Moved or blurred", "From matchers, a network and a sensor"
    error, network = "Mean error of the share, in points", "A stereo network (HITNet)"
    matchers = "OpenCV's matchers"
    return textwrap.fill(f"""\
On maps left out of its tuning, [the verdict's](docs/methods/verdict.md) share of wrong pixels is off by
{cell("verdict-share", error, damaged)} points on average for {cell("verdict-share", "Number", damaged)} moved or
blurred maps, and by {cell("verdict-share", error, real)} points for {cell("verdict-share", "Number", real)} real
estimates, which it hardly ranks (Spearman {cell("verdict-share", "Rank correlation", real)}). Most of those maps are of
scenes that its detector was trained on. On scenes [left out of its training](docs/methods/verified.md), only two maps
of each kind, the automatic correction leaves {fewer_wrong(matchers, "2", "1")} fewer wrong pixels in a matcher's maps,
or {fewer_wrong(matchers, "2", "2")} with the second view; {fewer_wrong(network, "2", "1")} fewer in a stereo network's,
or {fewer_wrong(network, "2", "2")}; and {fewer_wrong("Real sensors", "2", "1")} fewer in a sensor's, all from one of
the two. It spoils {cell("verified-scores", "After `auto`", "True")} % of four true maps. No setting was chosen on those
scenes' own figures, but means that include them were watched. On {cell("stereo-sgbm", "Count", "**Held out**")} pairs
that played no part in its design, [stereo estimation](docs/methods/stereo.md) has
{cell("stereo-sgbm", "Fewer", "**Held out**")} fewer bad pixels than OpenCV's SGBM, and is the better in
{cell("stereo-sgbm", "Scenes won", "**Held out**")}.""", 120, break_long_words=False, break_on_hyphens=False)


def xiang() -> list[list[str]]:
    def ours(row: str) -> str:
        found = ", ".join(cell("misalignment", scene.title(), row) for scene in CLASSIC_SCENES)
        return f"[{found}](methods/misalignment.md#measured), on the scenes that set our constants"
    return [
        ["Xiang et al.", "BPR follows the true error: r is 0.96, 0.93, 0.77 and 0.88 on four scenes (table III)",
         ours("r with the true error"), "Reproduced more weakly, on other estimates"],
        ["", "So does the boundary rate: 0.98, 0.96, 0.83 and 0.80", ours("r within the boundary region"),
         "Not reproduced: here it does no better than the whole rate"],
        ["", "BPR follows the view's error: 0.91, 0.81, 0.57 and 0.77 (figure 16)", ours("r with the view's error"),
         "Reproduced more weakly"]]


def zhao() -> list[list[str]]:
    first, third = (cell("two-stage-solvers", "QP 41, L 8, `fgs`", f"`{variant}`") for variant in ("tsf1", "tsf3"))
    return [["Zhao et al.", "The two-stage filter gains 0.96 dB in the view from two maps at QP 41 (table 2)",
             f"[{third} dB](methods/correction.md#measured-figures)", "Reproduced, on stills"],
            ["", "Its third variant is the best", f"The first gains {first} dB",
             "Not reproduced: the first is as good, and better at low QPs"]]


def quality_scores() -> list[list[str]]:
    full, none = (cell("3vqm-damage", mode, "Mean Spearman correlation") for mode in ("Full reference", "No reference"))
    at_random, by_scene = (cell("dss-distortions", "Retrained: `features`", row)
                           for row in ("All", "All, split by scene"))
    return [["Solh et al.", "3VQM follows opinions: Spearman 0.79 with a reference, and 0.44 without (table I)",
             f"[{full} and {none}](methods/3vqm.md#measured), with a computed stand-in on stills",
             "Not testable here: we have no opinion scores"],
            ["Huang et al.", "DSS follows opinions: Spearman 0.84 on MCL-3D, split at random (table I)",
             f"[{at_random}](methods/dss.md#measured) with a computed stand-in, and {by_scene} split by scene",
             "Not testable here: we have no opinion scores"]]


def thesis_estimation() -> list[list[str]]:
    model, best = (float(cell("stereo-view", "Mean", row)) for row in ("`luminance`", "`classical --block 1`, best"))
    sbnr, mcnrr = (cell("noise-bitrate", "Rate at equal view", "EuRoC", name) for name in ("`sbnr`", "`mcnrr`"))
    gaussian, independence, correlation = (cell("noise-analysis", heading, "EuRoC")
                                           for heading in ("Gaussian", "With `--bins thesis`", "Correlation"))
    return [["Stankiewicz", "Measured costs render a view 0.08 dB better than the best smoothing (table 8)",
             f"[{model - best:+.2f} dB](methods/stereo.md#judged-by-a-synthesized-view)",
             "Reproduced by the view, though not by bad pixels"],
            ["", "The mid-level hypothesis gains 2.0 dB (table 9)",
             f"[{cell('mid-level-gains', 'Gain, dB', '`mlh`')} dB](methods/mid-level.md#measured), from rounded truths",
             "Reproduced at half the size, which is all that the truth itself gains"],
            ["", "Noise is not Gaussian (table 7)", f"[Chi-square is {gaussian} times its limit](methods/noise.md)",
             "Reproduced, on one real sequence"],
            ["", "Noise is independent between frames (table 5)",
             f"[A correlation of {correlation}](methods/noise.md), but chi-square is {independence} times its limit",
             "Not reproduced: our test takes counts, and the thesis's takes shares"],
            ["", "Denoising changes the depth's rate by -28 and -29 % (table 14)",
             f"[{sbnr} and {mcnrr}](methods/noise.md#the-bitrate-that-denoising-saves)",
             "Roughly reproduced: an unsteady figure, on one real sequence of a still camera"]]


def thesis_coding() -> list[list[str]]:
    depth, samples = (cell("coding-nonlinear", heading, "Exponential, H.264", "9 near")
                      for heading in ("Of the depth", "At equal PSNR of the samples"))
    demo, stills = (cell("multiview-tools", heading, "`disoccluded`")
                    for heading in ("Demo, three views", "Middlebury, mean"))
    return [["", "Non-linear depth changes the depth's rate by -22 % at equal depth PSNR, in the three of seven "
             "sequences where it is on (table 16)",
             f"[{depth}](methods/coding.md#measured), and {samples} on the codec's own samples",
             "Not reproduced: the figure appears only before the levels are bent back"],
            ["", "Coding only disoccluded regions changes the rate by -45 % (table 20)",
             f"[{demo}](methods/multiview.md#measured) on a generated video, and {stills} on Middlebury's stills",
             "Not reproduced; we have no real multiview video"],
            ["", "Viewers prefer its codec (table 21)", "", "Not testable here: we have no viewers"]]


@measured("summary-papers")
def papers(_: Workshop) -> str:
    return table(["Source", "It reports", "Ours", "Outcome"],
                 xiang() + zhao() + quality_scores() + thesis_estimation() + thesis_coding())
