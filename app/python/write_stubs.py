"""write_stubs.py FILE: writes the package's stub, as most functions derive from the commands. The build runs it."""
import importlib.util
import sys
from pathlib import Path
from unittest.mock import MagicMock

sys.path.insert(0, str(Path(sys.argv[1]).parents[1]))  # the built package, and not its source
# pip installs NumPy only after the build, and nothing here computes.
if importlib.util.find_spec("numpy") is None:
    sys.modules.update({"numpy": MagicMock(), "numpy.typing": MagicMock()})

import depthlens  # noqa: E402
from depthlens._commands import COMMANDS, Command  # noqa: E402
from depthlens._keywords import INPUT_KEYWORDS, Keyword  # noqa: E402

HEAD = '''from typing import Literal, Sequence

from numpy.typing import ArrayLike

from ._errors import Error
from ._frames import Frame, Frames, Path, open
from ._results import Alignment, BadPixels, Comparison, Finding, Refinement, Result, Verdict
from ._window import show

__version__: str
'''


def type_of(keyword: Keyword) -> str:
    form = keyword.value_name
    if form == "PATH":
        return "ArrayLike | Path" if keyword.takes_arrays else "Path"
    if form == "N" or (".." in form and "," not in form):
        return "float"
    if "," in form or form == "WxH":
        return "ArrayLike"
    if "|" in form and form != "N|none":
        choices = form.split("|")
        return f"Literal[{', '.join(map(repr, choices))}]" + (" | bool" if {"yes", "on"} & {*choices} else "")
    return {"": "bool", "VALUE": "float | str", "N|none": "float | str"}.get(form, "str")


def stub_of(command: Command) -> str:
    keywords = {"kind": INPUT_KEYWORDS["depth_kind"], **command.keywords, **INPUT_KEYWORDS}
    parameters = ["*pictures: ArrayLike | Path | Frame | Frames | None",
                  *(f"{name}: {type_of(keyword)} | None = ..." for name, keyword in keywords.items()),
                  *(f"{name}: {extra[0]} = ..." for name, extra in command.extras.items())]
    return (f"def {command.name}(\n" + "".join(f"    {parameter},\n" for parameter in parameters)
            + f") -> {command.result_type.__name__}:\n    {command.docstring()!r}\n")


if __name__ == "__main__":
    names = f"__all__ = {depthlens.__all__}\n"
    Path(sys.argv[1]).write_text("\n\n".join([HEAD, names, *map(stub_of, COMMANDS)]), encoding="utf-8")
