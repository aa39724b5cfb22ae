"""What the functions and open() take, and what they refuse."""
import pickle

import numpy as np
import pytest

import depthlens


class Tensor:
    def __init__(self, array):
        self.array = array

    def __array__(self, dtype=None, copy=None):
        return self.array


def as_read(depth, **keywords):
    return depthlens.open(depth=depth, **keywords)[0].depth


@pytest.mark.parametrize("type", "u1 i1 u2 i2 u4 i4 u8 i8 f2 f4 f8 g >u2 >f4 >f8".split())
def test_depth_of_any_real_type_keeps_its_values(type, moved):
    assert np.array_equal(as_read(moved.astype(type), kind="disparity", depth_scale=1), moved)


@pytest.mark.parametrize("form", [
    np.asfortranarray, Tensor, np.ndarray.tolist, lambda a: a[::-1, ::-1].copy()[::-1, ::-1], lambda a: a[None],
    lambda a: np.repeat(a, 2, axis=1)[:, ::2], lambda a: a[..., None], lambda a: a[None, None]])
def test_depth_of_any_order_keeps_its_places(form, moved):
    assert np.array_equal(as_read(form(moved), kind="disparity"), moved)


@pytest.mark.parametrize("form", [
    np.asfortranarray, Tensor, lambda a: a / 255, lambda a: a.astype(np.float32), lambda a: a.astype(np.int64),
    lambda a: a.transpose(2, 0, 1), lambda a: (a / 255).transpose(2, 0, 1)[None], lambda a: a.astype(np.uint16) * 257,
    lambda a: np.dstack([a, np.full(a.shape[:2], 255, np.uint8)])])
def test_colour_of_any_usual_form_is_the_same_picture(form, rgb):
    assert np.array_equal(depthlens.open(texture=form(rgb))[0].texture, rgb)


def test_colour_that_was_normalised_for_a_network_is_not_clipped(rgb):
    assert np.array_equal(depthlens.open(texture=rgb / 127.5 - 1)[0].texture, rgb)
    read = depthlens.open(texture=(rgb / 255 - 0.45) / 0.225)[0].texture
    assert np.corrcoef(read.ravel(), rgb.ravel())[0, 1] > 0.9999


@pytest.mark.parametrize("axis", [1, 3])
def test_three_grey_frames_with_a_channel_axis_are_frames(axis, rgb):
    frames = depthlens.open(texture=np.expand_dims(rgb.transpose(2, 0, 1), axis))
    assert len(frames) == 3 and np.array_equal(frames[1].texture[..., 0], rgb[..., 1])


def test_a_doubtful_unit_gives_a_warning_at_the_callers_line(truth):
    with pytest.warns(UserWarning) as warned:
        as_read((truth * 16).astype(np.uint16), kind="disparity")
    assert warned[0].filename == __file__


def test_a_blank_frame_has_no_rate_and_leaves_the_mean_alone(rgb, moved):
    rates = depthlens.bpr(rgb, np.stack([moved, moved * np.nan, moved]), kind="disparity")
    assert np.isnan(rates.per_frame[1].bpr_all)
    assert rates.bpr_all == pytest.approx(depthlens.bpr(rgb, moved, kind="disparity").bpr_all)


def test_a_slice_of_one_frame_is_a_sequence(clip):
    frames = depthlens.open(clip, kind="disparity")
    last, both = (depthlens.refine(frames[first:], method="median") for first in (4, 3))
    assert np.array_equal(last.depth, both.depth[1:])
    assert vars(last.per_frame[0]) == vars(both.per_frame[1])
    assert not hasattr(both, "origin_kept")


def test_what_is_masked_or_not_finite_is_missing(truth):
    truth[0, :2] = np.inf, np.nan
    hidden = np.zeros(truth.shape, bool)
    hidden[5, 5] = True
    read = as_read(np.ma.array(truth, mask=hidden), kind="disparity")
    assert np.argwhere(np.isnan(read)).tolist() == [[0, 0], [0, 1], [5, 5]]


def test_sixteen_bit_depth_is_millimetres_unless_a_scale_is_given():
    stored = np.full((48, 64), 2500, np.uint16)
    assert as_read(stored, kind="depth")[0, 0] == pytest.approx(2.5)
    assert as_read(stored, kind="depth", depth_scale=5000)[0, 0] == pytest.approx(0.5)


