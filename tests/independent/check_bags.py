#!/usr/bin/python3
"""check_bags.py DEPTHLENS-CLI [MCAP...]: writes ROS 1 bags here, and checks what `info` says of them and of the MCAPs.

A red board moves away before a blue wall; green counts the frames. write_mcap.mjs has the same scene.
"""
import json
import subprocess
import sys
from collections import namedtuple
from pathlib import Path

import numpy as np
import rosbag
from genpy import Time
from geometry_msgs.msg import Quaternion, Transform, TransformStamped, Vector3
from sensor_msgs.msg import CameraInfo, Image
from std_msgs.msg import Header
from tf2_msgs.msg import TFMessage

# Both cameras look the same way. x and z are metres to the right of the depth camera, and ahead of it.
Camera = namedtuple("Camera", "name width height focal x z")
DEPTH = Camera("depth", 160, 120, 120, 0, 0)
COLOUR = Camera("color", 192, 144, 160, 0.1, 0.05)
FRAMES = 6
WHOLE_BEFORE_CUT = 4
WALL = 4
HALF_BOARD = 0.3


def board_distance(frame):
    return 1.5 + 0.1 * frame


def intrinsics(camera):
    return [camera.focal, camera.focal, (camera.width - 1) / 2, (camera.height - 1) / 2]


def board_mask(camera, frame):
    _, _, cx, cy = intrinsics(camera)
    v, u = np.mgrid[:camera.height, :camera.width]
    step = (board_distance(frame) - camera.z) / camera.focal
    # The board is above the middle, so that a flip shows.
    return (abs((u - cx) * step + camera.x) < HALF_BOARD) & (abs((v - cy) * step + 0.2) < HALF_BOARD)


def picture(camera, frame):
    board = board_mask(camera, frame)
    if camera is DEPTH:
        return "16UC1", np.where(board, round(1000 * board_distance(frame)), 1000 * WALL).astype("<u2")
    return "rgb8", np.where(board[..., None], [200, 20 * frame, 30], [30, 20 * frame, 200]).astype("u1")


def stamp(frame, milliseconds=0):
    return Time(1700000000, (100 * frame + milliseconds) * 1000000)


def transforms():
    def link(parent, child, shift, turn):
        transform = Transform(Vector3(*shift), Quaternion(*turn))
        return TransformStamped(Header(0, stamp(0), parent), child, transform)

    # A body's x points ahead and its y to the left.
    optical = (-0.5, 0.5, -0.5, 0.5)
    return TFMessage([link("camera_link", "depth_optical", (0, 0, 0), optical),
                      link("camera_link", "color_link", (COLOUR.z, -COLOUR.x, 0), (0, 0, 0, 1)),
                      link("color_link", "color_optical", (0, 0, 0), optical)])


def write_view(bag, camera, frame):
    header = Header(frame, stamp(frame, 3 if camera is COLOUR else 0), f"{camera.name}_optical")
    fx, fy, cx, cy = intrinsics(camera)
    info = CameraInfo(header=header, width=camera.width, height=camera.height, distortion_model="plumb_bob",
                      D=[0] * 5, K=[fx, 0, cx, 0, fy, cy, 0, 0, 1], R=[1, 0, 0, 0, 1, 0, 0, 0, 1],
                      P=[fx, 0, cx, 0, 0, fy, cy, 0, 0, 0, 1, 0])
    encoding, pixels = picture(camera, frame)
    image = Image(header, camera.height, camera.width, encoding, 0, pixels.strides[0], pixels.tobytes())
    # Colour reaches the recorder nearer to the next depth than to its own.
    arrival = stamp(frame, 80 if camera is COLOUR else 5)
    bag.write(f"/camera/{camera.name}/camera_info", info, arrival)
    bag.write(f"/camera/{camera.name}/image_raw", image, arrival)


def write_bag(path, compression, first_colour=0):
    """Writes a chunk for each frame, and returns where they end."""
    ends = []
    with open(path, "w+b") as file, rosbag.Bag(file, "w", compression=compression) as bag:
        bag.write("/tf_static", transforms(), stamp(0))
        for frame in range(FRAMES):
            write_view(bag, DEPTH, frame)
            if frame >= first_colour:
                write_view(bag, COLOUR, frame)
            bag.flush()
            ends.append(file.tell())
    return ends


def write_bags():
    """Yields each bag with the frames that it holds whole."""
    for compression in ("none", "bz2", "lz4"):
        whole, late, cut = (Path(f"{compression}{suffix}.bag") for suffix in ("", "_late", "_cut"))
        ends = write_bag(whole, compression)
        yield whole, range(FRAMES)
        write_bag(late, compression, first_colour=2)
        yield late, range(2, FRAMES)
        start, end = ends[WHOLE_BEFORE_CUT - 1:WHOLE_BEFORE_CUT + 1]
        cut.write_bytes(whole.read_bytes()[:start + (end - start) // 4])
        yield cut, range(WHOLE_BEFORE_CUT)


def faults(cli, path, frames):
    def info(*flags):
        done = subprocess.run([cli, "info", "--input", path, "--json", *flags], capture_output=True, text=True)
        if done.returncode:
            raise RuntimeError(done.stderr.strip() or f"exit status {done.returncode}")
        return json.loads(done.stdout)

    def compare(said, where="", **right):
        for key, value in right.items():
            got = said.get(key)
            if got is None or not (got == value if isinstance(value, str) else np.allclose(got, value, atol=0.002)):
                yield f"{where}{key} is {got}, not {value}"

    said = info()
    yield from compare(said, kind="depth", scale=1000, frames=len(frames), width=COLOUR.width, height=COLOUR.height,
                       intrinsics=intrinsics(COLOUR))
    if any("cut off" in note for note in said["notes"]) != path.stem.endswith("_cut"):
        yield f"the notes are wrong on whether it is cut off: {said['notes']}"
    for index in (0, len(frames) - 1):
        frame = frames[index]
        rows, columns = np.nonzero(board_mask(COLOUR, frame))
        board, wall = (board_distance(frame), [200, 20 * frame, 30]), (WALL, [30, 20 * frame, 200])
        # Without registration, the board's edges would be ten pixels off.
        for x, (distance, rgb) in ((columns.min() + 2, board), (columns.max() - 2, board), (columns.min() - 3, wall)):
            at = f"{x},{rows.min() + 3}"
            said = info("--frames", f"{index}:{index}", "--at", at)
            yield from compare(said, f"frame {index} at {at}: ", value=distance - COLOUR.z, rgb=rgb)


def main(cli, *mcaps):
    cases = list(write_bags())
    cases += [(path, range(WHOLE_BEFORE_CUT if path.stem.endswith("_cut") else FRAMES)) for path in map(Path, mcaps)]
    failed = False
    for path, frames in cases:
        try:
            found = list(faults(cli, path, frames))
        except RuntimeError as error:
            found = [str(error)]
        print(f"{path}: {'FAILED' if found else 'ok'}", *found, sep="\n    ")
        failed |= bool(found)
    return int(failed)


if __name__ == "__main__":
    sys.exit(main(*sys.argv[1:]) if sys.argv[1:] else __doc__)
