"""How the module lives in its process: threads, signals, forks, libraries and the window."""
import multiprocessing
import os
import signal
import struct
import subprocess
import sys
import threading
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest

import depthlens

# Uninterrupted, this would run for hours. Its second thread speaks once the engine has worked for half a second.
ENDLESS = """
import sys, threading, time
import depthlens
frames = depthlens.open(sys.argv[1], other_texture=sys.argv[2], kind="disparity")
def speak(start=time.process_time()):
    while time.process_time() < start + 0.5:
        time.sleep(0.01)
    print("another thread runs", flush=True)
threading.Thread(target=speak).start()
try:
    depthlens.stereo(frames, max_disparity=128, arrays=False)
except KeyboardInterrupt:
    print("interrupted", depthlens.bpr(frames[0]).bpr_all > 0)
"""


def test_other_threads_run_meanwhile_and_ctrl_c_stops_the_engine(clip):
    for role, ending in (("color", "ppm"), ("depth", "npy")):
        for frame in range(15, 20000):
            os.link(clip / role / f"10.{ending}", clip / role / f"{frame}.{ending}")
    python = subprocess.Popen([sys.executable, "-c", ENDLESS, clip, clip / "color"], stdout=subprocess.PIPE, text=True,
                              preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL))
    give_up = threading.Timer(120, python.kill)
    give_up.start()
    try:
        assert python.stdout.readline() == "another thread runs\n"
        python.send_signal(signal.SIGINT)
        assert python.stdout.read() == "interrupted True\n" and python.wait() == 0
    finally:
        give_up.cancel()
        python.kill()


def share_of(frame):
    return depthlens.diagnose(frame).wrong_share


@pytest.mark.parametrize("pool", [ThreadPoolExecutor, "fork", "spawn"])
def test_threads_and_processes_give_the_same_numbers(pool, clip):
    frames = list(depthlens.open(clip, kind="disparity")[:3])
    expected = [share_of(frame) for frame in frames]  # The engine's threads now exist, as they do before most forks.
    with multiprocessing.get_context(pool).Pool(2) if isinstance(pool, str) else pool(2) as workers:
        assert list(workers.map(share_of, frames)) == expected


def test_neither_qt_nor_vtk_is_loaded(rgb, moved):
    depthlens.diagnose(rgb, moved)._repr_html_()
    with open("/proc/self/maps") as maps:
        libraries = maps.read()
    assert "_engine" in libraries and "libQt" not in libraries and "libvtk" not in libraries


def test_show_opens_the_window_on_arrays_and_cleans_up(rgb, moved, tmp_path, monkeypatch):
    (tmp_path / "scratch").mkdir()
    monkeypatch.setattr("tempfile.tempdir", str(tmp_path / "scratch"))
    depthlens.show(rgb, moved, kind="disparity", screenshot=tmp_path / "window.png")
    assert struct.unpack(">I", (tmp_path / "window.png").read_bytes()[16:20])[0] >= 1000
    window = depthlens.open(texture=tmp_path / "window.png")[0].texture
    assert (abs(window - np.array([230, 170, 80])).max(axis=2) <= 3).sum() > 5000  # the orange blocks
    assert list((tmp_path / "scratch").iterdir()) == []
