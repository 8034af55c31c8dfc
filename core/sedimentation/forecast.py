"""Clay before it is measured: the curve's last slope, carried on and flattening as it has been.

The constants were chosen on one half of the soils of `benchmarks/soils.py`.
"""

import math
from typing import NamedTuple

from core.grading.curve import Curve
from core.grading.fractions import CLAY_MM

COARSEST_MM = 0.0075  # a curve that ends above this says too little
LAST_SPAN = 0.2  # in ln D: the last slope is taken over at least so much
EARLIER_SPAN = 0.3  # and the slope before it over at least so much
Z_90 = 1.645


class Forecast(NamedTuple):
    """The clay that the test will measure, in percent of the sample, with a 90 % interval."""

    percent: float
    low: float
    high: float
    due_min: float  # after time zero
    due_at: str | None = None  # for a test that is still settling


class Projection(NamedTuple):
    """A percent finer than 0.002 mm and half of its 90 % interval, neither yet kept within bounds."""

    percent: float
    half_width: float


def project_to_clay(curve: Curve, noise: float) -> Projection | None:
    """None if the curve is too short or rises at its end. `noise` is one point's standard deviation."""
    points = curve.points
    if len(points) < 3 or points[-1].diameter_mm > COARSEST_MM:
        return None
    last_mm, last_percent, _ = points[-1]
    if last_mm <= CLAY_MM:  # a trace gets there ahead of the next reading
        measured = curve.percent_finer(CLAY_MM)
        return None if measured is None else Projection(measured, Z_90 * noise + 0.1)

    span = max(LAST_SPAN, math.log(points[-2].diameter_mm / last_mm))
    earlier_span = max(EARLIER_SPAN, math.log(points[-3].diameter_mm / last_mm) - span)
    middle = _percent_above(curve, last_mm, span)
    first = _percent_above(curve, last_mm, span + earlier_span)
    if middle is None or first is None:
        return None
    if middle < last_percent - 3 * noise * math.sqrt(2) - 0.1:  # a rise that noise cannot explain
        return None
    slope = max(0.0, middle - last_percent) / span
    earlier_slope = max(0.0, first - middle) / earlier_span

    # The slope's relative change for each unit of ln D. Curves seldom steepen down here.
    seen_bend = math.log((slope + 0.3) / (earlier_slope + 0.3)) / ((span + earlier_span) / 2)
    bend = 0.7 * min(max(seen_bend, -0.8), 0.0) - 0.1
    gap = math.log(last_mm / CLAY_MM)
    slope_at_end = slope * math.exp(bend * span / 2)
    drop = slope_at_end * math.expm1(bend * gap) / bend

    from_shape = 1.9 * gap**1.3 + 0.19 * slope * gap * math.sqrt(gap) * math.sqrt(span / LAST_SPAN)
    from_noise = Z_90 * noise * math.hypot(1 + gap / span, gap / span)
    return Projection(last_percent - drop, math.hypot(from_shape, from_noise))


def _percent_above(curve: Curve, size_mm: float, ln_ratio: float) -> float | None:
    """Percent finer at size × e^ratio, less a hair so that rounding cannot leave the curve."""
    return curve.percent_finer(size_mm * math.exp(ln_ratio) * (1 - 1e-9))
