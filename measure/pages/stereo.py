"""The figures of docs/methods/stereo.md."""
from pathlib import Path
from statistics import fmean

import cv2
import numpy as np

from manual import measured, table
from workshop import CLASSIC_SCENES, Scene, Word, Workshop

SMOOTHINGS = (0.5, 1, 2, 4, 8, 16)
JUDGED_SCENES = ("art", "baby1", "books", "bowling1", "cloth3", "dolls")


def estimate(workshop: Workshop, scene: Scene, *flags: Word) -> Path:
    """A scene without a stated range has it found."""
    left = scene / "left.png" if (scene / "left.png").exists() else scene / "color.png"
    truth: list[Word] = ["--truth", scene / "truth.png", *scene.encoding] if "truth" in flags else []
    output = workshop.file("stereo", scene.folder.parent.name, scene.name, *flags, "disparity.pfm")
    workshop.cli("stereo", "--texture", left, "--other-texture", scene / "right.png", *truth,
                 "--max-disparity", scene.facts.get("max_disparity", 0), *flags, "-o", output)
    return output


def bad_percent(workshop: Workshop, scene: Scene, *flags: Word) -> float:
    truth = cv2.imread(str(scene / "truth.png"), cv2.IMREAD_GRAYSCALE | cv2.IMREAD_ANYDEPTH) / scene.facts["scale"]
    found = cv2.imread(str(estimate(workshop, scene, *flags)), cv2.IMREAD_UNCHANGED)
    return 100 * float(np.mean(~(np.abs(found - truth)[truth > 0] <= 1)))


def held_out_scenes(workshop: Workshop) -> list[Scene]:
    """A scene that is there in two sizes counts once."""
    scenes = workshop.scenes("modern/stereo_net") + workshop.scenes("modern/matcher")
    return list({scene.name: scene for scene in scenes if (scene / "right.png").exists()}.values())


@measured("stereo-sgbm")
def against_sgbm(workshop: Workshop) -> str:
    held_out = held_out_scenes(workshop)

    def of_set(*prefixes: str) -> list[Scene]:
        return [scene for scene in held_out if scene.name.startswith(prefixes)]
    rows = []
    for title, scenes in (("**Held out**", held_out), ("Of them, ETH3D", of_set("eth3d")),
                          ("Of them, Middlebury 2014", of_set("middlebury")),
                          ("Of them, Scene Flow and TartanAir", of_set("sceneflow", "tartanair")),
                          ("Middlebury 2001 to 2006, on which the weights were chosen", workshop.scenes("stereo"))):
        ours, theirs = ([bad_percent(workshop, scene, "--method", method) for scene in scenes]
                        for method in ("measured", "sgbm"))
        rows.append([title, str(len(scenes)), f"{fmean(ours):.1f}", f"{fmean(theirs):.1f}",
                     f"{100 * (1 - fmean(ours) / fmean(theirs)):.0f} %", str(sum(a < b for a, b in zip(ours, theirs)))])
    return table(["Scenes", "Count", "`measured`", "`sgbm`", "Fewer", "Scenes won"], rows)


@measured("stereo-models")
def models(workshop: Workshop) -> str:
    scenes = workshop.scenes("stereo", *CLASSIC_SCENES)
    swept = [[bad_percent(workshop, scene, "--method", "classical", "--block", 1, "--smoothing", smoothing)
              for smoothing in SMOOTHINGS] for scene in scenes]
    rows = {"`classical --block 1`, worst smoothing for the scene": [max(rates) for rates in swept],
            "`classical --block 1`, best": [min(rates) for rates in swept]}
    for method in ("luminance", "luminance --marginals pairs", "luminance --model-from truth", "luminance --prior off",
                   "measured", "measured --model-from truth", "wta", "sgbm"):
        rows[f"`{method}`"] = [bad_percent(workshop, scene, "--method", *method.split()) for scene in scenes]
    return table(["", *(scene.name.title() for scene in scenes), "Mean"],
                 ([title, *(f"{rate:.1f}" for rate in [*rates, fmean(rates)])] for title, rates in rows.items()))


def halved(workshop: Workshop, scene: Scene, name: str) -> Path:
    picture = cv2.imread(str(scene / f"{name}.png"))
    even = picture[:picture.shape[0] // 2 * 2, :picture.shape[1] // 2 * 2]
    path = workshop.file("halved", scene.name, f"{name}.png")
    cv2.imwrite(str(path), cv2.resize(even, None, fx=0.5, fy=0.5, interpolation=cv2.INTER_AREA))
    return path


@measured("stereo-view")
def judged_by_view(workshop: Workshop) -> str:
    psnrs: dict[str, list[float]] = {}
    scenes = workshop.scenes("multiview", *JUDGED_SCENES)
    for scene in scenes:
        left, middle, right = (halved(workshop, scene, name) for name in ("left", "middle", "right"))
        views: list[Word] = ["--texture", left, "--other-texture", right, "--third-texture", middle,
                             "--third-position", 0.5]
        reach = scene.facts["max_disparity"] // 2
        sweep = workshop.cli("sweep", *views, "--method", "classical", "--set", "block=1", "--set", "third-view=judge",
                             "--set", f"max-disparity={reach}", "--option", "smoothing",
                             "--values", ",".join(map(str, SMOOTHINGS)))
        swept = [point["psnr"] for point in sweep["curves"][0]["points"]]
        psnrs.setdefault("`classical --block 1`, worst smoothing for the scene", []).append(min(swept))
        psnrs.setdefault("`classical --block 1`, best", []).append(max(swept))
        for method in ("luminance", "luminance --prior off", "measured --slopes off"):
            psnrs.setdefault(f"`{method}`", []).append(
                workshop.cli("stereo", *views, "--third-view", "judge", "--max-disparity", reach,
                             "--method", *method.split(), "-o", workshop.file("judged.pfm"))["psnr"])
    return table(["", *(scene.name.title() for scene in scenes), "Mean"],
                 ([title, *(f"{psnr:.2f}" for psnr in [*row, fmean(row)])] for title, row in psnrs.items()))
