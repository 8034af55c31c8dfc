"""From thousands of noisy values to a few dozen that never rise with time."""

import math
from collections.abc import Sequence
from itertools import groupby
from statistics import fmean

from core.base.numbers import interpolate

BIN_LN_T = 0.1  # 5 % in size


def bins(minutes: Sequence[float], kept: Sequence[int]) -> list[list[int]]:
    """Counted back from the newest value, so that the newest bin is a full one."""
    last = minutes[kept[-1]]
    return [
        list(run) for _, run in groupby(kept, lambda i: int(math.log(last / minutes[i]) / BIN_LN_T))
    ]


def middle_mean(values: Sequence[float]) -> float:
    """Of the middle half: as deaf to outliers as a median, but not bound to the instrument's steps."""
    quarter = (len(values) + 1) // 4
    return fmean(sorted(values)[quarter : len(values) - quarter])


def relaxed(xs: Sequence[float], ys: Sequence[float], errors: Sequence[float]) -> list[float]:
    """Each value moves halfway to the line through its neighbours, but no further than its error."""
    result = list(ys)
    for i in range(1, len(ys) - 1):
        line = interpolate(xs[i], (xs[i - 1], xs[i + 1]), (ys[i - 1], ys[i + 1]))
        result[i] += min(max((line - ys[i]) / 2, -errors[i]), errors[i])
    return result


def never_rising(values: Sequence[float], weights: Sequence[float]) -> list[float]:
    """The nearest such series by weighted least squares: neighbours that rise are pooled."""
    pools: list[tuple[float, float, int]] = []
    for value, weight in zip(values, weights, strict=True):
        mean, total, count = value, weight, 1
        while pools and pools[-1][0] < mean:
            before, its_weight, its_count = pools.pop()
            mean = (before * its_weight + mean * total) / (its_weight + total)
            total, count = total + its_weight, count + its_count
        pools.append((mean, total, count))
    return [mean for mean, _, count in pools for _ in range(count)]