def test_cameras_may_be_matrices(rgb, truth):
    lens = np.array([[300, 0, 159.5], [0, 300, 119.5], [0, 0, 1]])
    pose = np.eye(4)
    pose[0, 3] = 0.1
    frame = depthlens.open(texture=rgb, depth=40 / truth, kind="depth", intrinsics=lens, depth_intrinsics=lens,
                           depth_pose=pose)[0]
    assert frame.intrinsics == (300, 300, 159.5, 119.5)
    assert np.flatnonzero(frame.depth[120] == 1)[[0, -1]].tolist() == [130, 249]  # f b / Z is 30 px.


def test_open_yields_a_folders_frames(clip, rgb, moved):
    frames = depthlens.open(clip, kind="disparity")
    assert [frame.number for frame in frames] == [10, 11, 12, 13, 14]
    assert [frame.number for frame in frames[1::2]] == [11, 13]
    assert np.array_equal(frames[-1].depth, moved + 4) and np.array_equal(frames[2].texture, rgb)
    with pytest.raises(IndexError):
        frames[5]


def test_a_frame_a_slice_and_a_stack_give_the_same_numbers(clip, rgb, moved):
    frames = depthlens.open(clip, kind="disparity")
    alone = [depthlens.compare(frame.depth, moved, kind="disparity").mae for frame in frames]
    assert alone == [0, 1, 2, 3, 4]
    stack = depthlens.refine(np.stack([rgb] * 5), np.stack([moved + i for i in range(5)]), kind="disparity",
                             method="median").depth
    assert stack.shape == (5, 240, 320) and stack[:, 0, 0].tolist() == [10, 11, 12, 13, 14]
    assert np.array_equal(depthlens.refine(frames[1:4:2], method="median").depth, stack[1:4:2])
    assert np.array_equal(depthlens.refine(frames[4], method="median").depth, stack[4])


def test_frames_pickle_and_outlive_a_change_of_folder(clip, moved, monkeypatch):
    monkeypatch.chdir(clip.parent)
    stored = pickle.dumps(depthlens.open(clip.name, kind="disparity")[3:])
    monkeypatch.chdir("/")
    assert np.array_equal(pickle.loads(stored)[0].depth, moved + 3)


def test_a_damaged_frame_is_named_and_the_rest_go_on(clip):
    (clip / "depth" / "12.npy").write_bytes(b"\x93NUMPY cut short")
    frames = depthlens.open(clip, kind="disparity")
    with pytest.warns(UserWarning, match="12.npy"):
        assert [frame.number for frame in frames] == [10, 11, 13, 14]
    with pytest.raises(depthlens.Error, match="12.npy"):
        frames[2]
    with pytest.warns(UserWarning, match="12.npy"):
        stack = depthlens.refine(frames, method="median").depth
    assert np.isnan(stack[2]).all() and stack[3, 0, 0] == 13


@pytest.mark.parametrize("call, words", [
    (lambda c, d: depthlens.bpr(c, d, windw=5), "did you mean 'window'"),
    (lambda c, d: depthlens.bpr(rgb=c, depth=d), "did you mean 'texture'"),
    (lambda c, d: depthlens.bpr(c, d, intrinsics=[[300, 0, 0], [0, 300, 0], [160, 120, 1]]), "transpose"),
    (lambda c, d: depthlens.bpr(c, d, window=-1), "window"),
    (lambda c, d: depthlens.bpr(c, d, window="wide"), "window"),
    (lambda c, d: depthlens.bpr(c, d, kind="metres"), "disparity"),
    (lambda c, d: depthlens.bpr(c, d.astype(complex)), "depth .* real numbers"),
    (lambda c, d: depthlens.bpr(c, object()), "depth is object"),
    (lambda c, d: depthlens.bpr(c, d[:0]), "depth"),
    (lambda c, d: depthlens.bpr(c, d[0]), "depth"),
    (lambda c, d: depthlens.bpr(c, 3.0), "depth"),
    (lambda c, d: depthlens.bpr(c), "depth"),
    (lambda c, d: depthlens.bpr(), "needs texture, depth"),
    (lambda c, d: depthlens.bpr(c, d, d), "by position"),
    (lambda c, d: depthlens.bpr(c, "no such.png"), "no such.png"),
    (lambda c, d: depthlens.refine(c, d, method="magic"), "tsf3"),
    (lambda c, d: depthlens.refine(c, d, stages=["nothing"]), "nothing"),
    (lambda c, d: depthlens.compare(d), "truth"),
    (lambda c, d: depthlens.open("no such folder"), "no such folder"),
    (lambda c, d: depthlens.open(c), "not a path"),
    (lambda c, d: depthlens.show(c, d[0]), "depth")])
def test_bad_input_raises_the_one_error_in_one_line(call, words, rgb, moved):
    with pytest.raises(depthlens.Error, match=words) as raised:
        call(rgb, moved)
    assert "\n" not in str(raised.value) and "--" not in str(raised.value)
