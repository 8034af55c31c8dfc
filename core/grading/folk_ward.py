"""The graphic statistics of Folk and Ward (1957), in φ = −log2(D in mm)."""

import math
from typing import NamedTuple

from core.base.numbers import tidy
from core.grading.curve import Curve

# Each word holds below its limit, from the limit before it.
_SORTING = {
    "very well sorted": 0.35,
    "well sorted": 0.5,
    "moderately well sorted": 0.71,
    "moderately sorted": 1,
    "poorly sorted": 2,
    "very poorly sorted": 4,
    "extremely poorly sorted": math.inf,
}
_SKEWNESS = {
    "very coarse skewed": -0.3,
    "coarse skewed": -0.1,
    "symmetrical": 0.1,
    "fine skewed": 0.3,
    "very fine skewed": math.inf,
}
_KURTOSIS = {
    "very platykurtic": 0.67,
    "platykurtic": 0.9,
    "mesokurtic": 1.11,
    "leptokurtic": 1.5,
    "very leptokurtic": 3,
    "extremely leptokurtic": math.inf,
}


class FolkWard(NamedTuple):
    """The four graphic statistics, and the last three of them in Folk and Ward's words."""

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
        size = in_phi.d(100 - coarser)
        if size is None:
            return None
        phi[coarser] = -math.log2(size)
    return phi


def folk_ward(curve: Curve) -> FolkWard | None:
    """None unless the curve runs from 5 to 95 %.

    mean = (φ16 + φ50 + φ84) / 3
    sorting = (φ84 − φ16) / 4 + (φ95 − φ5) / 6.6
    skewness = (φ16 + φ84 − 2 φ50) / 2 (φ84 − φ16) + (φ5 + φ95 − 2 φ50) / 2 (φ95 − φ5)
    kurtosis = (φ95 − φ5) / 2.44 (φ75 − φ25)
    """
    phi = percentiles_phi(curve)
    if phi is None or phi[75] == phi[25]:
        return None
    inner = phi[84] - phi[16]
    outer = phi[95] - phi[5]
    mean = (phi[16] + phi[50] + phi[84]) / 3
    sorting = inner / 4 + outer / 6.6
    inner_skewness = (phi[16] + phi[84] - 2 * phi[50]) / (2 * inner)
    outer_skewness = (phi[5] + phi[95] - 2 * phi[50]) / (2 * outer)
    skewness = inner_skewness + outer_skewness
    kurtosis = outer / (2.44 * (phi[75] - phi[25]))
    words = (_word(sorting, _SORTING), _word(skewness, _SKEWNESS), _word(kurtosis, _KURTOSIS))
    return FolkWard(mean, sorting, skewness, kurtosis, ", ".join(words))


def _word(value: float, limits: dict[str, float]) -> str:
    value = tidy(value)
    return next(word for word, limit in limits.items() if value < limit)
