"""The figures of docs/methods/coding.md."""
from collections.abc import Sequence
from statistics import fmean

from manual import measured, table
from workshop import Answer, Scene, Word, Workshop

QPS = (31, 34, 37, 40, 43)


def three_views(scene: Scene) -> list[Word]:
    """Two views with their filled truths, and the captured view between them."""
    return ["--texture", scene / "left.png", "--depth", scene / "filled_left.png",
            "--other-texture", scene / "right.png", "--other-depth", scene / "filled_right.png",
            "--third-texture", scene / "middle.png", "--third-position", 0.5, *scene.encoding]


def by_variant(study: Answer) -> dict[str, Answer]:
    return {curve["variant"]: curve for curve in study["curves"]}


def change(share: float, decimals: int = 1) -> str:
    return f"{100 * share:+.{decimals}f} %"


def studies(workshop: Workshop, variants: str, *flags: Word) -> list[dict[str, Answer]]:
    return [by_variant(workshop.cli("rd", *three_views(scene), "--qps", ",".join(map(str, QPS)),
                                    "--variants", variants, *flags)) for scene in workshop.scenes("multiview")]


def usual_studies(workshop: Workshop) -> list[dict[str, Answer]]:
    return studies(workshop, "plain,tsf1,tsf2,tsf3,ndr")


@measured("coding-filter")
def filter_gains(workshop: Workshop) -> str:
    scenes = usual_studies(workshop)
    rows = []
    for title, metric, variants in (("The captured middle view", "captured_psnr", ("tsf1", "tsf2", "tsf3")),
                                    ("The view from uncoded depth", "view_psnr", ("tsf1", "tsf2", "tsf3")),
                                    ("The depth itself", "depth_psnr", ("tsf3",))):
        for variant in variants:
            gains = [fmean(s[variant]["points"][i][metric] - s["plain"]["points"][i][metric] for s in scenes)
                     for i in range(len(QPS))]
            # Curves that share no quality have no rate difference.
            rates = [rate for s in scenes if (rate := s[variant][f"bd_rate_{metric}"]) is not None]
            among = "" if len(rates) == len(scenes) else f" ({len(rates)} scenes)"
            rows.append([title if variant == variants[0] else "", f"`{variant}`", *(f"{gain:.2f}" for gain in gains),
                         change(fmean(rates), 0) + among])
    return table(["Judged by", "Variant", f"QP {QPS[0]}", *map(str, QPS[1:]), "Rate at equal quality"], rows)


def rate_changes(scenes: Sequence[dict[str, Answer]]) -> list[str]:
    same_qp = fmean(bent["bits_per_frame"] / plain["bits_per_frame"] - 1
                    for s in scenes for bent, plain in zip(s["ndr"]["points"], s["plain"]["points"]))
    return [change(same_qp), *(change(fmean(s["ndr"][f"bd_rate_{metric}_psnr"] for s in scenes))
                               for metric in ("sample", "depth", "view", "captured"))]


def near_scenes(workshop: Workshop) -> list[bool]:
    """Whether the thesis's rule switches the tool on."""
    return [bool(workshop.cli("ndr", "--depth", scene / "filled_left.png", *scene.encoding)["enabled"])
            for scene in workshop.scenes("multiview")]


@measured("coding-nonlinear")
def nonlinear_rates(workshop: Workshop) -> str:
    near = near_scenes(workshop)
    rows = []
    for title, scenes in (("Exponential, H.264", studies(workshop, "plain,ndr", "--codec", "h264")),
                          ("Exponential, HEVC", usual_studies(workshop)),
                          ("Power, HEVC", studies(workshop, "plain,ndr", "--ndr", "power"))):
        for wanted in (True, False):
            chosen = [scene for scene, is_near in zip(scenes, near) if is_near == wanted]
            rows.append([title if wanted else "", f"{len(chosen)} {'near' if wanted else 'far'}",
                         *rate_changes(chosen)])
    return table(["Law and codec", "Scenes", "At the same QP", "At equal PSNR of the samples", "Of the depth",
                  "Of the view", "Of the captured view"], rows)


@measured("coding-nonlinear-scenes")
def nonlinear_by_scene(workshop: Workshop) -> str:
    curves = [scene["ndr"] for scene in usual_studies(workshop)]
    far = [curve for curve, is_near in zip(curves, near_scenes(workshop)) if not is_near]

    def wins(among: Sequence[Answer], metric: str) -> int:
        return sum(curve[f"bd_rate_{metric}_psnr"] < 0 for curve in among)
    return (f"In HEVC the exponential law wins on the samples in {wins(curves, 'sample')} of the {len(curves)} scenes, "
            f"on the depth in {wins(curves, 'depth')}, and on the view in {wins(curves, 'view')}.\n"
            f"It wins on the view in {wins(far, 'view')} of the {len(far)} far scenes, which the automatic rule would "
            "leave linear.")
