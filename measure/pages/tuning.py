"""The detector's options on the four classic scenes."""
from statistics import mean, median

from manual import measured, table
from pages.misalignment import all_estimates
from workshop import CLASSIC_SCENES, Scene, Workshop

Sweep = tuple[str, str, tuple[float, ...]]


def rates(shop: Workshop, scene: Scene, option: str, values: tuple[float, ...]) -> list[str]:
    listed = ",".join(map(str, values))
    curves = shop.cli("sweep", *all_estimates(scene), "--option", option, "--values", listed)["curves"]
    return [f"{100 * mean(curve['points'][i]['bpr_all'] for curve in curves):.2f}" for i in range(len(values))]


def sweeps(shop: Workshop, *wanted: Sweep) -> str:
    headings = [f"{name} {value}" if value == values[0] else str(value)
                for name, _, values in wanted for value in values]
    return table(["", *headings], (
        [scene.name.title(), *(rate for _, option, values in wanted for rate in rates(shop, scene, option, values))]
        for scene in shop.scenes("stereo", *CLASSIC_SCENES)))


@measured("tuning-window")
def window_and_least_length(shop: Workshop) -> str:
    return sweeps(shop, ("W", "window", (5, 9, 15, 19, 23)), ("Lmin", "lmin", (3, 5, 11, 19, 29)))


@measured("tuning-threshold")
def most_length_and_threshold(shop: Workshop) -> str:
    return sweeps(shop, ("Lmax", "lmax", (20, 32, 48, 64, 80)), ("Ts", "ts", (0, 0.1, 0.2, 0.4, 0.6)))


@measured("tuning-search")
def search(shop: Workshop) -> str:
    def row(scene: Scene) -> list[str]:
        best = shop.cli("tune", *all_estimates(scene), "--truth", scene / "truth.png")
        return [scene.name.title(), *(f"{100 * best[key]:.0f} %" for key in ("before", "after")),
                *(f"{best[key]:g}" for key in ("window", "lmin", "lmax", "ts"))]
    return table(["", "F1 by default", "After the search", "W", "Lmin", "Lmax", "Ts"],
                 map(row, shop.scenes("stereo", *CLASSIC_SCENES)))


@measured("tuning-suggestion")
def suggestion(shop: Workshop) -> str:
    def row(scene: Scene) -> list[str]:
        true, *others = (shop.cli("tune", "--texture", scene / "left.png", "--depth", depth, "--truth", "none",
                                  *scene.encoding)["window"] for depth in (scene / "truth.png", *scene.estimates))
        return [scene.name.title(), *(f"{window:g}" for window in (true, median(others), min(others), max(others)))]
    return table(["", "On the true map", "On its estimates: the median", "Least", "Most"],
                 map(row, shop.scenes("stereo")))
