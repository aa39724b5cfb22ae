"""docs/methods/registration.md"""
from pathlib import Path
from statistics import mean

import cv2
import numpy as np

from manual import measured, table
from scene_maps import clip, frames_in, pair, stored, truth_of, wrong_share
from workshop import Word, Workshop

# The largest of each: pixels, per cent or degrees.
NUDGES = {"--nudge-x": 10, "--nudge-y": 10, "--nudge-scale": 3, "--nudge-turn": 0.5, "--nudge-parallax": 8}
LAGS = (-2, 0, 3)


def moved_truths(workshop: Workshop) -> list[list[str]]:
    scenes, random = workshop.scenes("modern/exact"), np.random.default_rng(1)
    before, after, kept = [], [], []
    for scene in scenes:
        moved, registered = (workshop.file(step, scene.name, "truth.png") for step in ("moved", "registered"))
        nudges = [f"{flag}={random.uniform(-most, most):.2f}" for flag, most in NUDGES.items()]
        workshop.cli("align", *pair(scene, truth_of(scene)), "--search", "off", *nudges, "-o", moved)
        workshop.cli("align", *pair(scene, moved), "-o", registered)
        before.append(wrong_share(scene, moved))
        after.append(wrong_share(scene, registered))
        kept.append(float(np.mean(stored(registered)[stored(truth_of(scene)) > 0] > 0)))
    disturbed = sum(workshop.cli("align", *pair(scene, truth_of(scene)))["offset_px"] > 0 for scene in scenes)
    return [[f"{len(scenes)} true maps, each moved at random",
             f"The measured pixels that are over 1 px of disparity off fall from {100 * mean(before):.1f} % to "
             f"{100 * mean(after):.1f} %, and {100 * mean(kept):.1f} % of the truth's pixels have a value again"],
            ["The same maps, unmoved", f"`align` moves {disturbed or 'none'} of them"]]


def lagging_depth(workshop: Workshop) -> list[str]:
    source = workshop.data / "sequences/tum_freiburg1_rpy"
    first, end = 5, 25
    colour = clip(workshop.file("lag", "colour"), frames_in(source / "rgb")[first:end])
    found = []
    for late in LAGS:
        depth = clip(workshop.file("lag", late), frames_in(source / "depth")[first - late:end - late])
        found.append(workshop.cli("align", "--texture", colour, "--depth", depth, "--depth-scale", 5000)["lag_frames"])
    return [f"{end - first} frames of TUM's `freiburg1_rpy`, with the depth paired late by "
            f"{', '.join(map(str, LAGS))} frames", f"`lag_frames` is {', '.join(f'{lag:.2f}' for lag in found)}"]


def camera_in(path: Path) -> tuple[str, str]:
    """Its intrinsics and its pose, as the flags take them."""
    file = cv2.FileStorage(str(path), cv2.FILE_STORAGE_READ)
    intrinsics = [file.getNode("intrinsics").getNode(key).real() for key in ("f_u", "f_v", "pp_x", "pp_y")]
    return ",".join(map(str, intrinsics)), ",".join(map(str, file.getNode("camera2world_pose").mat()[:3].flat))


def real_pair(workshop: Workshop) -> list[str]:
    source = workshop.data / "recordings/unregistered"
    files: list[Word] = ["--texture", source / "color_camera_image_200.png", "--depth",
                         source / "depth_camera_image_200.png", "--depth-scale", 1000]
    lens, _ = camera_in(source / "color_camera.yaml")
    depth_lens, pose = camera_in(source / "depth_camera.yaml")
    calibrated, stretched, found = (workshop.file("rig", f"{name}.png") for name in ("known", "stretched", "found"))
    workshop.cli("align", *files, "--intrinsics", lens, "--depth-intrinsics", depth_lens, "--depth-pose", pose,
                 "--search", "off", "-o", calibrated)
    workshop.cli("align", *files, "--camera", "none", "--search", "off", "-o", stretched)
    workshop.cli("align", *files, "--camera", "none", "-o", found)

    def percent_off(path: Path) -> float:
        ours, reference = stored(path), stored(calibrated)
        return 100 * float(np.mean((np.abs(ours - reference) > 0.05 * reference)[(ours > 0) & (reference > 0)]))

    return ["A real RealSense pair with two different lenses, against its own calibration",
            "The measured pixels that are off by over 5 % of the distance fall from "
            f"{percent_off(stretched):.1f} % to {percent_off(found):.1f} %"]


@measured("registration-figures")
def figures(workshop: Workshop) -> str:
    return table(["Test", "Result"], [*moved_truths(workshop), lagging_depth(workshop), real_pair(workshop)])
