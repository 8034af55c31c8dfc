"""Sieve masses to percent passing, with the checks on the weighing."""

import math
from dataclasses import dataclass
from typing import NamedTuple

from core.base.notices import Notice, listed
from core.base.numbers import interpolate, tidy
from core.sheet.sieve import SieveSection, Stack

# The limits are known only second-hand, so they warn and never refuse.
MASS_LOSS_PERCENT = 1.0
COARSE_LOSS_PERCENT = 0.5  # the portion above a split
CARRY_OVER_PERCENT = 2.0
# fmt: off
MOST_ON_200_MM_FRAME_G = {
    0.075: 20, 0.106: 30, 0.15: 40, 0.25: 60, 0.425: 75, 0.85: 115, 2.0: 180, 4.75: 325,
    9.5: 550, 19.0: 900, 25.0: 1100, 37.5: 1500, 50.0: 2000, 75.0: 2700,
}
LEAST_MASS_G = {  # by largest particle, ASTM D6913 method A
    2.0: 50, 4.75: 75, 9.5: 165, 19.0: 1300, 25.0: 3000, 37.5: 10_000, 50.0: 25_000, 75.0: 70_000,
}
# fmt: on


class SieveRow(NamedTuple):
    opening_mm: float
    retained_g: float | None
    percent_retained: float
    percent_passing: float
    split: int  # 0 for the whole specimen


class Stage(NamedTuple):
    """The mass balance of one shaking."""

    basis: str | None  # "initial" or "recovered"; None when percentages were given
    basis_g: float | None
    recovered_g: float | None
    pan_g: float | None
    loss_percent: float | None
    percent_of_whole: float


@dataclass(frozen=True)
class Sieving:
    rows: list[SieveRow]
    stages: list[Stage]
    notices: list[Notice]


def reduce_sieving(section: SieveSection) -> Sieving:
    """Percent passing = share × (1 − cumulative retained / basis mass).

    The share is 100 for the whole specimen, and what passed the separating sieve for a split.
    """
    rows: list[SieveRow] = []
    stages: list[Stage] = []
    notices: list[Notice] = []
    share, separating_mm = 100.0, math.inf
    for number, stack in enumerate([section, *section.split]):
        own, stage = _stage(stack, share)
        above = share
        for opening, mass, fraction in own:
            if opening == separating_mm:
                # Soil that passed once and now stays behind still counts as coarser than the rest.
                notices += _carry_over(opening, 100 * (1 - fraction))
                continue
            passing = tidy(share * fraction)
            rows.append(SieveRow(opening, mass, tidy(above - passing), passing, number))
            above = passing
        limit = COARSE_LOSS_PERCENT if number < len(section.split) else MASS_LOSS_PERCENT
        notices += _mass_loss(stack, stage, limit) + _overloads(stack, own)
        stages.append(stage)
        share, separating_mm = above, own[-1][0]
    return Sieving(rows, stages, notices + _too_small(rows, stages[0].basis_g))


def _stage(stack: Stack, share: float) -> tuple[list[tuple[float, float | None, float]], Stage]:
    """(opening, mass, fraction of this stage passing) for each sieve, and the mass balance."""
    rows: list[tuple[float, float | None, float]] = []
    if stack.percent_passing is not None:
        given = sorted(zip(stack.openings_mm, stack.percent_passing, strict=True), reverse=True)
        rows += [(opening, None, percent / 100) for opening, percent in given]
        return rows, Stage(None, stack.oven_dry_g, None, None, None, share)
    masses, pan, initial = stack.net_masses(), stack.pan_dry_g, stack.oven_dry_g
    recovered = math.fsum(mass for _, mass in masses) + (pan or 0)
    use_initial = stack.uses_initial_mass
    basis = initial if use_initial and initial else recovered
    cumulative = 0.0
    for opening, mass in masses:
        cumulative += mass
        rows.append((opening, mass, 1 - cumulative / basis))
    sieved = stack.washed_mass_g if stack.washed else initial
    loss = None
    if sieved and (pan is not None or stack.washed):
        loss = tidy(100 * (sieved - recovered) / sieved)
    elif initial and recovered > initial:
        loss = tidy(100 * (initial - recovered) / initial)
    name = "initial" if use_initial else "recovered"
    return rows, Stage(name, tidy(basis), tidy(recovered), pan, loss, share)


def _mass_loss(stack: Stack, stage: Stage, limit_percent: float) -> list[Notice]:
    loss = stage.loss_percent
    if loss is None or abs(loss) <= limit_percent:
        return []
    sieved = stack.washed_mass_g or stack.oven_dry_g
    hint = "Check the weighings" if loss < 0 or stack.washed else "Weigh again, or mark it washed"
    message = (
        f"Sieves and pan hold {stage.recovered_g:.5g} g of the {sieved:.5g} g sieved: a "
        f"{'loss' if loss > 0 else 'gain'} of {abs(loss):.1f} % (limit {limit_percent:g} %). {hint}."
    )
    return [Notice("mass-loss", message)]


_OVERLOAD_LOG_MM = [math.log(mm) for mm in MOST_ON_200_MM_FRAME_G]
_OVERLOAD_LOG_G = [math.log(grams) for grams in MOST_ON_200_MM_FRAME_G.values()]


def overload_g(opening_mm: float, frame_mm: float = 200.0) -> float:
    """The most that may stay on a sieve; between the table's sizes, by a power law."""
    grams = MOST_ON_200_MM_FRAME_G.get(opening_mm) or math.exp(
        interpolate(math.log(opening_mm), _OVERLOAD_LOG_MM, _OVERLOAD_LOG_G)
    )
    return grams * (frame_mm / 200) ** 2


def _overloads(stack: Stack, rows: list[tuple[float, float | None, float]]) -> list[Notice]:
    over = [
        f"{opening:g} mm ({mass:.4g} g, limit {limit:.0f} g)"
        for opening, mass, _ in rows
        if mass and mass > (limit := overload_g(opening, stack.frame_mm))
    ]
    if not over:
        return []
    message = f"Too much soil for one shaking on {listed(over)}. Sieve it in portions."
    return [Notice("sieve-overloaded", message)]


def _carry_over(opening_mm: float, percent: float) -> list[Notice]:
    if tidy(percent) <= CARRY_OVER_PERCENT:
        return []
    message = (
        f"{percent:.1f} % of the subspecimen stayed on the {opening_mm:g} mm sieve that it had "
        f"already passed (limit {CARRY_OVER_PERCENT:g} %)."
    )
    return [Notice("split-carry-over", message)]


def _too_small(rows: list[SieveRow], mass_g: float | None) -> list[Notice]:
    """The largest particle is taken as the finest sieve that holds back under 1 %."""
    if mass_g is None:
        return []
    clear = [row.opening_mm for row in rows if row.percent_passing > 99]
    largest = clear[-1] if clear else rows[0].opening_mm
    # 6 % of slack lets a 20 mm or 10 mm sieve stand for 19 mm or 9.5 mm.
    least = next((g for mm, g in LEAST_MASS_G.items() if largest <= mm * 1.06), LEAST_MASS_G[75.0])
    if mass_g >= least:
        return []
    message = (
        f"A soil with particles {'up to' if clear else 'above'} {largest:g} mm needs a specimen of "
        f"at least {least:g} g; this one is {mass_g:.5g} g."
    )
    return [Notice("specimen-too-small", message)]
