"""Why a value is missing from a result."""

from itertools import pairwise

from core.base.notices import Notice, listed
from core.base.numbers import figures
from core.grading.curve import Curve
from core.grading.fractions import BOUNDARIES_MM, SYSTEM_TITLES, Fractions, System

_MAIN = ("gravel", "sand", "fines", "silt", "clay")


def undetermined(
    curve: Curve, sizes: dict[str, float | None], fractions: dict[System, Fractions]
) -> list[Notice]:
    if not curve.points:
        return [Notice("not-determined", "There are no points on the curve yet.")]
    top, bottom = curve.points[0], curve.points[-1]
    notices = []
    if top.source == "sieve" and top.percent_finer < 100:
        message = (
            f"{figures(100 - top.percent_finer, 2)} % stayed on the top sieve ({top.diameter_mm:g} mm), "
            "and its sizes are not known."
        )
        if top.diameter_mm < BOUNDARIES_MM["uscs"]["gravel"][0]:
            message += " It is taken to hold no cobbles."
        notices.append(Notice("top-sieve-retains", message))
    missing = [name for name, size in sizes.items() if size is None]
    if "D10" in missing or "D60" in missing:
        missing += ["Cu", "Cc"]
    for name in _MAIN:
        systems = [SYSTEM_TITLES[key] for key, values in fractions.items() if values[name] is None]
        if systems:
            every = len(systems) == len(fractions)
            missing.append(name if every else f"{name} ({', '.join(systems)})")
    if any(None in values.values() for values in fractions.values()) and not missing:
        missing.append("some parts of the fractions")
    if missing:
        message = (
            f"The curve runs from {top.percent_finer:.1f} % at {top.diameter_mm:.3g} mm to "
            f"{bottom.percent_finer:.1f} % at {bottom.diameter_mm:.3g} mm and is not extrapolated, "
            f"so it does not give {listed(missing, most=12)}."
        )
        if any(not 0 <= point.percent_finer <= 100 for point in curve.points):
            message += " No fraction is read from a percentage outside 0 to 100."
        if any(b.percent_finer > a.percent_finer for a, b in pairwise(curve.points)):
            message += " Where it rises again, it gives no one value."
        notices.append(Notice("not-determined", message))
    return notices
