"""What depthlens-train prints for the built-in model, on the scenes that it did not learn from."""
from manual import ROOT
from workshop import Scene, Workshop

Row = dict[str, str]
Table = list[Row]


def rows_of(markdown: str) -> Table:
    headings, _, *rows = ([cell.strip() for cell in line.split("|")[1:-1]] for line in markdown.splitlines())
    return [dict(zip(headings, row, strict=True)) for row in rows]


def tables_of(workshop: Workshop, scenes: list[Scene], seed: int = 1) -> list[Table]:
    """The scores, the confidence's reliability and, for true maps, the upsampling."""
    printed = workshop.output_of("depthlens-train", *(scene.folder for scene in scenes), "--seed", seed,
                                 "--model", ROOT / "resources/models/verified.bin",
                                 "--leave-out", ",".join(scene.name for scene in scenes))
    return [rows_of(text) for text in printed.strip().split("\n\n")]


def tables_of_estimates(workshop: Workshop) -> list[Table]:
    return tables_of(workshop, [
        *workshop.scenes("modern/matcher", "eth3d_delivery_area_1l", "middlebury_recycle"),
        *workshop.scenes("modern/stereo_net", "middlebury_recycle", "sceneflow_a-0032-0006"),
        *workshop.scenes("modern/sensor", "cleargrasp_123", "matterport_uwv83hsgsw3_53ab_1_4")])


def tables_of_truths(workshop: Workshop, seed: int = 1) -> list[Table]:
    """The seed and the scenes' order decide the generated faults."""
    names = "middlebury_recycle", "sceneflow_a-0032-0006", "synthia_night", "tartanair_2"
    return tables_of(workshop, workshop.scenes("modern/exact", *names), seed)
