"""From thousands of noisy values to a few dozen that never rise with time."""

import math
from collections.abc import Sequence
from itertools import groupby
from statistics import fmean
from typing import NamedTuple

from core.base.numbers import interpolate

BIN_LN_T = 0.1  # 5 % in size


def bins(minutes: Sequence[float], kept: Sequence[int]) -> list[list[int]]:
    """The kept indices in groups of equal ln t, counted back so that the newest group is full."""
    newest_min = minutes[kept[-1]]

    def bin_number(index: int) -> int:
        return int(math.log(newest_min / minutes[index]) / BIN_LN_T)

    return [list(members) for _, members in groupby(kept, bin_number)]


def middle_mean(values: Sequence[float]) -> float:
    """The mean of the middle half. It ignores outliers, and can fall between an instrument's steps."""
    quarter = (len(values) + 1) // 4
    return fmean(sorted(values)[quarter : len(values) - quarter])


def toward_neighbours(
    xs: Sequence[float], ys: Sequence[float], errors: Sequence[float]
) -> list[float]:
    """Each value moves halfway to the line through its neighbours, but no further than its error."""
    result = list(ys)
    for i in range(1, len(ys) - 1):
        line = interpolate(xs[i], (xs[i - 1], xs[i + 1]), (ys[i - 1], ys[i + 1]))
        result[i] += min(max((line - ys[i]) / 2, -errors[i]), errors[i])
    return result


class _Pool(NamedTuple):
    """Neighbouring values that are replaced by their weighted mean."""

    mean: float
    weight: float
    size: int


def never_rising(values: Sequence[float], weights: Sequence[float]) -> list[float]:
    """The nearest such series by weighted least squares: neighbours that rise are pooled."""
    pools: list[_Pool] = []
    for value, weight in zip(values, weights, strict=True):
        pool = _Pool(value, weight, 1)
        while pools and pools[-1].mean < pool.mean:
            before = pools.pop()
            total = before.weight + pool.weight
            mean = (before.mean * before.weight + pool.mean * pool.weight) / total
            pool = _Pool(mean, total, before.size + pool.size)
        pools.append(pool)
    return [pool.mean for pool in pools for _ in range(pool.size)]
