"""Size fractions under each system's boundaries."""

import math
from typing import Literal

from core.base.numbers import tidy
from core.grading.curve import Curve

System = Literal["uscs", "aashto", "iso", "is", "usda"]
Fractions = dict[str, float | None]
CLAY_MM = 0.002


def _main(cobble: float, gravel: float, fines: float) -> dict[str, tuple[float, float]]:
    return {
        "cobbles": (math.inf, cobble),  # with boulders
        "gravel": (cobble, gravel),
        "sand": (gravel, fines),
        "fines": (fines, 0),
        "silt": (fines, CLAY_MM),
        "clay": (CLAY_MM, 0),
    }


def _parts(name: str, prefixes: str, *sizes: float) -> dict[str, tuple[float, float]]:
    return {f"{word}_{name}": (sizes[i], sizes[i + 1]) for i, word in enumerate(prefixes.split())}


# name: (coarsest, finest) in mm
BOUNDARIES_MM: dict[System, dict[str, tuple[float, float]]] = {
    "uscs": _main(75, 4.75, 0.075)
    | _parts("gravel", "coarse fine", 75, 19, 4.75)
    | _parts("sand", "coarse medium fine", 4.75, 2, 0.425, 0.075),
    "aashto": _main(75, 2, 0.075) | _parts("sand", "coarse fine", 2, 0.425, 0.075),
    "iso": _main(63, 2, 0.063)
    | _parts("gravel", "coarse medium fine", 63, 20, 6.3, 2)
    | _parts("sand", "coarse medium fine", 2, 0.63, 0.2, 0.063)
    | _parts("silt", "coarse medium fine", 0.063, 0.02, 0.0063, CLAY_MM),
    "is": _main(80, 4.75, 0.075)
    | _parts("gravel", "coarse fine", 80, 20, 4.75)
    | _parts("sand", "coarse medium fine", 4.75, 2, 0.425, 0.075),
    "usda": {"gravel": (math.inf, 2), "sand": (2, 0.05), "fines": (0.05, 0)}
    | {"silt": (0.05, CLAY_MM), "clay": (CLAY_MM, 0)}
    | _parts("sand", "very_coarse coarse medium fine very_fine", 2, 1, 0.5, 0.25, 0.1, 0.05),
}
SYSTEM_TITLES: dict[System, str] = {
    "uscs": "USCS",
    "aashto": "AASHTO",
    "iso": "ISO 14688",
    "is": "IS 1498",
    "usda": "USDA",
}
_SIZES_MM = {size for bands in BOUNDARIES_MM.values() for band in bands.values() for size in band}


def all_fractions(curve: Curve) -> dict[System, Fractions]:
    """Percent of the whole sample; for USDA, of the part under 2 mm (its gravel excepted).

    A fraction is None if the curve does not reach its boundaries, or would make it impossible.
    """
    finer = {size: curve.percent_finer(size) for size in _SIZES_MM} | {0: 0.0, math.inf: 100.0}
    return {system: _fractions(curve, system, finer) for system in BOUNDARIES_MM}


def _fractions(curve: Curve, system: System, finer: dict[float, float | None]) -> Fractions:
    bands = BOUNDARIES_MM[system]
    cobble_mm = bands["gravel"][0]
    if finer[cobble_mm] is None and curve.points and curve.points[0].diameter_mm < cobble_mm:
        # What stays on the top sieve counts as gravel: a cobble would have been sieved as one.
        finer = finer | {cobble_mm: 100.0}
    basis = finer[2] if system == "usda" else 100.0
    result: Fractions = {}
    for name, (coarsest, finest) in bands.items():
        top, bottom = finer[coarsest], finer[finest]
        of = 100.0 if name == "gravel" else basis
        if top is None or bottom is None or not of or not 0 <= bottom <= top <= of <= 100:
            result[name] = None
        else:
            result[name] = tidy(100 * (top - bottom) / of)
    return result
