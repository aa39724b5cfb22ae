"""docs/methods/3vqm.md"""
from pathlib import Path
from statistics import mean

from manual import measured, table
from ranks import rank_correlation
from scene_maps import distorted, pair
from workshop import Scene, Word, Workshop

SCENES = ("aloe", "art", "baby1", "baby2")
KINDS = {"noise": "Noise", "blur": "Blur", "downsampling": "Downsampling", "jpeg": "JPEG", "jpeg2000": "JPEG 2000",
         "transmission": "Lost blocks"}
MILD, MEDIUM, STRONG = STRENGTHS = (0.3, 0.6, 0.9)
MODES = {"fr": "Full reference", "nr": "No reference"}


def damaged(workshop: Workshop, scene: Scene, kind: str, strength: float) -> Path:
    return distorted(workshop, scene, scene / "filled_left.png", kind, strength)


def score(workshop: Workshop, scene: Scene, depth: Path, mode: str) -> float:
    captured: list[Word] = ["--other-texture", scene / "middle.png", "--other-position", 0.5] if mode == "fr" else []
    return float(workshop.cli("vqm", *pair(scene, depth), "--mode", mode, "--position", 0.5, *captured)["score"])


def view_psnr(workshop: Workshop, scene: Scene, depth: Path) -> float:
    """Against the view from the undamaged map."""
    ideal = workshop.file("undamaged", scene.name, "view.png")
    workshop.cli("synth", *pair(scene, scene / "filled_left.png"), "--position", 0.5, "-o", ideal)
    return float(workshop.cli("synth", *pair(scene, depth), "--position", 0.5, "--other-texture", ideal,
                              "--other-position", 0.5)["psnr"])


def mean_rank_correlation(workshop: Workshop, mode: str) -> float:
    def within(scene: Scene) -> float:
        maps = [damaged(workshop, scene, kind, strength) for kind in KINDS for strength in STRENGTHS]
        return rank_correlation([score(workshop, scene, depth, mode) for depth in maps],
                                [view_psnr(workshop, scene, depth) for depth in maps])
    return mean(map(within, workshop.scenes("multiview", *SCENES)))


@measured("3vqm-damage")
def damage_table(workshop: Workshop) -> str:
    scenes = workshop.scenes("multiview", *SCENES)

    def in_order(kind: str, mode: str) -> str:
        scores = [[score(workshop, scene, damaged(workshop, scene, kind, strength), mode)
                   for strength in (MILD, STRONG)] for scene in scenes]
        return f"{sum(strong < mild for mild, strong in scores)} of {len(scenes)}"

    return table(["", *MODES.values()], [
        ["Mean Spearman correlation", *(f"{mean_rank_correlation(workshop, mode):.2f}" for mode in MODES)],
        *([f"{name}: scenes where strong scores below mild", *(in_order(kind, mode) for mode in MODES)]
          for kind, name in KINDS.items())])


@measured("3vqm-motion")
def motion_table(workshop: Workshop) -> str:
    def row(name: str, folder: str) -> list[str]:
        answers = [workshop.cli("vqm", "--input", workshop.data / "sequences" / folder, "--frames", "0:5",
                                "--mode", "nr", "--follow-motion", follow) for follow in ("no", "yes")]
        return [name, *(f"{answer['ti']:.5f}" for answer in answers)]

    return table(["The first six frames, no reference", "TI", "TI with `--follow-motion yes`"],
                 [row("A still RealSense camera", "realsense_static"),
                  row("TUM RGB-D freiburg1_rpy, a turning camera", "tum_freiburg1_rpy")])
