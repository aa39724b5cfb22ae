"""The functions give the right answers on a scene of known geometry, and the command line's numbers."""
import ast
import base64
import inspect
import math
import pickle
import struct
from pathlib import Path

import numpy as np
import pytest

import depthlens

WRONG_PIXELS = 2 * 6 * (120 + 70 + 85 + 70 + 50)
CALLS = {
    "diagnose": {}, "bpr": {"window": 21, "ts": 0.2}, "refine": {"method": "tsf3"}, "align": {"nudge_x": 1.5},
    "distort": {"kind": "noise", "seed": 4}, "synth": {"position": 0.5}, "vqm": {"mode": "nr"}, "dss": {},
    "judge": {}, "plane": {}, "denoise": {"method": "sbnr"}, "noise": {}, "stereo": {"method": "wta"},
    "code": {"qp": 40}, "compare": {"tolerance": 2}}


def test_every_function_is_compared_below():
    assert {name for name in depthlens.__all__ if name.islower()} == {*CALLS, "open", "show"}


@pytest.mark.parametrize("name", CALLS)
def test_a_function_gives_the_numbers_of_its_command(name, cli, clip, tmp_path, rgb, truth):
    for frame in range(5):
        for role in ("right", "truth"):
            (tmp_path / role).mkdir(exist_ok=True)
        np.save(tmp_path / "right" / f"{frame + 10}.npy", np.roll(rgb, -10, axis=1))
        np.save(tmp_path / "truth" / f"{frame + 10}.npy", truth)
    keywords = {**CALLS[name], "texture": clip / "color", "depth": clip / "depth", "depth_kind": "disparity",
                "other_texture": tmp_path / "right", "truth": tmp_path / "truth"}
    output = ["-o", tmp_path / "out"] if name in ("refine", "align", "distort", "denoise", "stereo") else []
    expected = cli(name, *output, *(f"--{key.replace('_', '-')}={value}" for key, value in keywords.items()))
    result = getattr(depthlens, name)(**keywords)
    assert set(expected) <= set(vars(result))
    for ours, theirs in [(result, expected), *zip(result.per_frame, expected.get("per_frame", ()))]:
        for key, value in theirs.items():
            if value is None:
                assert math.isnan(getattr(ours, key)), key
            elif isinstance(value, (int, float)) and key != "elapsed_ms":
                assert getattr(ours, key) == value, key


def test_a_result_has_every_attribute_that_its_class_declares(rgb, moved, truth):
    for name in ("diagnose", "bpr", "align", "refine", "compare"):
        result = getattr(depthlens, name)(rgb, moved, truth=truth, kind="disparity")
        assert type(result) is not depthlens.Result
        assert [key for key in type(result).__annotations__ if not hasattr(result, key)] == []


def test_bpr_marks_the_strips_between_the_edges(rgb, moved, truth):
    bad = depthlens.bpr(rgb, moved, kind="disparity")
    assert bad.bpr_all == pytest.approx(bad.mask.mean())
    assert (bad.mask & (moved != truth)).sum() > max(0.8 * bad.mask.sum(), 0.5 * WRONG_PIXELS)
    assert depthlens.bpr(rgb, truth, kind="disparity").bpr_all == 0
    assert depthlens.bpr(rgb, moved, kind="disparity", window=5).bad_pixels < 20


def test_the_verdict_names_the_offset_and_mends_it(rgb, moved, truth):
    verdict = depthlens.diagnose(rgb, moved, kind="disparity", mend=True)
    worst = verdict.findings[0]
    assert (worst.kind, worst.severity, worst.method) == ("offset", "fault", "align")
    assert worst.size == pytest.approx(6, abs=0.5)
    assert worst.where[moved != truth].mean() > 0.8
    assert verdict.wrong_share * truth.size == pytest.approx(WRONG_PIXELS, rel=0.4)
    assert np.nanmean(verdict.chance) == pytest.approx(verdict.wrong_share, abs=1e-3)
    assert (abs(verdict.mended - truth) > 1).sum() < WRONG_PIXELS / 10
    assert depthlens.diagnose(rgb, truth, kind="disparity").headline == "No fault found"


def test_align_undoes_the_move(rgb, moved, truth):
    move = depthlens.align(rgb, moved, kind="disparity")
    assert (move.shift_x_px, move.shift_y_px) == pytest.approx((-6, 0), abs=0.5)
    assert (abs(move.depth - truth) > 1).sum() < WRONG_PIXELS / 10


def test_refine_fills_a_hole_and_says_so(rgb, truth):
    holed = truth.copy()
    holed[100:110, 150:160] = np.nan
    refined = depthlens.refine(rgb, holed, kind="disparity")
    assert refined.depth == pytest.approx(truth, abs=0.01)
    assert np.array_equal(refined.origin == 4, np.isnan(holed))
    assert np.isnan(holed).sum() == 100  # The caller's array is left alone.


def test_compare_agrees_with_numpy(moved, truth):
    scores = depthlens.compare(moved, truth, kind="disparity")
    assert scores.pbmp == pytest.approx(WRONG_PIXELS / truth.size)
    assert scores.rmse == pytest.approx(np.sqrt(np.mean((moved - truth) ** 2)), rel=1e-5)
    assert np.array_equal(scores.difference, moved - truth)


def test_pictures_come_back_as_red_green_and_blue(rgb, truth):
    assert np.array_equal(depthlens.synth(rgb, truth, kind="disparity", position=0).picture, rgb)


def test_results_pickle_under_their_public_names(rgb, moved):
    verdict = depthlens.diagnose(rgb, moved, kind="disparity")
    stored = pickle.dumps(verdict)
    again = pickle.loads(stored)
    assert repr(again) == repr(verdict) and np.array_equal(again.findings[0].where, verdict.findings[0].where)
    assert b"_results" not in stored
    assert pickle.loads(pickle.dumps(depthlens.bpr)) is depthlens.bpr


def test_a_verdict_draws_itself_and_keeps_text_as_text(rgb, moved):
    verdict = depthlens.diagnose(rgb, moved, kind="disparity")
    verdict.notes.append("<b>a & b</b>.png")
    page = verdict._repr_html_()
    assert verdict.headline in page and "&lt;b&gt;a &amp; b" in page and "<b>" not in page
    png = base64.b64decode(page.split("base64,")[1].split('"')[0])
    assert png[1:4] == b"PNG" and struct.unpack(">II", png[16:24]) == (320, 240)


def test_keywords_docstrings_and_stubs_derive_from_the_options():
    assert {"window", "lmin", "lmax", "ts", "detector"} <= set(inspect.signature(depthlens.bpr).parameters)
    assert "\nwindow : " in depthlens.bpr.__doc__ and "--" not in depthlens.bpr.__doc__
    assert "\ndepth_scale : " in depthlens.open.__doc__
    package = Path(depthlens.__file__).parent
    stubs = {node.name: {keyword.arg for keyword in node.args.kwonlyargs}
             for node in ast.parse((package / "__init__.pyi").read_text()).body if isinstance(node, ast.FunctionDef)}
    for name in CALLS:
        assert set(inspect.signature(getattr(depthlens, name)).parameters) - {"pictures", "input"} <= stubs[name]
    assert (package / "py.typed").exists()
