"""Clay before it is measured: the curve's last slope, carried on and flattening as it has been.

The constants were chosen on one half of the soils of `benchmarks/soils.py`.
"""

import math
from typing import NamedTuple

from core.grading.curve import Curve
from core.grading.fractions import CLAY_MM

COARSEST_MM = 0.0075  # a curve that ends above this says too little
NEAR, FAR = 0.2, 0.3  # in ln D: the spans of the last slope, and of the one before it
Z_90 = 1.645


class Forecast(NamedTuple):
    """What the test will measure, in percent of the sample, with a 90 % interval."""

    percent: float
    low: float
    high: float
    due_min: float  # after time zero
    due_at: str | None = None  # for a test that is still settling


def project(curve: Curve, noise: float) -> tuple[float, float] | None:
    """The percent finer than 0.002 mm, and its interval's half-width. `noise` is one point's."""
    points = curve.points
    if len(points) < 3 or points[-1].diameter_mm > COARSEST_MM:
        return None
    if points[-1].diameter_mm <= CLAY_MM:  # a trace gets there ahead of the next reading
        measured = curve.percent_finer(CLAY_MM)
        return None if measured is None else (measured, Z_90 * noise + 0.1)
    size, last, _ = points[-1]
    near = max(NEAR, math.log(points[-2].diameter_mm / size))
    far = max(FAR, math.log(points[-3].diameter_mm / size) - near)
    middle, first = (
        curve.percent_finer(size * math.exp(x) * (1 - 1e-9)) for x in (near, near + far)
    )
    if middle is None or first is None or middle < last - 3 * noise * math.sqrt(2) - 0.1:
        return None
    slope, before = max(0.0, middle - last) / near, max(0.0, first - middle) / far
    # The slope's relative change for each unit of ln D. Curves seldom steepen down here.
    seen = math.log((slope + 0.3) / (before + 0.3)) / ((near + far) / 2)
    bend = 0.7 * min(max(seen, -0.8), 0.0) - 0.1
    gap = math.log(size / CLAY_MM)
    drop = slope * math.exp(bend * near / 2) * math.expm1(bend * gap) / bend
    shape = 1.9 * gap**1.3 + 0.19 * slope * gap * math.sqrt(gap) * math.sqrt(near / NEAR)
    return last - drop, math.hypot(shape, Z_90 * noise * math.hypot(1 + gap / near, gap / near))
