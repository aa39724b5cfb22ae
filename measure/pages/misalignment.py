"""The paper's detector against the truth and against the rendered view."""
from collections.abc import Callable
from pathlib import Path
from statistics import mean

import cv2
import numpy as np

from manual import measured, table
from workshop import CLASSIC_SCENES, Answer, Scene, Word, Workshop

# As the paper prints them: its table III, and its figure 16.
PAPERS_R = ("0.96", "0.93", "0.77", "0.88")
PAPERS_BOUNDARY_R = ("0.98", "0.96", "0.83", "0.80")
PAPERS_VIEW_R2 = ("0.83", "0.66", "0.32", "0.60")


def all_estimates(scene: Scene) -> list[Word]:
    first, *others = scene.estimates
    words: list[Word] = ["--texture", scene / "left.png", "--depth", first]
    for path in others:
        words += ["--further-depth", path]
    return [*words, *scene.encoding]


def papers_boundary(shop: Workshop, scene: Scene) -> Path:
    """Middlebury's discontinuities and occlusions, as in the paper's second footnote."""
    near_steps, known, seen = (cv2.imread(str(scene / f"mask_{name}.png"), cv2.IMREAD_GRAYSCALE) == 255
                               for name in ("disc", "all", "nonocc"))
    path = shop.file(scene.name, "boundary.png")
    cv2.imwrite(str(path), (near_steps | (known & ~seen)).astype(np.uint8) * 255)
    return path


def ranking(shop: Workshop, scene: Scene, against: str) -> Answer:
    flags: list[Word] = ["--other-texture", scene / "right.png"] if against == "view" else []
    if against == "boundary" and scene.name in CLASSIC_SCENES:
        flags = ["--region", papers_boundary(shop, scene)]
    return shop.cli("rank", *all_estimates(scene), "--truth", scene / "truth.png", "--against", against, *flags)


@measured("misalignment")
def agreement(shop: Workshop) -> str:
    scenes = shop.scenes("stereo")

    def row(title: str, figure: Callable[[Scene], float], form: str = "{:.2f}") -> list[str]:
        found = {scene.name: figure(scene) for scene in scenes}
        return [title, *(form.format(value) for value in (*map(found.get, CLASSIC_SCENES), mean(found.values())))]

    def correlation(against: str) -> Callable[[Scene], float]:
        return lambda scene: float(ranking(shop, scene, against)["pearson"])

    def over_maps(key: str) -> Callable[[Scene], float]:
        return lambda scene: float(mean(entry[key] for entry in ranking(shop, scene, "truth")["maps"]))

    def in_truth(scene: Scene) -> float:
        rate = shop.cli("bpr", "--texture", scene / "left.png", "--depth", scene / "truth.png", *scene.encoding)
        return float(100 * rate["bpr_all"])

    return table(["", *map(str.title, CLASSIC_SCENES), f"Mean of {len(scenes)}"], [
        row("r with the true error", correlation("truth")),
        ["In the paper (table III)", *PAPERS_R, ""],
        row("r within the boundary region", correlation("boundary")),
        ["In the paper (table III, figure 13)", *PAPERS_BOUNDARY_R, ""],
        row("r with the view's error", correlation("view")),
        ["In the paper (the root of figure 16's R²)", *(f"{float(r2) ** 0.5:.2f}" for r2 in PAPERS_VIEW_R2), ""],
        row("Precision", over_maps("precision")),
        row("Recall", over_maps("recall")),
        row("Flagged in the true map", in_truth, "{:.1f} %")])
