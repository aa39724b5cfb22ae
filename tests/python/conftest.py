import json
import os
import subprocess
from pathlib import Path

import numpy as np
import pytest

# Their places and disparities. Outlines at several distances tell a shift from a parallax.
BLOCKS = [(np.s_[60:180, 100:220], 40), (np.s_[20:90, 20:63], 16), (np.s_[130:215, 250:287], 22),
          (np.s_[150:220, 15:70], 28), (np.s_[15:65, 240:300], 14)]


@pytest.fixture
def rgb():
    """Orange blocks on a blue ground, with a little noise."""
    picture = np.full((240, 320, 3), (30, 50, 90))
    for place, _ in BLOCKS:
        picture[place] = (230, 170, 80)
    return (picture + np.random.default_rng(1).integers(-3, 4, picture.shape)).astype(np.uint8)


@pytest.fixture
def truth():
    disparity = np.full((240, 320), 10, np.float32)
    for place, value in BLOCKS:
        disparity[place] = value
    return disparity


@pytest.fixture
def moved(truth):
    """6 px to the right, so that a strip on either side of each block is wrong."""
    return np.roll(truth, 6, axis=1)


@pytest.fixture
def clip(tmp_path, rgb, moved):
    """A folder of five frames, whose disparity grows by one with each."""
    for role in ("color", "depth"):
        (tmp_path / "clip é" / role).mkdir(parents=True)
    for frame in range(5):
        (tmp_path / "clip é" / "color" / f"{frame + 10}.ppm").write_bytes(b"P6 320 240 255\n" + rgb.tobytes())
        np.save(tmp_path / "clip é" / "depth" / f"{frame + 10}.npy", moved + frame)
    return tmp_path / "clip é"


@pytest.fixture
def cli():
    def run(*words):
        program = Path(os.environ["PROGRAM_FOLDER"], "depthlens-cli")
        return json.loads(subprocess.check_output([program, *map(str, words), "--json"]))
    return run


@pytest.fixture(autouse=True)
def own_settings(tmp_path, monkeypatch):
    monkeypatch.setenv("XDG_CONFIG_HOME", str(tmp_path / "settings"))
