"""Atterberg limits and the plasticity chart. "Not tested" is None, never non-plastic."""

from functools import lru_cache
from typing import NamedTuple

from core.base.notices import Notice
from core.base.numbers import tidy
from core.sheet.sample import Sample

ORGANIC_RATIO = 0.75


@lru_cache(maxsize=256)  # untested limits ask for the same few again and again
def a_line(liquid_limit: float) -> float:
    return tidy(0.73 * (liquid_limit - 20))


def u_line(liquid_limit: float) -> float:
    return tidy(0.9 * (liquid_limit - 8))


class Plasticity(NamedTuple):
    liquid_limit: float | None  # a non-plastic soil may have none
    pi: float  # the plasticity index; 0 when non-plastic

    @classmethod
    def of(cls, sample: Sample) -> "Plasticity | None":
        if sample.non_plastic:
            return cls(sample.liquid_limit, 0.0)
        if sample.liquid_limit is None or sample.plastic_limit is None:
            return None
        return cls(sample.liquid_limit, max(0.0, tidy(sample.liquid_limit - sample.plastic_limit)))

    @property
    def is_clay(self) -> bool:
        """PI of 4 or more, on or above the A-line."""
        return self.liquid_limit is not None and self.pi >= max(4, a_line(self.liquid_limit))

    @property
    def symbol(self) -> str:
        if (self.liquid_limit or 0) >= 50:
            return "CH" if self.is_clay else "MH"
        if self.is_clay:
            return "CL" if self.pi > 7 else "CL-ML"
        return "ML"

    def reasoning(self) -> str:
        if self.liquid_limit is None or self.pi == 0:
            return f"The fines are non-plastic: {self.symbol}."
        line = a_line(self.liquid_limit)
        side = "above" if self.pi > line else "on" if self.pi == line else "below"
        return f"LL {self.liquid_limit:g}, PI {self.pi:g}, {side} the A-line ({line:.1f}): {self.symbol}."


# One point in each region that any of the systems tells apart.
# fmt: off
POSSIBLE = tuple(Plasticity(*point) for point in (
    (None, 0), (25, 6), (30, 9), (30, 15), (45, 8), (45, 12), (45, 25), (60, 20), (60, 40),
))
# fmt: on


def is_organic(sample: Sample) -> bool:
    if sample.liquid_limit and sample.liquid_limit_oven_dried is not None:
        return (
            sample.organic
            or tidy(sample.liquid_limit_oven_dried / sample.liquid_limit) < ORGANIC_RATIO
        )
    return sample.organic


def check_limits(sample: Sample) -> list[Notice]:
    plasticity, liquid = Plasticity.of(sample), sample.liquid_limit
    if plasticity is None or liquid is None or sample.non_plastic:
        return []
    if plasticity.pi == 0:
        message = "The plastic limit is not below the liquid limit: non-plastic. Are they swapped?"
        return [Notice("limits-non-plastic", message)]
    if plasticity.pi > u_line(liquid) or liquid < 16:
        message = (
            f"LL {liquid:g} with PI {plasticity.pi:g} lies above or left of the U-line. Test again."
        )
        return [Notice("above-u-line", message)]
    return []
