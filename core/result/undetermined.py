"""Why a value is missing from a result."""

from core.base.notices import Notice, listed
from core.base.numbers import figures
from core.classify.soil import COBBLE_MM
from core.grading.curve import Curve, Point, rising_sizes_mm
from core.grading.fractions import MAIN_FRACTIONS, SYSTEM_TITLES, Fractions, System


def undetermined(
    curve: Curve, sizes_mm: dict[str, float | None], fractions: dict[System, Fractions]
) -> list[Notice]:
    """`sizes_mm` holds the D-values that the result reports, by name."""
    if not curve.points:
        return [Notice("not-determined", "There are no points on the curve yet.")]
    notices = []
    top = curve.points[0]
    if top.source == "sieve" and top.percent_finer < 100:
        notices.append(_top_sieve_retains(top))
    if missing := _missing(sizes_mm, fractions):
        notices.append(_not_determined(curve, missing))
    return notices


def _top_sieve_retains(top: Point) -> Notice:
    message = (
        f"{figures(100 - top.percent_finer, 2)} % stayed on the top sieve ({top.diameter_mm:g} mm), "
        "and its sizes are not known."
    )
    if top.diameter_mm < COBBLE_MM:
        message += " It is taken to hold no cobbles."
    return Notice("top-sieve-retains", message)


def _missing(sizes_mm: dict[str, float | None], fractions: dict[System, Fractions]) -> list[str]:
    missing = [name for name, size in sizes_mm.items() if size is None]
    if "D10" in missing or "D60" in missing:
        missing += ["Cu", "Cc"]
    for name in MAIN_FRACTIONS:
        systems = [SYSTEM_TITLES[key] for key, values in fractions.items() if values[name] is None]
        if len(systems) == len(fractions):
            missing.append(name)
        elif systems:
            missing.append(f"{name} ({', '.join(systems)})")
    if not missing and any(None in values.values() for values in fractions.values()):
        missing.append("some parts of the fractions")
    return missing


def _not_determined(curve: Curve, missing: list[str]) -> Notice:
    top = curve.points[0]
    bottom = curve.points[-1]
    message = (
        f"The curve runs from {top.percent_finer:.1f} % at {top.diameter_mm:.3g} mm to "
        f"{bottom.percent_finer:.1f} % at {bottom.diameter_mm:.3g} mm and is not extrapolated, "
        f"so it does not give {listed(missing, most=12)}."
    )
    if any(not 0 <= point.percent_finer <= 100 for point in curve.points):
        message += " No fraction is read from a percentage outside 0 to 100."
    if rising_sizes_mm(curve.points):
        message += " Where it rises again, it gives no one value."
    return Notice("not-determined", message)
