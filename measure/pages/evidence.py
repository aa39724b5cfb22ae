"""docs/methods/evidence.md"""
from collections.abc import Callable
from pathlib import Path

import numpy as np

from manual import measured, table
from scene_maps import Array, clip, frames_in, stored
from workshop import Word, Workshop

MILLIMETRES: list[Word] = ["--depth-kind", "depth", "--depth-scale", 1000]
TUM: list[Word] = ["--depth-kind", "depth", "--depth-scale", 5000]


def stack(folder: Path) -> Array:
    return np.array([stored(frame) for frame in frames_in(folder)])


def written(workshop: Workshop, name: str, *command: Word) -> Path:
    """The folder of the frames that a command writes."""
    folder = workshop.file("frames", name)
    folder.mkdir(exist_ok=True)
    workshop.cli(*command, "-o", folder / "%03d.png")
    return folder


def before_and_after(workshop: Workshop, name: str, colour: Path, depth: Path, flags: list[Word],
                     measure: Callable[[Path], str]) -> list[str]:
    auto: list[Word] = ["refine", "--method", "auto", "--texture", colour, "--depth", depth, *flags]
    return [measure(depth), measure(written(workshop, f"{name}-alone", *auto, "--neighbours", 0)),
            measure(written(workshop, f"{name}-together", *auto))]


def still_camera(workshop: Workshop) -> list[str]:
    source = workshop.data / "sequences/realsense_static"
    given = stack(source / "depth")
    always_measured = (given > 0).all(axis=0)

    def change(depth: Path) -> str:
        return f"{np.abs(np.diff(stack(depth)[:, always_measured], axis=0)).mean():.2f} mm"

    return [f"A still RealSense, {len(given)} frames", "Mean change from frame to frame, where no frame had a hole",
            *before_and_after(workshop, "still", source / "color", source / "depth", MILLIMETRES, change)]


def rendered_room(workshop: Workshop) -> list[str]:
    source = workshop.data / "sequences/icl_livingroom"
    depth = source / "truth"
    truth = stack(depth)
    for kind in ("flicker", "noise", "holes"):
        depth = written(workshop, f"room-{kind}", "distort", "--depth", depth, *MILLIMETRES, "--kind", kind,
                        "--strength", 0.25)

    def wrong(folder: Path) -> str:
        return f"{100 * np.mean((np.abs(stack(folder) - truth) > 0.02 * truth)[truth > 0]):.1f} %"

    return [f"ICL-NUIM's living room, {len(truth)} frames, with the flicker, noise and holes of `distort` at 0.25",
            "Pixels missing or over 2 % off",
            *before_and_after(workshop, "room", source / "color", depth, MILLIMETRES, wrong)]


def turning_camera(workshop: Workshop) -> list[list[str]]:
    source = workshop.data / "sequences/tum_freiburg1_rpy"
    colour, depth = (clip(workshop.file("turning", name), frames_in(source / name)[8:20]) for name in ("rgb", "depth"))

    def figures(fill: str, follow: str) -> list[str]:
        def ti(folder: Path) -> str:
            answer = workshop.cli("vqm", "--texture", colour, "--depth", folder, *TUM, "--follow-motion", follow)
            return f"{answer['ti']:.4f}"
        return before_and_after(workshop, f"turning-{fill}", colour, depth, [*TUM, "--fill-holes", fill], ti)

    return [["TUM's `freiburg1_rpy`, frames 8 to 19, without poses, holes left open",
             "[TI](3vqm.md), following the motion", *figures("no", "yes")],
            ["The same", "TI, not following it", *figures("no", "no")],
            ["The same, holes filled", "TI, following the motion", *figures("yes", "yes")],
            ["The same, holes filled", "TI, not following it", *figures("yes", "no")]]


@measured("evidence-frames")
def frame_table(workshop: Workshop) -> str:
    return table(["Sequence", "Measure", "Before", "`auto`, each frame alone", "`auto`"],
                 [still_camera(workshop), rendered_room(workshop), *turning_camera(workshop)])
