"""One sample's values from a sieve table, as a section of a sheet."""

from itertools import accumulate
from typing import Any, get_args

from core.base.errors import InputError
from core.sheet.curve import Source
from exchange.importing.options import Basis
from exchange.importing.tabular.amounts import Series, percent_factor, percent_passing
from exchange.importing.tabular.context import Context, Facts

DISAGREE_POINTS = 1.0  # beyond this, a table's masses do not give its own percent passing
FINEST_SIEVE_MM = 0.02


def from_masses(
    context: Context, facts: Facts, basis: Basis, series: Series, theirs: Series | None
) -> dict[str, Any]:
    """`theirs` is the laboratory's own percent passing, which may know of a washing or a split."""
    options = context.options
    section = _mass_section(basis, series)
    supplied_g = options.dry_mass_g or options.supplied.get("sieve", {}).get("dry_mass_g")
    dry_g = supplied_g or facts.get("dry_mass_g")
    has_total = "pan_g" in section or bool(dry_g) or options.given("sieve", "pan_g", "moist_mass_g")
    if theirs and theirs.values:
        factor = percent_factor("passing", [theirs])
        washing_known = options.given("sieve", "washed") or "washed" in facts
        masses_will_do = has_total and (washing_known or _agree(section, dry_g, theirs, factor))
        if not masses_will_do:
            context.note("the masses alone do not give the file's percent passing, so that is used")
            return {
                "opening_mm": theirs.sizes_mm,
                "percent_passing": percent_passing("passing", theirs, factor),
            }
    if not has_total:
        raise InputError("has no pan and no dry mass to take percentages of; add --dry-mass")
    return section


def from_percents(
    sizes_mm: list[float], percents: list[float], sources: dict[float, str]
) -> dict[str, Any]:
    """A [curve] if the points say where they came from or go finer than sieves; or else a [sieve]."""
    curve = {"diameter_mm": sizes_mm, "percent_finer": percents}
    if sources and set(sources.values()) <= set(get_args(Source)):
        return curve | {"source": [sources[size] for size in sizes_mm]}
    if sizes_mm[-1] < FINEST_SIEVE_MM:
        return curve
    return {"opening_mm": sizes_mm, "percent_passing": percents}


def _mass_section(basis: Basis, series: Series) -> dict[str, Any]:
    key = "retained_g" if basis == "mass" else "cumulative_g"
    section: dict[str, Any] = {"opening_mm": series.sizes_mm, key: series.values}
    if series.pan is None:
        return section
    if basis == "mass":
        return section | {"pan_g": series.pan}
    if series.pan < series.values[-1]:
        raise InputError("the pan's cumulative mass is less than the last sieve's")
    return section | {"pan_g": round(series.pan - series.values[-1], 9)}


def _agree(section: dict[str, Any], dry_g: float | None, theirs: Series, factor: float) -> bool:
    """Whether the section's masses give the laboratory's own percent passing."""
    cumulative_g = section.get("cumulative_g") or list(accumulate(section["retained_g"]))
    whole_g = cumulative_g[-1] + section["pan_g"] if "pan_g" in section else dry_g
    ours = {
        size: 100 * (1 - grams / (whole_g or 1))
        for size, grams in zip(section["opening_mm"], cumulative_g, strict=True)
    }
    return all(
        size in ours and abs(ours[size] - factor * value) <= DISAGREE_POINTS
        for size, value in zip(theirs.sizes_mm, theirs.values, strict=True)
    )
