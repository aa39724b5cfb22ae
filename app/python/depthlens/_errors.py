import itertools
import os
import re
import sys
import traceback
import warnings


class Error(ValueError):
    """Bad input or a wrong keyword. The message is one line: the file or array, the cause and the remedy."""


def warn(message: str) -> None:
    """The warning points at the line that called this package."""
    files = [frame.f_code.co_filename for frame, _ in traceback.walk_stack(sys._getframe())]
    own = itertools.takewhile(lambda file: os.path.dirname(file) == os.path.dirname(files[0]), files)
    warnings.warn(message, stacklevel=len(list(own)) + 1)


def in_keywords(text: str) -> str:
    """The engine speaks of flags and commands, which here are keywords and functions."""
    text = text.replace("; see --help", "").replace("this command", "this function")
    return re.sub(r"(?<![^\s(])--([a-z][a-z0-9-]*)", lambda flag: repr(flag[1].replace("-", "_")), text)
