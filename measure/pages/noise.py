"""The figures of docs/methods/noise.md."""
from pathlib import Path
from statistics import fmean

import cv2
import numpy as np
from numpy.typing import NDArray

from manual import measured, table
from pages.coding import by_variant, change
from workshop import Word, Workshop

DENOISERS = ("none", "sbnr", "mcnrr")
FRAMES = range(9, 15)  # SBNR has its full history from frame 9
WAKE = 6  # frames


def span(frames: range) -> list[Word]:
    return ["--frames", f"{frames[0]}:{frames[-1]}"]


def sequences(workshop: Workshop) -> dict[str, list[Word]]:
    return {"EuRoC": ["--input", workshop.data / "sequences/euroc_static_stereo"], "Demo": ["--demo", "noisy"]}


def named(denoiser: str) -> str:
    return denoiser if denoiser == "none" else f"`{denoiser}`"


def pictures(pattern: Path, frames: range) -> NDArray[np.float32]:
    return np.array([cv2.imread(str(pattern) % frame, cv2.IMREAD_UNCHANGED) for frame in frames], np.float32)


@measured("noise-analysis")
def analysis(workshop: Workshop) -> str:
    rows = []
    for title, source in sequences(workshop).items():
        found, published = (workshop.cli("noise", *source, *span(range(18)), "--bins", bins)
                            for bins in ("fitted", "thesis"))
        rows.append([title, f"{found['sigma']:.2f}", f"{found['correlation']:.3f}",
                     f"{found['chi2_independence']:.1f}", f"{published['chi2_independence']:.1f}",
                     f"{found['chi2_gaussian']:.0f}", f"{found['chi2_laplace']:.0f}"])
    return table(["Sequence", "Sigma", "Correlation", "Independence", "With `--bins thesis`", "Gaussian", "Laplace"],
                 rows)


def estimated(workshop: Workshop, title: str, denoiser: str) -> Path:
    pattern = workshop.file("steady", title, denoiser) / "%04d.pfm"
    frames = span(FRAMES) if title == "Demo" else []
    workshop.cli("stereo", *sequences(workshop)[title], *frames, "--denoise", denoiser, "-o", pattern)
    return pattern


def as_rendered(workshop: Workshop, demo: str, frames: range) -> Path:
    """The demo's first view: one that is synthesized where it stands is the same."""
    pattern = workshop.file("colour", demo) / "%04d.png"
    workshop.cli("synth", "--demo", demo, *span(frames), "--position", 0, "--soften", "no", "--grow", 0, "-o", pattern)
    return pattern


@measured("noise-steadiness")
def steadiness(workshop: Workshop) -> str:
    rows = []
    for title, kind, unit in (("EuRoC", "depth", "/m"), ("Demo", "disparity", "px")):
        for denoiser in DENOISERS:
            found = workshop.cli("judge", "--depth", estimated(workshop, title, denoiser), "--depth-kind", kind)
            rows.append([title if denoiser == "none" else "", named(denoiser), f"{found['correlation']:.4f}",
                         f"{found['change']:#.3g} {unit}"])
    return table(["Sequence", "Denoiser", "Correlation", "Change"], rows)


@measured("noise-bitrate")
def bitrate(workshop: Workshop) -> str:
    rows = []
    for title, source in sequences(workshop).items():
        curves = by_variant(workshop.cli("rd-denoise", *source, *span(range(4, 20)), "--codec", "h264"))
        for denoiser in DENOISERS[1:]:
            curve = curves[denoiser]
            same_qp = fmean(own["bits_per_frame"] / anchor["bits_per_frame"] - 1
                            for own, anchor in zip(curve["points"], curves["none"]["points"]))
            captured = fmean(own["captured_psnr"] - anchor["captured_psnr"]
                             for own, anchor in zip(curve["points"], curves["none"]["points"]))
            rows.append([title if denoiser == "sbnr" else "", named(denoiser), change(curve["bd_rate_view_psnr"]),
                         f"{curve['bd_view_psnr']:+.2f} dB", change(same_qp), f"{captured:+.2f} dB"])
    return table(["Sequence", "Denoiser", "Rate at equal view", "View at equal rate", "Rate at the same QP",
                  "Captured view at the same QP"], rows)


@measured("noise-trails")
def trails(workshop: Workshop) -> str:
    history = range(FRAMES[0] - WAKE - 1, FRAMES.stop)
    clean = pictures(as_rendered(workshop, "exact", history), history)
    changes = np.abs(np.diff(clean, axis=0)).max(axis=3) > 4
    changes = np.array([cv2.morphologyEx(mask.astype(np.uint8), cv2.MORPH_CLOSE, np.ones((15, 15))) > 0
                        for mask in changes])
    moving = changes[WAKE:]
    wake = np.array([changes[i:i + WAKE].any(axis=0) for i in range(len(FRAMES))]) & ~moving
    regions = (~moving & ~wake, moving, wake)

    # The demo's truth is its own depth less that depth's error.
    own, own_error = (workshop.file("demo", name) / "%04d.pfm" for name in ("disparity", "error"))
    workshop.cli("distort", "--demo", "noisy", *span(FRAMES), "--kind", "noise", "--strength", 0, "-o", own)
    workshop.cli("compare", "--demo", "noisy", *span(FRAMES), "-o", own_error)
    truth = pictures(own, FRAMES) - pictures(own_error, FRAMES)

    rows = []
    for denoiser in (*DENOISERS, "mcnrr --weight thesis --area 1"):
        pattern = workshop.file("denoised", denoiser.replace(" ", "")) / "%04d.png"
        if denoiser == "none":
            pattern = as_rendered(workshop, "noisy", FRAMES)
        else:
            workshop.cli("denoise", "--demo", "noisy", *span(FRAMES), "--method", *denoiser.split(), "-o", pattern)
        error = pictures(pattern, FRAMES) - clean[WAKE + 1:]
        bad = ["", "", ""]
        if denoiser in DENOISERS:
            wrong = np.abs(pictures(estimated(workshop, "Demo", denoiser), FRAMES) - truth) > 1
            bad = [f"{100 * wrong[region].mean():.1f} %" for region in regions]
        rows.append([named(denoiser), *(f"{np.sqrt(np.mean(error[region] ** 2)):.1f}" for region in regions), *bad])
    return table(["Denoiser", "Picture: background", "Moving", "Wake", "Bad pixels: background", "Moving", "Wake"],
                 rows)
