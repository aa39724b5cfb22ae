"""The published filters."""
from statistics import mean

from manual import measured, table
from workshop import Scene, Word, Workshop

CORRECTIONS = ("jbf", "jbf --spread inwards", "jbf --average median", "jbf --average median --rounds 3",
               "median", "guided")


def view_psnr(shop: Workshop, scene: Scene, qp: int, *method: Word) -> float:
    """Of the middle view from both coded maps, each after the method if there is one."""
    maps = []
    for side in ("left", "right"):
        maps.append(scene / f"coded/qp{qp}_{side}.png")
        if method:
            filtered = shop.file(scene.name, qp, *method, f"{side}.png")
            shop.cli("refine", "--depth", maps[-1], *scene.encoding, "--method", *method, "-o", filtered)
            maps[-1] = filtered
    return float(shop.cli("judge", "--texture", scene / "left.png", "--depth", maps[0], *scene.encoding,
                          "--other-texture", scene / "right.png", "--other-depth", maps[1],
                          "--third-texture", scene / "middle.png", "--third-position", 0.5)["psnr"])


@measured("two-stage-solvers")
def solvers(shop: Workshop) -> str:
    def gain(variant: str, qp: int, radius: int, solver: str) -> str:
        method: list[Word] = [variant, "--radius", radius, "--solver", solver]
        gains = (view_psnr(shop, scene, qp, *method) - view_psnr(shop, scene, qp)
                 for scene in shop.scenes("multiview"))
        return f"{mean(gains):.2f}"
    return table(["", "QP 31, L 4, `fgs`", "`sparse`", "QP 41, L 8, `fgs`", "`sparse`"], (
        [f"`{variant}`", *(gain(variant, qp, radius, solver)
                           for qp, radius in ((31, 4), (41, 8)) for solver in ("fgs", "sparse"))]
        for variant in ("tsf1", "tsf2", "tsf3")))


@measured("corrections")
def corrections(shop: Workshop) -> str:
    def wrong(scene: Scene, method: str) -> float:
        depth = scene / "estimates/sgbm13.png"
        if method:
            corrected = shop.file(scene.name, *method.split(), "corrected.png")
            shop.cli("refine", "--texture", scene / "left.png", "--depth", depth, *scene.encoding,
                     "--method", *method.split(), "-o", corrected)
            depth = corrected
        return float(shop.cli("compare", "--depth", depth, "--truth", scene / "truth.png", *scene.encoding)["pbmp"])
    scenes = shop.scenes("stereo")
    return table(["Method", "Bad pixels, %"], (
        [f"`{method}`" if method else "None", f"{100 * mean(wrong(scene, method) for scene in scenes):.2f}"]
        for method in ("", *CORRECTIONS)))
