from typing import Any

from numpy.typing import NDArray

_Flag = tuple[str, str, str]

version: str
finding_kinds: list[str]
sound_verdict_caveat: str


class InputError(Exception):
    ...


class InputChanged(InputError):
    ...


class HeldArray:
    def __init__(self, name: str, header: bytes, samples: NDArray[Any]) -> None: ...
    @property
    def path(self) -> str: ...


class Stop:
    def request(self) -> bool: ...


class Input:
    def __init__(self, words: list[bytes]) -> None: ...
    @property
    def name(self) -> str: ...
    @property
    def frame_count(self) -> int: ...
    def frame(self, index: int) -> dict[str, Any]: ...


def describe_commands() -> list[tuple[str, str, list[_Flag]]]: ...
def describe_input_flags() -> list[_Flag]: ...
def png_address(rgb: NDArray[Any]) -> str: ...


def run(command: str, words: list[bytes], input: Input, frames: tuple[int, int, int], wanted: set[str],
        stop: Stop) -> tuple[str, list[tuple[str, int, str, str, NDArray[Any]]]]: ...
