"""The graphic statistics of Folk and Ward (1957), in φ = −log2(D in mm)."""

import math
from bisect import bisect_right
from typing import NamedTuple

from core.base.numbers import tidy
from core.grading.curve import Curve

_SORTING = (
    (0.35, 0.5, 0.71, 1, 2, 4),
    (
        "very well",
        "well",
        "moderately well",
        "moderately",
        "poorly",
        "very poorly",
        "extremely poorly",
    ),
)
_SKEWNESS = (
    (-0.3, -0.1, 0.1, 0.3),
    ("very coarse skewed", "coarse skewed", "symmetrical", "fine skewed", "very fine skewed"),
)
_KURTOSIS = (
    (0.67, 0.9, 1.11, 1.5, 3),
    (
        "very platykurtic",
        "platykurtic",
        "mesokurtic",
        "leptokurtic",
        "very leptokurtic",
        "extremely leptokurtic",
    ),
)


class FolkWard(NamedTuple):
    mean_phi: float
    sorting_phi: float
    skewness: float
    kurtosis: float
    description: str


def percentiles_phi(curve: Curve) -> dict[int, float] | None:
    """φx, the size with x % coarser, always interpolated in φ. None unless all are on the curve."""
    in_phi = Curve(curve.points, "log")
    phi = {}
    for coarser in (95, 5, 16, 25, 50, 75, 84):
        if (size := in_phi.d(100 - coarser)) is None:
            return None
        phi[coarser] = -math.log2(size)
    return phi


def folk_ward(curve: Curve) -> FolkWard | None:
    phi = percentiles_phi(curve)
    if phi is None or phi[75] == phi[25]:
        return None
    inner, outer = phi[84] - phi[16], phi[95] - phi[5]
    sorting = inner / 4 + outer / 6.6
    skewness = (phi[16] + phi[84] - 2 * phi[50]) / (2 * inner) + (
        phi[5] + phi[95] - 2 * phi[50]
    ) / (2 * outer)
    kurtosis = outer / (2.44 * (phi[75] - phi[25]))
    scales = ((_SORTING, sorting), (_SKEWNESS, skewness), (_KURTOSIS, kurtosis))
    words = [terms[bisect_right(limits, tidy(value))] for (limits, terms), value in scales]
    mean = (phi[16] + phi[50] + phi[84]) / 3
    return FolkWard(mean, sorting, skewness, kurtosis, f"{words[0]} sorted, {words[1]}, {words[2]}")
