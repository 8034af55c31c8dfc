"""Well graded, poorly graded, uniform or gap graded."""

import math
from itertools import groupby, pairwise
from typing import Literal, NamedTuple

from core.grading.curve import Curve, Point

UNIFORM_CU = 3.0
# No standard puts numbers on a gap; these are ours.
GAP_SLOPE = 10.0  # points per tenfold in size, at most
GAP_RATIO = 2.0  # of its coarse end to its fine end, at least
GAP_SIDE_PERCENT = 15.0  # of the soil on each side, at least
GAP_CONTRAST = 3.0  # the curve is at least this many times steeper somewhere on each side

Kind = Literal["well graded", "poorly graded", "uniform", "gap graded"]


class Gap(NamedTuple):
    from_mm: float
    to_mm: float


class Grading(NamedTuple):
    kind: Kind | None
    gaps: list[Gap]


def is_well_graded(cu: float, cc: float, gravel: bool, strictly: bool = False) -> bool:
    """1 ≤ Cc ≤ 3, and Cu ≥ 4 for a gravel or 6 for a sand. IS 1498 wants Cu strictly above."""
    least = 4 if gravel else 6
    return 1 <= cc <= 3 and (cu > least if strictly else cu >= least)


def _slope(coarse: Point, fine: Point) -> float:
    decades = math.log10(coarse.diameter_mm / fine.diameter_mm)
    return (coarse.percent_finer - fine.percent_finer) / decades if decades else 0.0


def _steepest(curve: Curve, largest_mm: float, smallest_mm: float) -> float:
    """Over a halving of size, so that two close points with a little noise do not count."""
    falls = [
        point.percent_finer - below
        for point in curve.points
        if 2 * smallest_mm <= point.diameter_mm <= largest_mm
        and (below := curve.percent_finer(point.diameter_mm / 2)) is not None
    ]
    return max(falls, default=0.0) / math.log10(2)


def find_gaps(curve: Curve) -> list[Gap]:
    """Flat stretches with plenty of soil, and a steep part, on both sides."""
    gaps = []
    for flat, run in groupby(pairwise(curve.points), lambda pair: _slope(*pair) <= GAP_SLOPE):
        segments = list(run)
        coarse, fine = segments[0][0], segments[-1][1]
        if (
            flat
            and coarse.diameter_mm >= GAP_RATIO * fine.diameter_mm
            and min(100 - coarse.percent_finer, fine.percent_finer) >= GAP_SIDE_PERCENT
        ):
            sides = (
                _steepest(curve, math.inf, coarse.diameter_mm),
                _steepest(curve, fine.diameter_mm, 0),
            )
            if min(sides) >= max(GAP_CONTRAST * _slope(coarse, fine), 2 * GAP_SLOPE):
                gaps.append(Gap(fine.diameter_mm, coarse.diameter_mm))
    return gaps


def describe_grading(curve: Curve, cu: float | None, cc: float | None) -> Grading:
    if gaps := find_gaps(curve):
        return Grading("gap graded", gaps)
    if cu is None or cc is None:
        return Grading(None, [])
    if cu < UNIFORM_CU:
        return Grading("uniform", [])
    not_gravel, fines = curve.bounds(4.75)[0], curve.bounds(0.075)[0]
    gravel = 100 - not_gravel > not_gravel - fines
    return Grading("well graded" if is_well_graded(cu, cc, gravel) else "poorly graded", [])
