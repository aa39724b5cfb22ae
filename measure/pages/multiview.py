"""The figures of docs/methods/multiview.md."""
from statistics import fmean

from manual import measured, table
from pages.coding import by_variant, change, three_views
from workshop import Answer, Word, Workshop

# The codec's constants were not chosen on these.
SCENES = ("baby1", "bowling1", "cloth3", "dolls", "lampshade1", "plastic")


def curve_of(workshop: Workshop, views: list[Word], variants: list[str], *flags: Word) -> dict[str, Answer]:
    return by_variant(workshop.cli("rd-multiview", *views, "--variants", ",".join(["simulcast", *variants]), *flags))


@measured("multiview-tools")
def tools(workshop: Workshop) -> str:
    titles = {"disoccluded": "`disoccluded`", "sharpen": "`sharpen`", "disoccluded+sharpen": "`disoccluded+sharpen`",
              "default": "`default`", "unify": "Default with `unify`", "nonlinear": "Default with `nonlinear`",
              "noise-layer": "Default with `noise-layer`", "thesis": "`thesis`"}
    demo = curve_of(workshop, ["--demo", "multiview", "--frames", "0:3"], list(titles))
    of_stills = [variant for variant in titles if variant != "noise-layer"]
    scenes = [curve_of(workshop, three_views(scene), of_stills) for scene in workshop.scenes("multiview", *SCENES)]
    rows = []
    for variant, title in titles.items():
        cells = ["", "", ""]
        if variant in of_stills:
            rates = [scene[variant]["bd_rate_view_psnr"] for scene in scenes]
            cells = [change(fmean(rates)), f"{100 * min(rates):+.0f}, {change(max(rates), 0)}",
                     change(fmean(scene[variant]["bd_rate_captured_psnr"] for scene in scenes))]
        rows.append([title, change(demo[variant]["bd_rate_view_psnr"]), *cells])
    return table(["`--variants`", "Demo, three views", "Middlebury, mean", "Its best and worst scene",
                  "Middlebury, captured"], rows)


@measured("multiview-breakdancers")
def breakdancers(workshop: Workshop) -> str:
    views: list[Word] = ["--input", workshop.data / "files/breakdancers", "--frames", "0:0"]
    curves = curve_of(workshop, views, ["repaired+sharpen", "default"])
    repaired, default = (change(curves[key]["bd_rate_view_psnr"], 0) for key in ("repaired+sharpen", "default"))
    return ("On one frame of two cameras of Microsoft Research's Breakdancers, whose depth is estimated, "
            f"`repaired+sharpen` changes\nthe rate by {repaired}, and the default, which can fall back on whole views, "
            f"by {default}.")
