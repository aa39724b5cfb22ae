"""The chart of the verdict's estimated share against the true one."""
import math
from collections.abc import Mapping, Sequence
from pathlib import Path

import cv2
import numpy as np

# Okabe and Ito's colours, as BGR.
COLOURS = ((0, 0, 0), (178, 114, 0), (0, 94, 213), (115, 158, 0), (167, 121, 204))
WIDTH, HEIGHT, LEFT, TOP, SIDE = 800, 500, 70, 20, 420
# Drawn larger and then reduced, as OpenCV's lettering is coarse.
FINE = 3


def draw_calibration(path: Path, series: Mapping[str, Sequence[tuple[float, float]]]) -> None:
    """Each point is a true and an estimated share, in per cent."""
    limit = 10 * math.ceil(max(max(point) for points in series.values() for point in points) / 10)
    canvas = np.full((HEIGHT * FINE, WIDTH * FINE, 3), 255, np.uint8)

    def fine(x: float, y: float) -> tuple[int, int]:
        return round(FINE * x), round(FINE * y)

    def place(true: float, estimated: float) -> tuple[int, int]:
        return fine(LEFT + SIDE * true / limit, TOP + SIDE * (1 - estimated / limit))

    def write(text: str, x: float, y: float, anchor: float = 0.5) -> None:
        font = cv2.FONT_HERSHEY_SIMPLEX, 0.5 * FINE
        (width, height), _ = cv2.getTextSize(text, *font, FINE)
        cv2.putText(canvas, text, fine(x - anchor * width / FINE, y + height / FINE / 2), *font, (0, 0, 0), FINE,
                    cv2.LINE_AA)

    def dot(centre: tuple[int, int], colour: tuple[int, int, int]) -> None:
        cv2.circle(canvas, centre, 6 * FINE, (255, 255, 255), cv2.FILLED)
        cv2.circle(canvas, centre, 5 * FINE, colour, cv2.FILLED)

    for tick in range(0, limit + 1, 10):
        cv2.line(canvas, place(tick, 0), place(tick, limit), (220, 220, 220), FINE)
        cv2.line(canvas, place(0, tick), place(limit, tick), (220, 220, 220), FINE)
        write(str(tick), LEFT + SIDE * tick / limit, TOP + SIDE + 18)
        write(str(tick), LEFT - 12, TOP + SIDE * (1 - tick / limit), anchor=1)
    cv2.line(canvas, place(0, 0), place(limit, limit), (110, 110, 110), FINE)
    for index, ((name, points), colour) in enumerate(zip(series.items(), COLOURS, strict=True)):
        for point in points:
            dot(place(*point), colour)
        dot(fine(LEFT + SIDE + 30, TOP + 20 + 26 * index), colour)
        write(name, LEFT + SIDE + 44, TOP + 20 + 26 * index, anchor=0)
    write("Truly wrong in %", LEFT + SIDE / 2, HEIGHT - 18)
    canvas = cv2.rotate(canvas, cv2.ROTATE_90_CLOCKWISE)
    write("Estimated wrong in %", HEIGHT - TOP - SIDE / 2, 20)
    canvas = cv2.rotate(canvas, cv2.ROTATE_90_COUNTERCLOCKWISE)
    cv2.imwrite(str(path), cv2.resize(canvas, (WIDTH, HEIGHT), interpolation=cv2.INTER_AREA),
                [cv2.IMWRITE_PNG_COMPRESSION, 9])
