"""docs/methods/verdict.md"""
from pathlib import Path
from statistics import mean
from typing import NamedTuple

import cv2
import numpy as np

from calibration_chart import draw_calibration
from manual import ROOT, measured, table
from ranks import rank_correlation
from scene_maps import colour_of, distorted, pair, saved, stored, truth_of, wrong_share
from workshop import Scene, Workshop

TRUE, DAMAGED = "True maps", "Moved or blurred true maps"
MATCHED, NETWORK, SENSOR = "Block matchers and SGBM", "A stereo network", "A sensor"
ESTIMATES = (MATCHED, NETWORK, SENSOR)


class Shares(NamedTuple):
    """In per cent."""
    true: float
    estimated: float


def matched(workshop: Workshop, scene: Scene) -> list[Path]:
    """OpenCV's own results, holes and all."""
    views = [cv2.imread(str(path), cv2.IMREAD_GRAYSCALE) for path in (colour_of(scene), scene / "right.png")]
    reach = scene.facts["max_disparity"]
    matchers = {"bm": cv2.StereoBM_create(reach, 15),
                "sgbm": cv2.StereoSGBM_create(0, reach, 5, P1=8 * 5 * 5, P2=32 * 5 * 5, uniquenessRatio=10)}
    return [saved(workshop.file("matched", scene.name, f"{name}.png"),
                  matcher.compute(*views) / cv2.StereoMatcher_DISP_SCALE * scene.facts["scale"])
            for name, matcher in matchers.items()]


def held_out_maps(workshop: Workshop) -> dict[str, list[tuple[Scene, Path]]]:
    def estimates(group: str, *names: str) -> list[tuple[Scene, Path]]:
        return [(scene, scene / "estimate.png") for scene in workshop.scenes(group, *names)]

    middlebury = workshop.scenes("multiview", "baby2", "bowling2", "cloth2", "plastic")
    damage = ("edge-shift", 0.25), ("edge-shift", 1), ("blur", 0.425)
    return {
        TRUE: [(scene, truth_of(scene))
               for scene in middlebury + workshop.scenes("modern/exact", "sceneflow_a-0032-0006")],
        DAMAGED: [(scene, distorted(workshop, scene, truth_of(scene), *how)) for scene in middlebury for how in damage],
        MATCHED: [(scene, depth) for scene in middlebury for depth in matched(workshop, scene)]
        + estimates("modern/matcher", "eth3d_electro_2s", "eth3d_playground_1l"),
        NETWORK: estimates("modern/stereo_net", "eth3d_playground_2l", "sceneflow_a-0032-0006"),
        SENSOR: estimates("modern/sensor", "matterport_uwv83hsgsw3_53ab_1_4"),
    }


def shares(workshop: Workshop, *groups: str) -> list[Shares]:
    maps = held_out_maps(workshop)
    return [Shares(100 * wrong_share(scene, depth), 100 * workshop.cli("diagnose", *pair(scene, depth))["wrong_share"])
            for group in groups for scene, depth in maps[group]]


def errors_in_points(workshop: Workshop, *groups: str) -> list[float]:
    return [abs(share.estimated - share.true) for share in shares(workshop, *groups)]


@measured("verdict-share")
def share_table(workshop: Workshop) -> str:
    def row(name: str, *groups: str) -> list[str]:
        errors = errors_in_points(workshop, *groups)
        correlation = "" if groups == (TRUE,) else f"{rank_correlation(*zip(*shares(workshop, *groups))):.2f}"
        return [name, str(len(errors)), f"{mean(errors):.1f}", f"{max(errors):.1f}", correlation]

    groups = TRUE, DAMAGED, *ESTIMATES
    draw_calibration(ROOT / "docs/images/calibration.png", {group: shares(workshop, group) for group in groups})
    return table(["Maps", "Number", "Mean error of the share, in points", "Largest", "Rank correlation"],
                 [row("True", TRUE), row("Moved or blurred", DAMAGED),
                  row("From matchers, a network and a sensor", *ESTIMATES), row("All", *groups)])


def faulty_maps(workshop: Workshop, scene: Scene) -> dict[tuple[str, str], Path]:
    """By the finding that is due, and the fault in words."""
    def by_distort(kind: str, strength: float) -> Path:
        return distorted(workshop, scene, truth_of(scene), kind, strength)

    def file(name: str) -> Path:
        return workshop.file("faulty", scene.name, f"{name}.png")

    truth = stored(truth_of(scene))
    known, random = truth > 0, np.random.default_rng(1)
    low, high = truth[known].min(), truth.max()
    cells = truth.shape[0] // 3 + 1, truth.shape[1] // 3 + 1
    specks = np.kron(random.uniform(low, high, cells) * (random.random(cells) < 0.02), np.ones((3, 3)))
    specks = specks[:truth.shape[0], :truth.shape[1]]
    tread = (high - low) / 11
    return {
        ("offset", "Moved by 8 px"): by_distort("edge-shift", 0.5),
        ("mismatch", "Upside down"): saved(file("flipped"), np.flipud(truth)),
        ("fattening", "Near things grown by 6 px"): by_distort("fattening", 0.5),
        ("soft-edges", "Blurred by a sigma of 4 px"): by_distort("blur", 0.5),
        ("holes", "A fifth of the pixels removed, in patches"): by_distort("holes", 0.5),
        ("noise", "White noise of about 2.5 % of the range"): by_distort("noise", 0.5),
        ("outliers", "Specks of 3x3 pixels at random depths, on 2 % of the map"):
            saved(file("specks"), known * np.where(specks > 0, specks, truth)),
        ("terraces", "Rounded to 12 levels"):
            saved(file("terraces"), known * (low + tread * np.rint((truth - low) / tread))),
    }


@measured("verdict-findings")
def finding_table(workshop: Workshop) -> str:
    scenes = workshop.scenes("modern/exact")
    hits: dict[tuple[str, str], int] = {}
    for scene in scenes:
        for (kind, fault), depth in faulty_maps(workshop, scene).items():
            findings = workshop.cli("diagnose", *pair(scene, depth))["findings"]
            hits[kind, fault] = hits.get((kind, fault), 0) + any(first["kind"] == kind for first in findings[:1])
    cleared = sum(not workshop.cli("diagnose", *pair(scene, truth_of(scene)))["faults"] for scene in scenes)
    return table(["Given", "The right answer", f"Maps that got it, of {len(scenes)}"],
                 [["Nothing", "No fault", str(cleared)],
                  *([fault, f"`{kind}` first", str(count)] for (kind, fault), count in hits.items())])
