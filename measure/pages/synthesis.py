"""docs/methods/synthesis.md"""
from pathlib import Path
from statistics import mean

import cv2
import numpy as np

from manual import measured, table
from scene_maps import Array, pair, stored
from workshop import Scene, Word, Workshop


def luma(path: Path) -> Array:
    return np.asarray(cv2.cvtColor(cv2.imread(str(path)), cv2.COLOR_BGR2GRAY), np.float32)


def psnr(view: Array, captured: Array) -> float:
    return float(10 * np.log10(255 ** 2 / np.mean((view.clip(0, 255) - captured) ** 2)))


def plain_view(scene: Scene, side: str) -> tuple[Array, Array]:
    """The yardstick's middle view from one side, and where that side saw it."""
    step = -0.5 if side == "left" else 0.5
    disparity = cv2.dilate(stored(scene / f"filled_{side}.png") / scene.facts["scale"], np.ones((3, 3)))
    rows, columns = np.indices(disparity.shape)
    landing = np.floor(columns + step * disparity + 0.5).astype(int)  # rounding halves to even would open cracks
    order = np.argsort(disparity, axis=None)
    order = order[np.isin(landing.flat[order], columns[0])]
    moved = np.zeros_like(disparity)
    moved[rows.flat[order], landing.flat[order]] = disparity.flat[order]  # the nearest is written last
    seen = moved > 0
    view = cv2.remap(luma(scene / f"{side}.png"), (columns - step * moved).astype(np.float32), rows.astype(np.float32),
                     cv2.INTER_CUBIC, borderMode=cv2.BORDER_REPLICATE)
    # A hole's background lies on the side towards which the camera moved.
    ahead = np.s_[:, ::-1] if side == "left" else np.s_[:, :]
    last_seen = np.maximum.accumulate(columns * seen[ahead], axis=1)
    return view[ahead][rows, last_seen][ahead], seen


def plain_mix(scene: Scene) -> Array:
    (left, left_saw), (right, right_saw) = plain_view(scene, "left"), plain_view(scene, "right")
    return np.where(left_saw == right_saw, (left + right) / 2, np.where(left_saw, left, right))


def middle_view_psnrs(workshop: Workshop, scene: Scene, both: bool) -> tuple[float, float]:
    """Ours, and the yardstick's."""
    view = workshop.file("middle", scene.name, "both.png" if both else "left.png")
    second: list[Word] = ["--other-texture", scene / "right.png", "--other-depth", scene / "filled_right.png"]
    workshop.cli("synth", *pair(scene, scene / "filled_left.png"), *(second if both else []), "--position", 0.5,
                 "-o", view)
    plain = plain_mix(scene) if both else plain_view(scene, "left")[0]
    inside = np.s_[:, :-(scene.facts["max_disparity"] // 2)]
    captured = luma(scene / "middle.png")[inside]
    return psnr(luma(view)[inside], captured), psnr(plain[inside], captured)


@measured("synthesis-psnr")
def psnr_table(workshop: Workshop) -> str:
    scenes = workshop.scenes("multiview")

    def middlebury(both: bool) -> list[str]:
        ours, plain = map(mean, zip(*(middle_view_psnrs(workshop, scene, both) for scene in scenes)))
        return [f"{ours:.1f}", f"{plain:.1f} for a plain renderer"]

    dancers = workshop.data / "files/breakdancers"
    first, second = dancers / "color-cam0-f000.jpg", dancers / "color-cam1-f000.jpg"
    projected = workshop.cli("synth", "--texture", first, "--depth", dancers / "depth-cam0-f000.png",
                             "--other-texture", second)
    return table(["Case", "dB", "For comparison"], [
        [f"Middle view of {len(scenes)} Middlebury scenes from the left view and its true disparity",
         *middlebury(both=False)],
        ["The same from both views", *middlebury(both=True)],
        ["Breakdancers (Microsoft Research), frame 0, camera 0 into camera 1", f"{projected['psnr']:.1f}",
         f"{psnr(luma(first), luma(second)):.1f} for camera 0 as it is"]])
