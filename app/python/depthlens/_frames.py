"""Anything that the programs open, as a sequence of frames."""
import os
from dataclasses import dataclass, field
from typing import Any, Iterator, Mapping, Optional, Sequence, Union, overload

import numpy as np

from . import _engine
from ._errors import Error, in_keywords, warn
from ._keywords import INPUT_KEYWORDS, Words, is_path, with_long_names
from ._results import Bytes, Floats, Kind
from ._worker import in_engine

Path = Union[str, bytes, "os.PathLike[Any]"]


class Input:
    """Paths without a role, and the input's keywords. It pickles as those, and opens again when it is first used."""

    def __init__(self, paths: Sequence[Path], values: Mapping[str, Any]) -> None:
        for path in paths:
            if not is_path(path):
                raise Error(f"{type(path).__name__} is not a path; give an array as texture= or depth=")
            if not os.fspath(path):
                raise Error("the path is empty")
        self.paths = [os.path.abspath(os.fsdecode(path)) for path in paths]
        # The frames are read later, perhaps from another working folder.
        self.values = {name: os.path.abspath(value) if INPUT_KEYWORDS[name].value_name == "PATH" and is_path(value)
                       and value != "none" else value for name, value in values.items()}
        self._opened: Optional[tuple[_engine.Input, Words]] = None

    def __reduce__(self) -> tuple[Any, ...]:
        return Input, (self.paths, self.values)

    def path_words(self) -> list[bytes]:
        return [os.fsencode(f"--{'project' if path.endswith('.depthlens') else 'input'}={path}") for path in self.paths]

    def opened(self) -> _engine.Input:
        if self._opened is None:
            words = Words(self.values, INPUT_KEYWORDS)
            self._opened = in_engine(lambda stop: (_engine.Input(self.path_words() + words.words), words))
            for doubt in in_engine(lambda stop: self.opened().doubts()):
                warn(in_keywords(doubt))
        return self._opened[0]


@dataclass(frozen=True, eq=False, repr=False)
class Frame:
    """One instant of an input. A function that is given a frame also sees its camera and the frames round it.

    A picture that the input does not have is None.
    """

    texture: Bytes  # (height, width, 3): red, green and blue
    depth: Floats  # registered to the texture, in the kind's unit; NaN where missing
    kind: Optional[Kind]
    truth: Floats
    other_texture: Bytes
    intrinsics: Optional[tuple[float, float, float, float]]  # fx, fy, cx, cy; None unless they are known
    seconds: Optional[float]
    number: int  # the one in its file's name, or else its place in the sequence
    notes: list[str]  # what was guessed in reading it
    _alone: "Frames" = field(repr=False)

    def __repr__(self) -> str:
        picture = self.texture if self.depth is None else self.depth
        size = "" if picture is None else f", {picture.shape[1]}x{picture.shape[0]}"
        return f"<Frame {self.number}{size}, {self.kind or 'no depth'}>"


class Frames(Sequence[Frame]):
    """What open() gives. It reads a frame only when that is asked for, and a slice of it is Frames too."""

    def __init__(self, input: Input, picked: Optional[range] = None) -> None:
        self._input = input
        self._picked = picked  # None for all

    def _places(self) -> range:
        return range(self._input.opened().frame_count) if self._picked is None else self._picked

    def __len__(self) -> int:
        return len(self._places())

    @overload
    def __getitem__(self, index: int) -> Frame: ...

    @overload
    def __getitem__(self, index: slice) -> "Frames": ...

    def __getitem__(self, index: Union[int, slice]) -> Union[Frame, "Frames"]:
        if isinstance(index, slice):
            return Frames(self._input, self._places()[index])
        try:
            place = self._places()[index]
        except IndexError:
            raise IndexError(f"there is no frame {index} among {len(self)}") from None
        frame = self._read(place)
        if isinstance(frame, str):
            raise Error(frame)
        return frame

    def __iter__(self) -> Iterator[Frame]:
        """A damaged frame is passed over with a warning, as the command line does."""
        for place in self._places():
            frame = self._read(place)
            if isinstance(frame, str):
                warn(f"frame skipped: {frame}")
            else:
                yield frame

    def __repr__(self) -> str:
        return f"<Frames: {len(self)} of {self._input.opened().name}>"

    def _read(self, place: int) -> Union[Frame, str]:
        """The frame, or why it is damaged."""
        self._input.opened()

        def read(stop: _engine.Stop) -> Union[dict[str, Any], str]:
            try:
                return self._input.opened().frame(place)
            except _engine.InputChanged:
                raise
            except _engine.InputError as error:
                return in_keywords(str(error))

        fields = in_engine(read)
        if isinstance(fields, str):
            return fields
        for value in fields.values():
            if isinstance(value, np.ndarray):
                value.flags.writeable = False  # The functions read the input, and would not see a change.
        fields["notes"] = [in_keywords(note) for note in fields["notes"]]
        return Frame(**fields, _alone=Frames(self._input, range(place, place + 1)))


def open(*paths: Path, **keywords: Any) -> Frames:
    """Open a recording, a data set's folder, a photo, a project, or a colour image and its depth in either order.

    The roles of the files are found by themselves, as when they are dropped on the window. Every function of this
    module takes the keywords below too. `kind` is short for depth_kind.

    """
    frames = Frames(Input(paths, with_long_names(keywords, {}, "open")))
    frames._input.opened()
    return frames


open.__doc__ = (open.__doc__ or "").replace("\n    ", "\n") + "\n".join(
    one.described() for one in INPUT_KEYWORDS.values())
