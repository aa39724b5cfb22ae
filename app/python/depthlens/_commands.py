"""Runs a command of the engine, and makes a result of what it gives."""
import json
import math
import textwrap
from collections import defaultdict
from typing import Any, Mapping, Optional, Sequence

import numpy as np
from numpy.typing import NDArray

from . import _engine
from ._errors import Error, in_keywords, warn
from ._frames import Frames
from ._keywords import Words, by_name, with_long_names
from ._pictures import frames_of, roles_of
from ._results import Alignment, BadPixels, Comparison, Finding, Refinement, Result, Verdict
from ._worker import in_engine

_RESULT_TYPES: dict[str, type[Result]] = {"diagnose": Verdict, "bpr": BadPixels, "align": Alignment,
                                          "refine": Refinement, "compare": Comparison}
_USUAL_PICTURES = {"result", "mask", "chance", "origin", "difference"}
_ARRAYS = "False leaves the arrays out of the result, which saves time and memory on a long sequence."
_MEND = "True adds `mended`, the depth after every remedy that is a method."
_STAGES = "The keys of the method's other maps that are wanted in the result's `stages`."


def _plain(value: Any) -> Any:
    if isinstance(value, list):
        return [_plain(item) for item in value]
    if isinstance(value, dict):
        return {key: _plain(item) for key, item in value.items()}
    return math.nan if value is None else in_keywords(value) if isinstance(value, str) else value


def _stacked(name: str, by_frame: dict[int, NDArray[Any]], count: Optional[int]) -> NDArray[Any]:
    """A frame that could not be read is blank, so that the others keep their places."""
    first = next(iter(by_frame.values()))
    if count is None:
        return first
    if any(array.shape != first.shape for array in by_frame.values()):
        raise Error(f"the frames differ in size, so their {name} cannot be stacked; give them one at a time")
    stack = np.empty((count, *first.shape), first.dtype)
    for index in range(count):
        stack[index] = by_frame.pop(index, np.nan if first.dtype.kind == "f" else 0)
    return stack


class Command:
    def __init__(self, name: str, summary: str, flags: Sequence[tuple[str, str, str]]) -> None:
        self.name, self.summary = name, summary
        self.keywords = by_name(flags, ["fail-on-fault"])
        self.result_type = _RESULT_TYPES.get(name, Result)
        # The keywords that are no flags: each one's type, default and help.
        self.extras: dict[str, tuple[str, Any, str]] = {"arrays": ("bool", True, _ARRAYS)}
        if name == "diagnose":
            self.extras["mend"] = ("bool", False, _MEND)
        elif name not in ("bpr", "compare"):
            self.extras["stages"] = ("Sequence[str]", (), _STAGES)

    def docstring(self) -> str:
        takes = (f"By position it takes {', '.join(roles_of(self.name))}, as arrays or paths; or one path that holds "
                 f"them all; or a frame or the frames from open(). Its result is of the class "
                 f"{self.result_type.__name__}. Besides the keywords below, it takes those of open(), such as "
                 "depth_kind, depth_scale and intrinsics.")
        return "\n\n".join([self.summary, textwrap.fill(takes, 100), "\n".join(
            [one.described().replace(f"    {self.name}: ", "    ") for one in self.keywords.values()]
            + [f"{name} : {kind}\n    {help}" for name, (kind, _, help) in self.extras.items()])])

    def __call__(self, pictures: Sequence[Any], keywords: dict[str, Any]) -> Result:
        extras = {name: keywords.pop(name, default) for name, (_, default, _) in self.extras.items()}
        stages = extras.get("stages") or ()
        stages = [stages] if isinstance(stages, str) else stages
        wanted = {f"stage {key}" for key in stages} | ({"mended"} if extras.get("mend") else set())
        if extras["arrays"]:
            wanted |= _USUAL_PICTURES
        if extras["arrays"] and self.result_type is Verdict:
            wanted |= {"heat", *(f"where {kind}" for kind in _engine.finding_kinds)}

        values = with_long_names(keywords, self.keywords, self.name)
        own = Words({name: values[name] for name in values if name in self.keywords}, self.keywords)
        frames = frames_of(self.name, pictures, {name: values[name] for name in values if name not in self.keywords})
        # A slice is a sequence even if it holds one frame, as the last of several chunks may.
        is_sequence = len(frames) > 1 or any(isinstance(one, Frames) and one._picked is not None for one in pictures)
        if is_sequence:
            wanted.discard("origin")  # Its counts would be the first frame's alone.
        result = self._result(*self._run(frames, own, wanted), frames if is_sequence else None)
        for key in stages:
            if key not in result.stages:
                raise Error(f"the method {result.method} made no stage '{key}'; its page in the manual lists them")
        for frame in result.per_frame:
            if "error" in vars(frame):
                warn(f"frame skipped: {frame.error}")
        return result

    def _run(self, frames: Frames, own: Words, wanted: set[str]) -> tuple[str, list[Any]]:
        places = frames._places()
        if not places or (len(places) > 1 and places.step < 0):
            raise Error("these frames are none, or run backwards")
        picked = (places[0], places[-1], abs(places.step))
        frames._input.opened()
        return in_engine(lambda stop: _engine.run(self.name, own.words, frames._input.opened(), picked, wanted, stop))

    def _result(self, text: str, pictures: list[Any], sequence: Optional[Frames]) -> Result:
        values = _plain(json.loads(text))
        count = None if sequence is None else len(sequence)
        if sequence is not None and count == 1:
            numbers = {key: value for key, value in values.items() if key not in ("elapsed_ms", "notes", "findings")}
            values.update(frames=1, failed_frames=0, per_frame=[{**numbers, "frame": sequence[0].number}])
        if "per_frame" in values:
            values["per_frame"] = [Result(frame) for frame in values["per_frame"]]
        describes_all = count is None or (count > 1 and len(values.get("per_frame", ())) <= 1)
        to_stack: dict[str, dict[int, NDArray[Any]]] = defaultdict(dict)
        arrays: dict[str, NDArray[Any]] = {}
        while pictures:
            name, index, type, kind, array = pictures.pop()
            if type == "mask" or name.startswith("where "):
                array = array > 0
            if type == "depth" and not name.startswith("stage "):
                values["kind"] = kind
            name = ("map" if type == "mask" else type) if name == "result" else name
            if name.startswith("stage ") or (type in ("depth", "picture") and name != "heat"):
                to_stack[name][index] = array
            elif describes_all or name == "heat":
                arrays[name] = array
        arrays.update({name: _stacked(name, by_frame, count) for name, by_frame in to_stack.items()})
        return self.result_type(self._with_arrays(values, arrays))

    @staticmethod
    def _with_arrays(values: dict[str, Any], arrays: Mapping[str, NDArray[Any]]) -> dict[str, Any]:
        for place, one in enumerate(values.get("findings", ())):
            one.update(example=tuple(one["example"]), where=arrays.get(f"where {one['kind']}"))
            values["findings"][place] = Finding(**one)
        stages = {name.removeprefix("stage "): arrays[name] for name in arrays if name.startswith("stage ")}
        return {**values, **{name: arrays[name] for name in arrays if " " not in name}, "stages": stages}


COMMANDS = [Command(*described) for described in _engine.describe_commands()]
