"""The 95 % band around a curve, at its points and between them."""

import math
from bisect import bisect_left
from itertools import pairwise

from core.base.numbers import tidy
from core.grading.curve import Curve, Point
from core.result.uncertainty.inputs import Inputs
from core.result.uncertainty.point_errors import Errors, combined, sieve_error

COVERAGE_PERCENT = 95
COVERAGE_FACTOR = 1.96

Span = tuple[float, float]  # the low and the high end of a band


def span_of(percent: float, errors: Errors) -> Span:
    """P ± 1.96 √Σσ², cut off at 0 and 100 unless the value itself lies beyond."""
    half_width = COVERAGE_FACTOR * math.hypot(*errors.values())
    low = percent - half_width
    high = percent + half_width
    if 0 <= percent <= 100:
        low = max(low, 0.0)
        high = min(high, 100.0)
    return tidy(low), tidy(high)


class Band:
    """The errors of a curve at any size, and from them the lowest and highest that it could be.

    Sedimentation points bring their own errors. Every other point has that of a sieve.
    """

    def __init__(self, curve: Curve, settled: dict[float, Errors], inputs: Inputs) -> None:
        """`settled` holds the errors of the sedimentation points, by size."""
        self.curve = curve
        self._points = sorted(curve.points)  # finest first
        self._ln_sizes = [math.log(point.diameter_mm) for point in self._points]
        self._errors: list[Errors] = []
        for size, percent, source in self._points:
            if source != "sieve" and size in settled:
                self._errors.append(settled[size])
            else:
                self._errors.append({("sieve", size): sieve_error(percent, inputs)})

    def _bend(self, i: int) -> float:
        """The size of the second derivative at point i, by its two neighbours. An end has none."""
        if not 0 < i < len(self._points) - 1:
            return 0.0
        x0, x1, x2 = self._ln_sizes[i - 1 : i + 2]
        if not x0 < x1 < x2:
            return 0.0
        p0, p1, p2 = (point.percent_finer for point in self._points[i - 1 : i + 2])
        return abs(2 * ((p2 - p1) / (x2 - x1) - (p1 - p0) / (x1 - x0)) / (x2 - x0))

    def errors_at(self, size_mm: float) -> Errors:
        """There are none beyond the curve's ends, where only 0 and 100 % can be known."""
        if not 0 < size_mm < math.inf:
            return {}
        ln_sizes = self._ln_sizes
        x = math.log(size_mm)
        above = bisect_left(ln_sizes, x)
        if above < len(ln_sizes) and ln_sizes[above] == x:
            return self._errors[above]
        if not 0 < above < len(ln_sizes):
            return {}
        below = above - 1
        along = (x - ln_sizes[below]) / (ln_sizes[above] - ln_sizes[below])
        errors = combined((1 - along, self._errors[below]), (along, self._errors[above]))
        # The true curve bends between the points, about as much as it does around them.
        bend = max(self._bend(below), self._bend(above))
        sag = bend * (x - ln_sizes[below]) * (ln_sizes[above] - x) / 2
        errors["chord", above] = sag / math.sqrt(3)
        return errors

    def at(self, size_mm: float) -> Span | None:
        percent = self.curve.percent_finer(size_mm)
        if percent is None:
            return None
        return span_of(percent, self.errors_at(size_mm))

    def edges(self) -> tuple[Curve, Curve]:
        """The lowest and the highest curve, with a point added between each two."""
        measured_mm = [point.diameter_mm for point in self._points]
        between_mm = [math.sqrt(fine * coarse) for fine, coarse in pairwise(measured_mm)]
        lowest = []
        highest = []
        for size in {*measured_mm, *between_mm}:
            if span := self.at(size):
                low, high = span
                lowest.append(Point(size, low, "curve"))
                highest.append(Point(size, high, "curve"))
        interpolation = self.curve.interpolation
        return Curve(lowest, interpolation), Curve(highest, interpolation)
