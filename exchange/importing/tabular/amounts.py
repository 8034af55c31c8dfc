"""What the numbers beside the sizes are, and the sheet section that they make."""

from collections.abc import Sequence
from itertools import accumulate, pairwise
from typing import Any, NamedTuple

from core.base.errors import InputError
from exchange.importing.options import Basis

WORDS: dict[Basis, str] = {
    "mass": "mass retained",
    "cumulative-mass": "cumulative mass retained",
    "passing": "percent passing",
    "retained": "percent retained",
    "cumulative-retained": "cumulative percent retained",
}
_COULD_BE: dict[str | None, tuple[Basis, ...]] = {
    None: ("passing", "retained", "cumulative-retained", "mass"),
    "percent": ("passing", "retained", "cumulative-retained"),
    "either": ("retained", "mass"),
    "cumulative": ("passing", "cumulative-retained"),
}
ROUNDING_POINTS = 2.0  # by which percentages may miss a total of 100
FINEST_SIEVE_MM = 0.02


class Series(NamedTuple):
    """One sample's values, coarsest first."""

    sizes_mm: list[float]
    values: list[float]
    pan: float | None

    @property
    def total(self) -> float:
        return sum(self.values) + (self.pan or 0)


def _fits(basis: Basis, series: Series, told: bool) -> bool:
    """`told`: the heading has narrowed it down, so the values need show less."""
    values, top = series.values, max(series.values)
    falls, rises = (all(sign * (a - b) >= 0 for a, b in pairwise(values)) for sign in (1, -1))
    whole = (
        abs(series.total - 100) <= ROUNDING_POINTS or abs(series.total - 1) <= ROUNDING_POINTS / 100
    )
    match basis:
        case "passing":
            return (
                falls
                and not rises
                and top <= 100
                and not series.pan
                and (told or top in (1, 100) or top >= 80)
            )
        case "cumulative-retained":
            return (
                rises
                and not falls
                and top <= 100
                and (series.pan in (1, 100) or top == 100 or (told and not whole))
            )
        case "retained":
            return whole
        case _:
            return not whole and (told or (series.pan is not None and not rises))


def settle_basis(role: str | None, all_series: Sequence[Series]) -> tuple[Basis, bool]:
    """The basis, and whether it had to be judged from the values of the whole table."""
    if known := next((basis for basis in WORDS if basis == role), None):
        return known, False
    tried = [series for series in all_series[:200] if series.values]
    scores = {
        basis: sum(_fits(basis, series, role is not None) for series in tried)
        for basis in _COULD_BE[role]
    }
    if "mass" in scores and scores["mass"] and all(series.pan is not None for series in tried):
        scores["mass"] += scores.pop("retained")  # with a pan the two come to the same
    best = [
        basis for basis, score in scores.items() if score == max(scores.values()) > len(tried) / 2
    ]
    if len(best) != 1:
        raise InputError(
            f"it is not clear what the numbers are; add --basis with one of {', '.join(WORDS)}"
        )
    return best[0], True


def are_fractions(basis: Basis, all_series: Sequence[Series]) -> bool:
    """A spreadsheet's percent format stores 0.25 for 25 %."""
    wholes = [
        series.total if basis == "retained" else max(series.values)
        for series in all_series
        if series.values
    ]
    return "mass" not in basis and sum(0.2 < whole <= 1.02 for whole in wholes) > len(wholes) / 2


def percent_passing(basis: Basis, series: Series, factor: float) -> list[float]:
    if min(series.values) < 0 and basis != "passing":
        raise InputError(f"{min(series.values):g} is negative")
    if basis == "passing":
        return [round(factor * value, 9) for value in series.values]
    if basis == "cumulative-retained":
        return [round(100 - factor * value, 9) for value in series.values]
    total = factor * series.total
    if total > 100 + ROUNDING_POINTS or (series.pan is not None and total < 100 - ROUNDING_POINTS):
        raise InputError(
            f"the percentages retained add up to {total:.4g}; if they are something else, add --basis"
        )
    whole = total if series.pan is not None or total > 100 else 100
    return [
        round(100 * (1 - factor * above / whole), 5) + 0.0 for above in accumulate(series.values)
    ]


def mass_keys(basis: Basis, series: Series) -> dict[str, Any]:
    pan = series.pan
    if basis == "cumulative-mass" and pan is not None:
        if pan < series.values[-1]:
            raise InputError("the pan's cumulative mass is less than the last sieve's")
        pan = round(pan - series.values[-1], 9)
    keys = {
        "opening_mm": series.sizes_mm,
        "retained_g" if basis == "mass" else "cumulative_g": series.values,
    }
    return keys | ({} if pan is None else {"pan_g": pan})
