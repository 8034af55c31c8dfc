"""One sample's values from a sieve table, as a section of a sheet."""

from itertools import accumulate
from typing import Any, get_args

from core.base.errors import InputError
from core.sheet.curve import Source
from exchange.importing.options import Basis
from exchange.importing.tabular import amounts
from exchange.importing.tabular.amounts import Series
from exchange.importing.tabular.columns import Context, Facts

DISAGREE_POINTS = 1.0


def from_masses(
    context: Context, facts: Facts, basis: Basis, series: Series, theirs: Series | None
) -> dict[str, Any]:
    """`theirs` is the laboratory's own percent passing, which may know of a washing or a split."""
    options, keys = context.options, amounts.mass_keys(basis, series)
    dry_g = (
        options.dry_mass_g
        or options.supplied.get("sieve", {}).get("dry_mass_g")
        or facts.get("dry_mass_g")
    )
    usable = "pan_g" in keys or dry_g or options.given("sieve", "pan_g", "moist_mass_g")
    if theirs and theirs.values:
        factor = 100 if amounts.are_fractions("passing", [theirs]) else 1
        washed = options.given("sieve", "washed") or "washed" in facts
        if not usable or not (washed or _agree(keys, dry_g, theirs, factor)):
            context.note("the masses alone do not give the file's percent passing, so that is used")
            return {
                "opening_mm": theirs.sizes_mm,
                "percent_passing": amounts.percent_passing("passing", theirs, factor),
            }
    if not usable:
        raise InputError("has no pan and no dry mass to take percentages of; add --dry-mass")
    return keys


def from_percents(
    sizes_mm: list[float], percents: list[float], sources: dict[float, str]
) -> dict[str, Any]:
    curve = {"diameter_mm": sizes_mm, "percent_finer": percents}
    if sources and set(sources.values()) <= set(get_args(Source)):
        return curve | {"source": [sources[size] for size in sizes_mm]}
    if sizes_mm[-1] < amounts.FINEST_SIEVE_MM:
        return curve
    return {"opening_mm": sizes_mm, "percent_passing": percents}


def _agree(keys: dict[str, Any], dry_g: float | None, theirs: Series, factor: float) -> bool:
    above = keys.get("cumulative_g") or list(accumulate(keys["retained_g"]))
    whole = above[-1] + keys["pan_g"] if "pan_g" in keys else dry_g
    ours = {
        size: 100 * (1 - grams / (whole or 1))
        for size, grams in zip(keys["opening_mm"], above, strict=True)
    }
    pairs = zip(theirs.sizes_mm, theirs.values, strict=True)
    return all(
        size in ours and abs(ours[size] - factor * value) <= DISAGREE_POINTS
        for size, value in pairs
    )
