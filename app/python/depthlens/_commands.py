"""Runs a command of the engine, and makes a result of what it gives."""
import json
import math
import textwrap
import warnings
from collections import defaultdict
from typing import Any, Mapping, Sequence

import numpy as np
from numpy.typing import NDArray

from . import _engine
from ._errors import Error, in_keywords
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


def _stacked(name: str, by_frame: dict[int, NDArray[Any]], count: int) -> NDArray[Any]:
    """A frame that could not be read is blank, so that the others keep their places."""
    first = next(iter(by_frame.values()))
    if count == 1:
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
        result = self._result(*self._run(frames, own, wanted), len(frames))
        for key in stages:
            if key not in result.stages:
                raise Error(f"the method {result.method} made no stage '{key}'")
        for frame in result.per_frame:
            if "error" in vars(frame):
                warnings.warn(f"frame skipped: {frame.error}", stacklevel=3)
        return result

    def _run(self, frames: Frames, own: Words, wanted: set[str]) -> tuple[str, list[Any]]:
        places = frames._places()
        if not places or (len(places) > 1 and places.step < 0):
            raise Error("these frames are none, or run backwards")
        picked = (places[0], places[-1], abs(places.step))
        frames._input.opened()
        return in_engine(lambda stop: _engine.run(self.name, own.words, frames._input.opened(), picked, wanted, stop))

    def _result(self, text: str, pictures: list[Any], count: int) -> Result:
        values = _plain(json.loads(text))
        if "per_frame" in values:
            values["per_frame"] = [Result(frame) for frame in values["per_frame"]]
        describes_all = len(values.get("per_frame", ())) <= 1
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
