"""Keywords derive from the command line's flags, and go back to the engine as flags."""
import difflib
import io
import keyword
import os
import textwrap
from dataclasses import dataclass
from typing import Any, Iterable, Mapping

import numpy as np
from numpy.typing import NDArray

from . import _engine
from ._errors import Error, in_keywords

_COLOUR_NAMES = ("rgb", "colour", "color", "image")


def is_path(value: object) -> bool:
    return isinstance(value, (str, bytes, os.PathLike))


def real_array(name: str, value: Any) -> NDArray[Any]:
    try:
        array = np.asarray(value)
    except (TypeError, ValueError, RuntimeError) as error:
        raise Error(f"{name} cannot be made into an array: {error}") from None
    if array.dtype.kind not in "buif":
        what = type(value).__name__ if array.ndim == 0 else f"an array of {array.dtype}"
        raise Error(f"{name} is {what}, but must hold real numbers")
    if isinstance(value, np.ma.MaskedArray):
        return np.where(value.mask, np.array(np.nan if array.dtype.kind == "f" else 0, array.dtype), array)
    return array


@dataclass(frozen=True)
class Keyword:
    flag: str
    value_name: str  # as in the flag's help: "PATH", "N", "5..101", "yes|no", or nothing for a switch
    help: str

    @property
    def name(self) -> str:
        name = self.flag.replace("-", "_")
        return name + "_" if keyword.iskeyword(name) else name

    def described(self) -> str:
        values = {"": "True or False", "PATH": "path or array" if self.takes_arrays else "path", "N": "number",
                  "VALUE": ""}.get(self.value_name, self.value_name)
        lines = [textwrap.fill(line, 100, initial_indent=" " * 4, subsequent_indent=" " * 4, break_on_hyphens=False)
                 for line in in_keywords(self.help).splitlines()]
        return "\n".join([f"{self.name} : {values}" if values else self.name, *lines])

    @property
    def takes_arrays(self) -> bool:
        return self.flag.endswith(("texture", "depth", "confidence")) and self.value_name == "PATH" or self.flag in (
            "truth", "region", "synthesized")

    def text(self, value: Any) -> str:
        if is_path(value):
            return os.fsdecode(value)
        if self.value_name == "PATH":
            raise Error(f"{self.name} is {type(value).__name__}, but must be a path")
        if isinstance(value, (bool, np.bool_)):
            no, yes = ("off", "on") if "off|on" in self.value_name + self.help else ("no", "yes")
            return yes if value else no
        numbers = real_array(self.name, value)
        if self.value_name == "FX,FY,CX,CY" and numbers.shape == (3, 3):
            if numbers[2, :2].any():
                raise Error(f"{self.name} does not end in the row 0, 0, 1; transpose it")
            numbers = numbers[[0, 1, 0, 1], [0, 1, 2, 2]]
        if self.flag == "depth-pose" and numbers.shape == (4, 4):
            numbers = numbers[:3]
        return ",".join(repr(float(number)).removesuffix(".0") for number in numbers.flat)


def by_name(flags: Iterable[tuple[str, str, str]], left_out: Iterable[str]) -> dict[str, Keyword]:
    return {one.name: one for one in (Keyword(*flag) for flag in flags) if one.flag not in left_out}


# Paths, slices and further calls stand for those that are left out.
INPUT_KEYWORDS = by_name(_engine.describe_input_flags(), ("input", "project", "coded", "frames", "further-depth"))


def with_long_names(given: Mapping[str, Any], own: Mapping[str, Keyword], function: str) -> dict[str, Any]:
    """Without those that are None. `kind` is short for depth_kind, unless the function has a kind of its own."""
    known = {**INPUT_KEYWORDS, **own}
    values = {name: value for name, value in given.items() if value is not None}
    if "kind" in values and "kind" not in own:
        if "depth_kind" in values:
            raise Error("kind and depth_kind are the same; give one of them")
        values["depth_kind"] = values.pop("kind")
    for name in given:
        if name not in known and name != "kind":
            guesses = ["texture"] if name in _COLOUR_NAMES else difflib.get_close_matches(name, known, 1)
            raise Error(f"{function} has no keyword '{name}'; " + (
                f"did you mean '{guesses[0]}'?" if guesses else f"help(depthlens.{function}) lists them"))
    return values


class Words:
    """Keywords as flags. The arrays among them have paths for as long as this lives."""

    def __init__(self, values: Mapping[str, Any], keywords: Mapping[str, Keyword]) -> None:
        self.words: list[bytes] = []
        self._held: list[_engine.HeldArray] = []
        for name, value in values.items():
            one = keywords[name]
            text = self._hold(name, value) if one.takes_arrays and not is_path(value) else one.text(value)
            if not text or "\0" in text:
                raise Error(f"{name} is {value!r}, which means nothing; leave it out, or give None")
            self.words.append(os.fsencode(f"--{one.flag}={text}"))

    def _hold(self, name: str, value: Any) -> str:
        array = np.asarray(real_array(name, value), order="C")
        header = io.BytesIO()
        np.lib.format.write_array_header_1_0(  # type: ignore[no-untyped-call]
            header, {"descr": array.dtype.str, "fortran_order": False, "shape": array.shape})
        self._held.append(_engine.HeldArray(name, header.getvalue(), array))
        return self._held[-1].path
