"""First-order propagation: each percentage carries its error from every source, by name."""

import math
from bisect import bisect_left
from collections.abc import Hashable, Sequence
from itertools import pairwise

from core.base.numbers import tidy
from core.grading.curve import Curve, Point
from core.result.uncertainty.inputs import Inputs, effects
from core.sedimentation.readings import Row
from core.sheet import Sheet

COVERAGE_PERCENT, COVERAGE_FACTOR = 95, 1.96
SLOPE_SPAN = 1.25  # a slope is taken over this factor of size to each side

Errors = dict[Hashable, float]  # one standard deviation, signed; sources are independent
Span = tuple[float, float]


def combined(*terms: tuple[float, Errors]) -> Errors:
    """The errors of a weighted sum. A source that two terms share may cancel."""
    total: Errors = {}
    for weight, errors in terms:
        for source, error in errors.items():
            total[source] = total.get(source, 0.0) + weight * error
    return total


def span_of(percent: float, errors: Errors) -> Span:
    """Cut off at 0 and 100, unless the value itself lies beyond."""
    half = COVERAGE_FACTOR * math.hypot(*errors.values())
    low, high = percent - half, percent + half
    return (
        (tidy(max(low, 0.0)), tidy(min(high, 100.0)))
        if 0 <= percent <= 100
        else (tidy(low), tidy(high))
    )


def sieve_error(percent: float, inputs: Inputs) -> float:
    """Greatest at 50 % passing, and none at 0 or 100."""
    return inputs.sieve_points * math.sqrt(max(0, percent * (100 - percent))) / 50


def _slope(curve: Curve, size: float) -> float:
    """Points per unit of ln D."""
    coarse = min(size * SLOPE_SPAN, curve.points[0].diameter_mm)
    fine = max(size / SLOPE_SPAN, curve.points[-1].diameter_mm)
    if coarse <= fine:
        return 0.0
    return ((curve.percent_finer(coarse) or 0) - (curve.percent_finer(fine) or 0)) / math.log(
        coarse / fine
    )


def settled_errors(
    sheet: Sheet,
    rows: Sequence[Row],
    counts: Sequence[int],
    share: float,
    inputs: Inputs,
    companion: bool,
) -> dict[float, Errors]:
    """By size. `counts` holds the number of readings that each row is the mean of."""
    own = Curve(
        Point(row.diameter_mm or 0, row.percent_of_specimen or 0, "hydrometer") for row in rows
    )
    specimen = sheet.hydrometer or sheet.pipette
    assert specimen
    found = {}
    for row, count in zip(rows, counts, strict=True):
        size = row.diameter_mm or 0
        per_unit, shared = effects(sheet, row, inputs, companion)
        slope = _slope(own, size)
        errors: Errors = {
            n: effect.percent - slope * effect.ln_size for n, effect in enumerate(shared)
        }
        noise = math.hypot(inputs.reading / math.sqrt(count), inputs.resolution / math.sqrt(12))
        errors["reading", size] = per_unit * noise
        found[size] = combined((share / 100, errors))
        found[size]["sieve", specimen.passing_mm] = (
            (row.percent_of_specimen or 0) / 100 * sieve_error(share, inputs)
        )
    return found


class Band:
    """The errors of a curve, at its points and between them."""

    def __init__(self, curve: Curve, settled: dict[float, Errors], inputs: Inputs) -> None:
        self.curve = curve
        self._points = curve.points[::-1]
        self._logs = [math.log(point.diameter_mm) for point in self._points]
        self._errors: list[Errors] = [
            settled[size]
            if source != "sieve" and size in settled
            else {("sieve", size): sieve_error(percent, inputs)}
            for size, percent, source in self._points
        ]

    def _bend(self, i: int) -> float:
        """The second derivative at a point, by its two neighbours."""
        (a, b, c), (p, q, r) = (
            self._logs[i - 1 : i + 2],
            (point[1] for point in self._points[i - 1 : i + 2]),
        )
        return 2 * ((r - q) / (c - b) - (q - p) / (b - a)) / (c - a) if a < b < c else 0.0

    def errors_at(self, size: float) -> Errors:
        if not 0 < size < math.inf:
            return {}
        logs, x = self._logs, math.log(size)
        i = bisect_left(logs, x)
        if i < len(logs) and logs[i] == x:
            return self._errors[i]
        if not 0 < i < len(logs):
            return {}
        along = (x - logs[i - 1]) / (logs[i] - logs[i - 1])
        errors = combined((1 - along, self._errors[i - 1]), (along, self._errors[i]))
        # The true curve bends between the points, about as much as it does around them.
        bend = max((abs(self._bend(n)) for n in (i - 1, i) if 0 < n < len(logs) - 1), default=0.0)
        errors["chord", i] = bend * (x - logs[i - 1]) * (logs[i] - x) / 2 / math.sqrt(3)
        return errors

    def at(self, size: float) -> Span | None:
        percent = self.curve.percent_finer(size)
        return None if percent is None else span_of(percent, self.errors_at(size))

    def edges(self) -> tuple[Curve, Curve]:
        """The lowest and the highest curve, with a point added between each two."""
        sizes = [point.diameter_mm for point in self._points]
        sizes += [math.sqrt(a * b) for a, b in pairwise(sizes)]
        spans = {size: span for size in sizes if (span := self.at(size))}
        low, high = (
            Curve(
                (Point(size, span[side], "curve") for size, span in spans.items()),
                self.curve.interpolation,
            )
            for side in (0, 1)
        )
        return low, high
