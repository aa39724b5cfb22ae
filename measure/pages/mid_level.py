"""The figures of docs/methods/mid-level.md."""
from dataclasses import dataclass
from pathlib import Path
from statistics import fmean

import cv2
import numpy as np

from manual import measured, table
from pages.stereo import halved
from workshop import Scene, Word, Workshop

DISPARITY: list[Word] = ["--depth-kind", "disparity", "--depth-scale", 1]


@dataclass(frozen=True)
class Outcome:
    psnr: float
    error: float


def refined(workshop: Workshop, left: Path, right: Path, rough: Path, method: str) -> Path:
    output = workshop.file(rough, method.replace(" ", ""), "disparity.pfm")
    workshop.cli("refine", "--texture", left, "--other-texture", right, "--depth", rough, *DISPARITY,
                 "--method", *method.split(), "-o", output)
    return output


def outcomes(workshop: Workshop, scene: Scene, methods: list[str]) -> dict[str, Outcome]:
    """The scene is halved, so that its truth has quarter pixels."""
    left, middle, right = (halved(workshop, scene, name) for name in ("left", "middle", "right"))
    captured = cv2.imread(str(middle), cv2.IMREAD_GRAYSCALE)
    filled = cv2.imread(str(scene / "filled_left.png"), cv2.IMREAD_GRAYSCALE)
    truth = (filled[::2, ::2] / scene.facts["scale"] / 2).astype(np.float32)[:captured.shape[0], :captured.shape[1]]
    maps = {name: workshop.file("mlh", scene.name, f"{name}.pfm") for name in ("truth", "rough")}
    cv2.imwrite(str(maps["truth"]), truth)
    cv2.imwrite(str(maps["rough"]), np.rint(truth).clip(1))
    maps |= {method: refined(workshop, left, right, maps["rough"], method) for method in methods}

    holes = workshop.file("mlh", scene.name, "holes.png")
    for name, path in maps.items():
        stage: list[Word] = ["--stage", f"holes={holes}"] if name == "truth" else []
        workshop.cli("synth", "--texture", left, "--depth", path, *DISPARITY, "--position", 0.5, *stage,
                     "-o", workshop.file(path, "view.png"))
    seen = cv2.dilate(cv2.imread(str(holes), cv2.IMREAD_GRAYSCALE), np.ones((5, 5))) == 0

    def outcome(path: Path) -> Outcome:
        view = cv2.imread(str(workshop.file(path, "view.png")), cv2.IMREAD_GRAYSCALE)
        return Outcome(cv2.PSNR(view[seen], captured[seen]),
                       float(np.abs(cv2.imread(str(path), cv2.IMREAD_UNCHANGED) - truth).mean()))
    return {name: outcome(path) for name, path in maps.items()}


@measured("mid-level-gains")
def gains(workshop: Workshop) -> str:
    methods = ["mlh --precision 2", "mlh", "mlh --patch 3", "mlh --patch 9", "mlh-smooth"]
    scenes = [outcomes(workshop, scene, methods) for scene in workshop.scenes("multiview")]
    titles = {"rough": "Whole pixels", **{name: f"`{name}`" for name in methods},
              "truth": "The truth, in quarter pixels"}
    rows = []
    for name, title in titles.items():
        won = [scene[name].psnr - scene["rough"].psnr for scene in scenes]
        worse = sum(scene[name].error > scene["rough"].error for scene in scenes)
        rows.append([title, f"{fmean(won):.2f}", f"{min(won):.2f} to {max(won):.2f}" if name != "rough" else "",
                     f"{fmean(scene[name].error for scene in scenes):.3f}", str(worse) if name in methods else ""])
    return table(["Disparity", "Gain, dB", "Over the scenes", "Mean error, px", "Scenes where the error grew"], rows)


@measured("mid-level-venus")
def venus(workshop: Workshop) -> str:
    scene = workshop.scenes("stereo", "venus")[0]
    truth = (cv2.imread(str(scene / "truth.png"), cv2.IMREAD_GRAYSCALE) / scene.facts["scale"]).astype(np.float32)
    rough = workshop.file("mlh-venus-rough.pfm")
    cv2.imwrite(str(rough), np.rint(truth))
    maps = [rough, *(refined(workshop, scene / "left.png", scene / "right.png", rough, method)
                     for method in ("mlh", "mlh-smooth"))]
    before, plain, smooth = (np.sqrt(np.mean((cv2.imread(str(path), cv2.IMREAD_UNCHANGED) - truth) ** 2))
                             for path in maps)
    return (f"On Middlebury's Venus, rounded to whole pixels, the RMS error against the truth goes from {before:.2f} "
            f"px to {plain:.2f} with `mlh`\nand to {smooth:.2f} with `mlh-smooth`.")
