"""What the classifiers are told about a soil, and what they answer."""

import math
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from typing import NamedTuple

from core.base.numbers import tidy
from core.classify.plasticity import POSSIBLE, Plasticity, is_organic
from core.grading.curve import Curve, curvature, uniformity
from core.grading.gradation import is_well_graded
from core.sheet import Sheet

Span = tuple[float, float]  # the least and the most that a percentage can be
LIMITS = "the Atterberg limits"


class Classification(NamedTuple):
    symbol: str | None = None
    name: str | None = None
    group_index: int | None = None
    candidates: tuple[str, ...] = ()  # when the symbol is None
    missing: tuple[str, ...] = ()
    steps: tuple[str, ...] = ()


def within(span: Span, step: float = 5.0) -> list[float]:
    low, high = span
    if low == high:
        return [low]
    count = math.ceil((high - low) / step)
    return [tidy(low + (high - low) * n / count) for n in range(count + 1)]


def spoken(span: Span) -> str:
    return f"{span[0]:.1f} %" if span[0] == span[1] else f"{span[0]:.1f} to {span[1]:.1f} %"


def only(values: Iterable[str]) -> tuple[str | None, tuple[str, ...]]:
    """The one value, or None and the candidates."""
    distinct = tuple(dict.fromkeys(values))
    return (distinct[0], ()) if len(distinct) == 1 else (None, distinct)


@dataclass(frozen=True)
class Soil:
    """Percentages are of the part that is classified, which leaves out cobbles."""

    passing_4750um: Span
    passing_2mm: Span
    passing_425um: Span
    fines: Span
    plasticity: Plasticity | None = None
    cu: float | None = None
    cc: float | None = None
    least_cc: float = 0.0  # what Cc must exceed, when D10 lies below the curve
    extrapolated_d10_mm: float | None = None
    organic: bool = False
    peat: bool = False
    cobbles: bool = False
    boulders: bool = False

    @classmethod
    def of(cls, whole: Curve, sheet: Sheet, cobble_mm: float = 75.0) -> "Soil":
        curve, sample = whole.passing(cobble_mm), sheet.sample
        d10, d30, d60 = curve.d(10), curve.d(30), curve.d(60)
        fines, extrapolated, least_cc = curve.bounds(0.075), None, 0.0
        if d10 is None and d30 and d60:
            least_cc = curvature(curve.points[-1].diameter_mm, d30, d60) or 0.0
            coarse, fine = curve.points[-2:]
            if (
                sheet.options.extrapolate_d10
                and fines[1] <= 12
                and coarse.percent_finer > fine.percent_finer
            ):
                size = Curve([]).size_between(coarse, fine, 10)
                d10 = extrapolated = size if size > 1e-6 else None
        not_cobbles, not_boulders = whole.bounds(cobble_mm)[1], whole.bounds(300)[1]
        return cls(
            curve.bounds(4.75),
            curve.bounds(2.0),
            curve.bounds(0.425),
            fines,
            Plasticity.of(sample),
            uniformity(d10, d60),
            curvature(d10, d30, d60),
            least_cc,
            extrapolated,
            is_organic(sample),
            sample.peat,
            sample.cobbles or not_cobbles < not_boulders,
            sample.boulders or not_boulders < 100,
        )

    @property
    def is_possible(self) -> bool:
        spans = (self.passing_4750um, self.fines)
        return (
            all(0 <= low <= high <= 100 for low, high in spans)
            and self.fines[0] <= self.passing_4750um[1]
        )

    @property
    def plasticities(self) -> tuple[Plasticity, ...]:
        return (self.plasticity,) if self.plasticity else POSSIBLE

    def mixes(self) -> Iterator[tuple[float, float, float]]:
        """Every (gravel, sand, fines) that the curve allows."""
        for passing in within(self.passing_4750um):
            for fines in within(self.fines):
                if fines <= passing:
                    yield tidy(100 - passing), tidy(passing - fines), fines

    def gradings(self, gravel: bool, strictly: bool = False) -> str:
        """W, P, or both when Cu and Cc are not known."""
        if self.cu is None or self.cc is None:
            return "P" if self.least_cc > 3 else "WP"
        return "W" if is_well_graded(self.cu, self.cc, gravel, strictly) else "P"

    def unknowns(self) -> tuple[str, ...]:
        """What, if it were measured, could narrow a USCS or IS class."""
        wanted = {
            LIMITS: self.plasticity is None and self.fines[1] >= 5,
            "a 4.75 mm sieve": self.passing_4750um[0] != self.passing_4750um[1],
            "a 0.075 mm sieve": self.fines[0] != self.fines[1],
            "D10 and D60": self.cu is None and self.least_cc <= 3 and self.fines[0] <= 12,
        }
        return tuple(name for name, needed in wanted.items() if needed)
