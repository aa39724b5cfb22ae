"""Opens the window, which is a program of its own, so that Python loads neither Qt nor VTK."""
import os
import shutil
import subprocess
import sys
import sysconfig
import tempfile
import threading
from pathlib import Path
from typing import Any, Optional

import numpy as np

from ._errors import Error, in_keywords
from ._frames import Frames
from ._keywords import INPUT_KEYWORDS, Words, is_path, real_array, with_long_names
from ._pictures import frames_of


def _program() -> str:
    """The one that was built or installed with this module, or else the one on the PATH."""
    package = Path(__file__).resolve().parent
    folders = [*(str(folder / "bin") for folder in list(package.parents)[1:4]), sysconfig.get_path("scripts")]
    program = shutil.which("depthlens", path=os.pathsep.join([*folders, *os.get_exec_path()]))
    if program is None:
        raise Error("show needs the program depthlens, which is not on the PATH; install the package of that name")
    return program


def _words_for(frames: Frames, folder: Path) -> list[bytes]:
    values = dict(frames._input.values)
    for name, value in values.items():
        if INPUT_KEYWORDS[name].takes_arrays and not is_path(value):
            values[name] = folder / f"{name}.npy"
            np.save(values[name], real_array(name, value))
    words = frames._input.path_words() + Words(values, INPUT_KEYWORDS).words
    if frames._picked:
        ends = sorted((frames._picked[0], frames._picked[-1]))
        words.append(f"--frames={ends[0]}:{ends[1]}:{abs(frames._picked.step)}".encode())
    return words


def show(*pictures: Any, block: bool = True, screenshot: "Optional[str | os.PathLike[str]]" = None,
         **keywords: Any) -> None:
    """Open the window on a colour image and its depth, or on anything else that diagnose() takes.

    It returns when the window is closed, or at once with block=False. With `screenshot`, the window saves itself to
    that PNG when its verdict is ready, and closes. The other keywords are those of open().
    """
    frames = frames_of("show", pictures, with_long_names(keywords, {}, "show"))
    frames._input.opened()  # Bad input raises here, and not in a window.
    program = _program()
    if sys.platform == "linux" and not any(map(os.environ.get, ("DISPLAY", "WAYLAND_DISPLAY", "QT_QPA_PLATFORM"))):
        raise Error("there is no display; run this on a desktop or under xvfb-run")
    folder = tempfile.mkdtemp(prefix="depthlens-")
    try:
        # Camera files are looked for beside the pictures, so they lie one folder further in.
        inner = Path(folder, "arrays")
        inner.mkdir()
        words = _words_for(frames, inner)
        if screenshot is not None:
            words += [b"--wait-for-plots", b"--screenshot=" + os.fsencode(screenshot)]
        # OpenCV's wheels point Qt at their own Qt 5 plug-ins.
        environment = {name: value for name, value in os.environ.items()
                       if not (name.startswith("QT_") and f"{os.sep}cv2{os.sep}" in value)}
        window = subprocess.Popen([program, *words], env=environment, stderr=subprocess.PIPE if block else None)
    except BaseException:
        shutil.rmtree(folder, ignore_errors=True)
        raise

    def wait() -> bytes:
        try:
            return window.communicate()[1] or b""
        finally:
            window.kill()
            shutil.rmtree(folder, ignore_errors=True)

    if not block:
        threading.Thread(target=wait, name="depthlens window").start()
        return
    complaint = wait().decode(errors="replace").strip().rpartition("\n")[2]
    if window.returncode != 0:
        raise Error(in_keywords(complaint) or f"the window ended with status {window.returncode}")
