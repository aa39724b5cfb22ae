"""DepthLens says whether a depth map is wrong, where and why, without a ground truth, and mends it.

    verdict = depthlens.diagnose(rgb, depth, kind="depth")
    mended = depthlens.refine(rgb, depth, kind="depth").depth
    for frame in depthlens.open("recording.bag"):
        print(depthlens.diagnose(frame).wrong_share)

Each function is the command of that name in depthlens-cli, and gives the same numbers. Its keywords are the command's
flags, and its result's attributes are the command's JSON keys. help(depthlens.open) lists the keywords for the input.
"""
from . import _engine, _functions
from ._errors import Error
from ._frames import Frame, Frames, open
from ._functions import *  # noqa: F401, F403
from ._results import Alignment, BadPixels, Comparison, Finding, Refinement, Result, Verdict
from ._window import show

__version__: str = _engine.version
__all__ = ["Alignment", "BadPixels", "Comparison", "Error", "Finding", "Frame", "Frames", "Refinement", "Result",
           "Verdict", "open", "show"]
# Under its public name, a class pickles the same in every release.
for _name in __all__:
    globals()[_name].__module__ = __name__
__all__ += _functions.__all__
