"""Telling settling from knocks, bubbles and steps, in a series of percentages against time."""

import math
from bisect import bisect_left
from collections.abc import Sequence
from itertools import pairwise
from statistics import median
from typing import NamedTuple

LEAST_JUMP_POINTS = 0.4
JUMP_SIGMAS = 8.0  # of one value; the difference of two passes it about once in 10⁸
NEIGHBOURS = 6
WIDE_GAP = 0.15  # in ln t; across more than this, any fall may be settling


class Cleaned(NamedTuple):
    kept: list[int]
    steps: list[tuple[float, float]]  # (minutes, points) of each jump that never came back
    noise: float  # one standard deviation, in points


def scatter(values: Sequence[float]) -> float:
    """From second differences, in which a smooth trend cancels. The largest tenth is left out."""
    bends = sorted(
        abs(a - 2 * b + c) for a, b, c in zip(values, values[1:], values[2:], strict=False)
    )
    usual = bends[: max(1, 9 * len(bends) // 10)]
    return sum(usual) / len(usual) / (0.657 * math.sqrt(6))  # 0.657: that mean, for a unit normal


def clean(minutes: Sequence[float], percents: Sequence[float]) -> Cleaned:
    """A jump that comes back is left out, with all in between. One that does not is a step."""
    noise = scatter(percents)
    least = max(LEAST_JUMP_POINTS, JUMP_SIGMAS * noise)
    logs = [math.log(time) for time in minutes]
    jumps = {
        i: jump
        for i, (a, b) in enumerate(pairwise(percents))
        if abs(b - a) > least and (jump := _jump(logs, percents, i, least))
    }
    dropped: set[int] = set()
    steps, done = [], -1
    for i, jump in jumps.items():
        if i < done:
            continue
        back = _return(logs, percents, i, jumps, least)
        if back is not None:
            dropped.update(range(i + 1, back))
            done = back
        elif i < 2 and jump > 0:  # still swirling from the shaking
            dropped.update(range(i + 1))
        elif len(percents) - i <= NEIGHBOURS:  # too recent to judge
            dropped.update(range(i + 1, len(percents)))
            break
        else:
            steps.append((minutes[i + 1], jump))
    return Cleaned([i for i in range(len(percents)) if i not in dropped], steps, noise)


def _rate(logs: Sequence[float], percents: Sequence[float], i: int) -> float:
    """Points per unit of ln t around value i. Settling never makes it positive."""
    near = range(max(0, i - NEIGHBOURS), min(len(logs) - 1, i + NEIGHBOURS + 1))
    if logs[i + 1] - logs[i] < 0.01:  # between values so close, noise swamps the trend
        before = bisect_left(logs, logs[i] - 0.1)
        return (
            min(0.0, (percents[i] - percents[before]) / (logs[i] - logs[before]))
            if before < i
            else 0.0
        )
    return min(0.0, median((percents[n + 1] - percents[n]) / (logs[n + 1] - logs[n]) for n in near))


def _jump(logs: Sequence[float], percents: Sequence[float], i: int, least: float) -> float:
    """What settling leaves unexplained between values i and i + 1, or 0."""
    change, span = percents[i + 1] - percents[i], logs[i + 1] - logs[i]
    settled = _rate(logs, percents, i) * span if span < WIDE_GAP else 0.0
    if change > 0:
        return change - settled
    sides = [percents[n + 1] - percents[n] for n in (i - 1, i + 1) if 0 <= n < len(logs) - 1]
    steep = all(change <= side < change / 3 or side < change for side in sides)  # as its neighbours
    return (
        change - settled if span < WIDE_GAP and not steep and change < 3 * settled - least else 0.0
    )


def _return(
    logs: Sequence[float], percents: Sequence[float], i: int, jumps: dict[int, float], least: float
) -> int | None:
    """The first value after jump i that is back on the old course, and stays there."""
    rate, near = _rate(logs, percents, i), min(least, abs(jumps[i]) / 3)

    def off(n: int) -> float:
        return percents[n] - percents[i] - rate * (logs[n] - logs[i])

    for n in range(i + 2, min(len(logs), i + 60)):  # a knock dies away
        if logs[n] - logs[i] > 3 * WIDE_GAP:
            break
        if abs(off(n)) < near and n not in jumps:
            return n
    total = 0.0
    for n in (n for n in jumps if n >= i):  # a bubble lets go
        total += jumps[n]
        if abs(total) < abs(jumps[i]) / 2 and n + 1 not in jumps:
            return n + 1
    return None
