"""A scene's maps as arrays and files, and damaged copies of them."""
import shutil
from collections.abc import Iterable
from pathlib import Path
from typing import Any

import cv2
import numpy as np
from numpy.typing import NDArray

from workshop import Scene, Word, Workshop

Array = NDArray[Any]


def stored(path: Path) -> Array:
    """The file's own numbers; 0 is missing."""
    numbers: Array | None = cv2.imread(str(path), cv2.IMREAD_ANYDEPTH)
    if numbers is None:
        raise FileNotFoundError(path)
    return numbers.astype(np.float64)


def saved(path: Path, numbers: Array) -> Path:
    cv2.imwrite(str(path), np.rint(numbers).clip(0, 65535).astype(np.uint16))
    return path


def colour_of(scene: Scene) -> Path:
    return next(path for name in ("left.png", "color.png", "color.jpg") if (path := scene / name).exists())


def truth_of(scene: Scene) -> Path:
    return next(path for name in ("truth.png", "truth_left.png") if (path := scene / name).exists())


def pair(scene: Scene, depth: Path) -> list[Word]:
    """The flags for a map with the scene's picture."""
    return ["--texture", colour_of(scene), "--depth", depth, *scene.encoding]


def wrong_share(scene: Scene, depth: Path) -> float:
    """Of the measured pixels that have a truth, at the verdict's tolerance: 1 px, or 5 % of a distance."""
    ours, truth = stored(depth), stored(truth_of(scene))
    tolerance = 0.05 * truth if scene.facts.get("kind") == "depth" else scene.facts["scale"]
    return float(np.mean((np.abs(ours - truth) > tolerance)[(ours > 0) & (truth > 0)]))


def distorted(workshop: Workshop, scene: Scene, depth: Path, kind: str, strength: float) -> Path:
    result = workshop.file("distorted", scene.name, depth, kind, f"{strength}.png")
    workshop.cli("distort", "--depth", depth, *scene.encoding, "--kind", kind, "--strength", strength, "-o", result)
    return result


def frames_in(folder: Path) -> list[Path]:
    return sorted(path for path in folder.iterdir() if path.suffix in (".png", ".jpg"))


def clip(folder: Path, frames: Iterable[Path]) -> Path:
    """Numbers the frames anew, so that two such folders pair in order."""
    folder.mkdir(exist_ok=True)
    for number, frame in enumerate(frames):
        shutil.copyfile(frame, folder / f"{number:03}{frame.suffix}")
    return folder
