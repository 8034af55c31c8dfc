"""The curve against a specification's limits."""

from typing import NamedTuple

from core.base.notices import Notice, listed
from core.grading.curve import Curve
from core.sheet.curve import Specification


class Check(NamedTuple):
    diameter_mm: float
    min_percent: float
    max_percent: float
    percent_finer: float | None
    passes: bool | None  # None: the curve does not reach far enough to say


class Verdict(NamedTuple):
    name: str
    passes: bool | None
    checks: list[Check]

    @property
    def notices(self) -> list[Notice]:
        notices = []
        if failed := [check.diameter_mm for check in self.checks if check.passes is False]:
            notices.append(
                Notice("specification-failed", f"Outside {self.name} at {listed(failed)} mm.")
            )
        if unknown := [check.diameter_mm for check in self.checks if check.passes is None]:
            message = f"The curve does not reach {listed(unknown)} mm, which {self.name} limits."
            notices.append(Notice("not-determined", message))
        return notices


def judge(curve: Curve, specification: Specification) -> Verdict:
    """Values are compared as they are reported, to 0.1 %."""
    checks = []
    for size, low, high in specification.limits:
        least, most = (round(percent, 1) for percent in curve.bounds(size))
        passes = (
            True if low <= least and most <= high else False if most < low or least > high else None
        )
        checks.append(Check(size, low, high, curve.percent_finer(size), passes))
    outcomes = {check.passes for check in checks}
    return Verdict(
        specification.name,
        False if False in outcomes else None if None in outcomes else True,
        checks,
    )
