"""Curves for the continuous benchmark, in two halves: one to choose constants on, one to report."""

import json
import math
import random
from collections.abc import Callable
from pathlib import Path

import numpy as np
from scipy.interpolate import PchipInterpolator

from simulators.soil import Soil, mixture

REAL = Path(__file__).parents[2] / "shared" / "data" / "ags" / "causeway_19-1541.expected.json"
STRETCHES = (0.6, 0.8, 1.0, 1.25)  # of size, so that each real shape is met at several places


def through(sizes: list[float], percents: list[float], smooth: bool = False) -> Soil:
    """Points joined in log size. Below the finest, the curve falls to nothing at 0.0001 mm."""
    xs, ys = np.log([1e-4, *sizes]), np.array([0, *percents]) / 100
    spline = PchipInterpolator(xs, ys)
    dense = np.linspace(xs[0], xs[-1], 3000)
    values = spline(dense) if smooth else np.interp(dense, xs, ys)
    return Soil(lambda mm: float(np.interp(math.log(mm), dense, values)))


def real(half: int) -> list[Soil]:
    """Every second Causeway Geotech curve that reaches 0.002 mm: whole, and its part under 2 mm."""
    if not REAL.exists():
        return []
    specimens = json.loads(REAL.read_text(encoding="utf-8"))["specimens"]
    fine = [specimen for specimen in specimens if specimen["size_mm"][0] < 0.002][half::2]
    soils = [
        through([size * stretch for size in s["size_mm"]], s["passing_pct"], smooth)
        for s in fine
        for stretch in STRETCHES
        for smooth in (False, True)
    ]
    return soils + [soil.passing(2) for soil in soils]


def _log_uniform(chance: random.Random, low: float, high: float) -> float:
    return math.exp(chance.uniform(math.log(low), math.log(high)))


def _modes(chance: random.Random) -> Soil:
    ranges = ((0.06, 0.6, 0.2, 0.5), (0.004, 0.05, 0.25, 0.7), (0.0003, 0.002, 0.35, 0.8))
    return mixture(
        *(
            (chance.random(), _log_uniform(chance, a, b), chance.uniform(c, d))
            for a, b, c, d in ranges
        )
    )


def _weibull(chance: random.Random) -> Soil:
    size, power = _log_uniform(chance, 0.003, 0.2), chance.uniform(0.3, 1.2)
    return Soil(lambda mm: 1 - math.exp(-((mm / size) ** power)))


def _logistic(chance: random.Random) -> Soil:
    size, power, floor = (
        _log_uniform(chance, 0.003, 0.1),
        chance.uniform(0.6, 2),
        chance.uniform(0, 0.35),
    )
    return Soil(
        lambda mm: floor * -math.expm1(-mm / 3e-4) + (1 - floor) / (1 + (size / mm) ** power)
    )


def _ragged(chance: random.Random) -> Soil:
    """As a laboratory's curve looks: straight pieces whose slopes wander."""
    sizes = [0.0008 * 1.8**n * chance.uniform(0.85, 1.15) for n in range(13)]
    percents, gain = [chance.uniform(0, 40)], chance.uniform(2, 9)
    for _ in sizes[1:]:
        percents.append(percents[-1] + gain * chance.lognormvariate(0, 0.35))
    return through(sizes, [100 * percent / max(100, percents[-1]) for percent in percents])


FAMILIES: dict[str, Callable[[random.Random], Soil]] = {
    "log-normal modes": _modes,
    "Weibull": _weibull,
    "logistic": _logistic,
    "ragged": _ragged,
}


def synthetic(half: int, family: str, count: int) -> list[Soil]:
    chance = random.Random(f"{half}/{family}")
    return [FAMILIES[family](chance) for _ in range(count)]
