"""What the functions return. docs/command-line.md says what each number means."""
import html
import math
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any, Literal, Mapping, Optional, Sequence, Union

import numpy as np
from numpy.typing import NDArray

from . import _engine

# Any stands for None, as in Python's own stubs: the caller knows which arrays there are, and need not prove it.
Floats = Union[NDArray[np.float32], Any]
Bytes = Union[NDArray[np.uint8], Any]
Mask = Union[NDArray[np.bool_], Any]
Kind = Literal["depth", "disparity", "level", "relative", "affine"]


class Result:
    """A command's JSON keys as attributes, with NaN for a number that does not exist, and its pictures as arrays.

    For a sequence the numbers are means, and `per_frame` has each frame's numbers. Its depth, pictures and stages are
    stacked along a first axis. Its other maps are None: ask for them frame by frame.
    """

    notes: list[str]  # what was guessed or assumed
    elapsed_ms: float
    per_frame: Sequence["Result"] = ()
    depth: Floats = None  # in the unit of `kind`; NaN where missing
    kind: Optional[Kind] = None
    picture: Bytes = None  # red, green and blue
    map: Floats = None
    stages: Mapping[str, NDArray[Any]]

    def __init__(self, values: Mapping[str, Any]) -> None:
        vars(self).update(values)

    if TYPE_CHECKING:
        def __getattr__(self, name: str) -> Any: ...

    def __repr__(self) -> str:
        def brief(value: Any) -> str:
            if isinstance(value, np.ndarray):
                return f"<{value.dtype} {'x'.join(str(length) for length in value.shape)}>"
            if isinstance(value, (list, dict)):
                return f"<{len(value)}>"
            return f"{value:.5g}" if isinstance(value, float) else repr(value)

        parts = (f"{name}={brief(value)}" for name, value in vars(self).items()
                 if not isinstance(value, (list, dict)) or value)
        return f"{type(self).__name__}({', '.join(parts)})"


class BadPixels(Result):
    """What bpr() gives. The rates run from 0 to 1."""

    bpr_all: float
    bpr_boundary: float
    boundary_region: str
    bad_pixels: float
    pairs: float
    mask: Mask = None
    chance: Floats = None  # of being wrong; only the verified detector has it


class Alignment(Result):
    """What align() gives. Its `depth` is moved onto the colour."""

    found: float  # 1 if the edges settle the move, and else 0
    offset_px: float
    uncertainty_px: float
    scale: float
    turn_degrees: float
    shift_x_px: float
    shift_y_px: float
    parallax_x_px: float
    parallax_y_px: float
    lag_frames: float = math.nan  # only a sequence has one


class Refinement(Result):
    """What refine() gives. Its `depth` is the corrected one."""

    method: str
    changed_pixels: float
    filled_pixels: float
    origin: Bytes = None  # 0 missing, 1 kept, 2 adjusted, 3 replaced, 4 filled


class Comparison(Result):
    """What compare() gives. docs/measures.md defines the scores, and says which of them follow `fit`."""

    pbmp: float
    rmse: float
    mae: float
    missing: float
    pixels: float
    unit: str
    tolerance: str
    fit: str
    abs_rel: float
    depth_rmse: float
    delta1: float
    delta2: float
    delta3: float
    silog: float
    epe: float
    bad1: float
    bad2: float
    d1: float
    boundary_f1: float
    auc: float
    auc_optimal: float
    auc_random: float
    difference: Floats = None  # the map minus the truth


@dataclass(frozen=True, eq=False)
class Finding:
    """One thing that is wrong with a depth map."""

    kind: str
    severity: str  # "fault" or "note"
    sentence: str
    cause: str
    remedy: str
    method: str  # "align", or the method of refine() that mends it; empty if none does
    size: float
    unit: str
    example: tuple[int, int]  # x and y of its clearest place
    where: Mask = field(default=None, repr=False)


class Verdict(Result):
    """What diagnose() gives. It prints as the command line's report, and draws itself in a notebook."""

    wrong_share: float  # of the pixels that have a value, from 0 to 1
    headline: str
    cannot_tell: str  # what could not be examined, and why; empty if everything could
    faults: int
    findings: list[Finding]  # the worst first
    chance: Floats = None  # of each pixel's being wrong
    heat: Bytes = None  # that chance drawn over the first frame, at most 640 pixels wide or high
    mended: Floats = None  # with mend=True: the depth after every remedy that is a method

    def _caveat(self) -> str:
        return _engine.sound_verdict_caveat if self.headline == "No fault found" else self.cannot_tell

    def __repr__(self) -> str:
        lines = [f"{self.headline}. {self._caveat()}".strip()]
        for one in self.findings:
            lines += [f"{one.severity} ({one.kind}): {one.sentence}", f"  {one.cause}", f"  {one.remedy}"]
        return "\n".join(lines)

    def _repr_html_(self) -> str:
        def paragraph(text: str, style: str = "") -> str:
            return f'<p style="margin: 4px 0; {style}">{html.escape(text)}</p>' if text else ""

        quiet = "opacity: 0.7; font-size: 90%"
        words = paragraph(self.headline, "font-weight: bold; font-size: 120%") + paragraph(self._caveat(), quiet)
        for one in self.findings:
            is_fault = one.severity == "fault"
            words += (f'<div style="border-left: 3px solid {"#d55e00" if is_fault else "#999999"}; padding-left: 8px; '
                      f'margin: 8px 0">{paragraph(one.sentence if is_fault else "Note: " + one.sentence)}'
                      f'{paragraph(f"{one.cause} {one.remedy}", quiet)}</div>')
        words += ("<details><summary>How the input was read</summary>"
                  f"{''.join(paragraph(note, quiet) for note in self.notes)}</details>")
        caption = f"Each pixel's chance of being wrong{', in the first frame' if self.per_frame else ''}."
        picture = "" if self.heat is None else (
            f'<div style="flex: 0 1 420px"><img style="width: 100%" alt="{caption}" '
            f'src="{_engine.png_address(self.heat)}">{paragraph(caption + " Brighter is likelier.", quiet)}</div>')
        return (f'<div style="display: flex; flex-wrap: wrap; gap: 16px">{picture}'
                f'<div style="flex: 1 1 320px">{words}</div></div>')
