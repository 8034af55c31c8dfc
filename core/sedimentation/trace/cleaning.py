"""Telling settling from knocks, bubbles and steps, in a series of percentages against time."""

import math
from bisect import bisect_left
from collections.abc import Sequence
from itertools import pairwise
from statistics import median
from typing import NamedTuple

LEAST_JUMP_POINTS = 0.4
JUMP_SIGMAS = 8.0  # of one value; the difference of two passes it about once in 10⁸
NEIGHBOURS = 6  # on each side of a value, which give the trend there
WIDE_GAP = 0.15  # in ln t; across more than this, any fall may be settling
LONGEST_KNOCK = 60  # in values


class Step(NamedTuple):
    """A jump that never came back."""

    elapsed_min: float
    points: float


class Cleaned(NamedTuple):
    """Which values of a series can be trusted, and what was found among them."""

    kept: list[int]  # indices into the series
    steps: list[Step]
    noise: float  # one standard deviation, in points


def scatter(values: Sequence[float]) -> float:
    """From second differences, in which a smooth trend cancels. The largest tenth is left out."""
    triples = zip(values, values[1:], values[2:], strict=False)
    bends = sorted(abs(a - 2 * b + c) for a, b, c in triples)
    usual = bends[: max(1, 9 * len(bends) // 10)]
    return sum(usual) / len(usual) / (0.657 * math.sqrt(6))  # 0.657: that mean, for a unit normal


def clean(minutes: Sequence[float], percents: Sequence[float]) -> Cleaned:
    """A jump that comes back is left out, with all in between. One that does not is a step."""
    noise = scatter(percents)
    series = _Series(minutes, percents, least_jump=max(LEAST_JUMP_POINTS, JUMP_SIGMAS * noise))
    dropped: set[int] = set()
    steps = []
    judged_until = 0
    for i, jump in series.jumps.items():
        if i < judged_until:
            continue
        back = series.end_of_knock(i)
        if back is None:
            back = series.end_of_bubble(i)
        if back is not None:
            dropped.update(range(i + 1, back))
            judged_until = back
        elif i < 2 and jump > 0:  # still swirling from the shaking
            dropped.update(range(i + 1))
        elif len(percents) - i <= NEIGHBOURS:  # too recent to judge
            dropped.update(range(i + 1, len(percents)))
            break
        else:
            steps.append(Step(minutes[i + 1], jump))
    kept = [i for i in range(len(percents)) if i not in dropped]
    return Cleaned(kept, steps, noise)


class _Series:
    """Percentages against ln t, and the jumps in them that settling does not explain.

    Change i, and so jump i, lies between values i and i + 1.
    """

    def __init__(
        self, minutes: Sequence[float], percents: Sequence[float], least_jump: float
    ) -> None:
        self._ln_t = [math.log(time) for time in minutes]
        self._percents = percents
        self._changes = [after - before for before, after in pairwise(percents)]
        self._least_jump = least_jump
        self.jumps: dict[int, float] = {}  # in points
        for i, change in enumerate(self._changes):
            if abs(change) > least_jump and (jump := self._unexplained(i)):
                self.jumps[i] = jump

    def _span(self, i: int) -> float:
        return self._ln_t[i + 1] - self._ln_t[i]

    def _rate(self, i: int) -> float:
        """Points per unit of ln t around value i. Settling never makes it positive."""
        if self._span(i) >= 0.01:
            near = range(max(0, i - NEIGHBOURS), min(len(self._changes), i + NEIGHBOURS + 1))
            return min(0.0, median(self._changes[n] / self._span(n) for n in near))
        # Between values so close, noise swamps the trend, so it is taken from further back.
        earlier = bisect_left(self._ln_t, self._ln_t[i] - 0.1)
        if earlier == i:
            return 0.0
        change = self._percents[i] - self._percents[earlier]
        return min(0.0, change / (self._ln_t[i] - self._ln_t[earlier]))

    def _unexplained(self, i: int) -> float:
        """What settling leaves unexplained of change i, or 0."""
        change = self._changes[i]
        if self._span(i) >= WIDE_GAP:
            return max(change, 0.0)
        settled = self._rate(i) * self._span(i)
        if change > 0:
            return change - settled
        sides = [self._changes[n] for n in (i - 1, i + 1) if 0 <= n < len(self._changes)]
        if all(side < change / 3 for side in sides):  # the curve is steep on both sides too
            return 0.0
        if change < 3 * settled - self._least_jump:
            return change - settled
        return 0.0

    def end_of_knock(self, i: int) -> int | None:
        """The first value soon after jump i that is back on the old course, and stays there."""
        rate = self._rate(i)
        tolerance = min(self._least_jump, abs(self.jumps[i]) / 3)
        for n in range(i + 2, min(len(self._ln_t), i + LONGEST_KNOCK)):
            since = self._ln_t[n] - self._ln_t[i]
            if since > 3 * WIDE_GAP:
                break
            off_course = self._percents[n] - self._percents[i] - rate * since
            if abs(off_course) < tolerance and n not in self.jumps:
                return n
        return None

    def end_of_bubble(self, i: int) -> int | None:
        """The first value after later jumps have undone most of jump i, as when a bubble lets go."""
        total = 0.0
        for n, jump in self.jumps.items():
            if n < i:
                continue
            total += jump
            if abs(total) < abs(self.jumps[i]) / 2 and n + 1 not in self.jumps:
                return n + 1
        return None
