"""DSS against a computed stand-in for opinions: the PSNR of the view that a damaged map renders."""
import csv
from pathlib import Path
from statistics import mean

from manual import measured, table
from workshop import CLASSIC_SCENES, Answer, Scene, Word, Workshop

# With the rank correlation that the paper's table III gives for each.
KINDS = {"noise": "0.89", "blur": "0.82", "jpeg2000": "0.72", "jpeg": "0.75",
         "downsampling": "0.88", "transmission": "0.89"}
STRENGTHS = (0.2, 0.4, 0.6, 0.8, 1)
BUILT_IN = "dss (computed stand-in)"


def labelled(shop: Workshop, scene: Scene) -> list[list[Word]]:
    """Each scene's mean is taken out, as the texture decides how much a fault shows."""
    view: list[Word] = ["synth", "--texture", scene / "left.png", *scene.encoding, "--position", 0.5]
    ideal = shop.file(scene.name, "ideal.png")
    shop.cli(*view, "--depth", scene / "filled.png", "-o", ideal)
    found = []
    for kind in KINDS:
        for strength in STRENGTHS:
            damaged = shop.file(scene.name, kind, strength, "dss.png")
            shop.cli("distort", "--depth", scene / "filled.png", *scene.encoding, "--kind", kind,
                     "--strength", strength, "-o", damaged)
            psnr = shop.cli(*view, "--depth", damaged, "--other-texture", ideal, "--other-position", 0.5)["psnr"]
            found.append((damaged, kind, psnr))
    return [[path, scene.name, kind, psnr - mean(one[2] for one in found)] for path, kind, psnr in found]


def evaluated(shop: Workshop, scenes: list[Scene], splits: int) -> Answer:
    path: Path = shop.file(*(scene.name for scene in scenes), "scores.csv")
    with path.open("w", newline="") as file:
        csv.writer(file).writerows([["depth", "scene", "distortion", "score"],
                                    *(row for scene in scenes for row in labelled(shop, scene))])
    return shop.cli("evaluate", "--table", path, "--metric", "dss", "--splits", splits)


def srcc(answer: Answer, metric: str, kind: str | None = None) -> str:
    rows = answer["distortions" if kind else "metrics"]
    return next(f"{row['srcc']:.2f}" for row in rows if row["metric"] == metric and row.get("distortion") == kind)


@measured("dss-unseen")
def unseen_scenes(shop: Workshop) -> str:
    found = (srcc(evaluated(shop, [scene], 0), BUILT_IN) for scene in shop.scenes("stereo", *CLASSIC_SCENES))
    return table(["", *map(str.title, CLASSIC_SCENES)], [["The built-in model", *found]])


@measured("dss-distortions")
def distortions(shop: Workshop) -> str:
    unseen = evaluated(shop, shop.scenes("stereo", *CLASSIC_SCENES), 0)
    retrained = evaluated(shop, shop.scenes("stereo"), 100)
    forms = ("dss retrained on the paper's features", "dss retrained")

    def row(title: str, kind: str | None, papers: str) -> list[str]:
        return [title, papers, *(srcc(retrained, f"{form}, split at random", kind) for form in forms),
                srcc(unseen, BUILT_IN, kind)]
    headings = ["Distortion", "The paper, on opinions", "Retrained: `features`", "Retrained: `log-ratios`", "Built in"]
    return table(headings, [
        *(row(f"`{kind}`", kind, papers) for kind, papers in KINDS.items()),
        row("All", None, "0.84"),
        ["All, split by scene", "", *(srcc(retrained, f"{form}, split by scene") for form in forms), ""]])
