"""The USDA texture triangle, for the part under 2 mm."""

from collections.abc import Sequence
from functools import lru_cache
from math import ceil, floor

from core.base.numbers import tidy
from core.classify.soil import Classification, only, spoken, within
from core.grading.curve import Curve


def texture(sand: float, silt: float, clay: float) -> str:
    """The three are first scaled to total 100."""
    total = sand + silt + clay
    sand, silt, clay = (100 * part / total for part in (sand, silt, clay))
    if tidy(silt + 1.5 * clay) < 15:
        return "sand"
    if tidy(silt + 2 * clay) < 30:
        return "loamy sand"
    sand, silt, clay = tidy(sand), tidy(silt), tidy(clay)
    if clay >= 35 and sand > 45:
        return "sandy clay"
    if clay >= 40:
        return "silty clay" if silt >= 40 else "clay"
    if clay >= 20 and silt < 28 and sand > 45:
        return "sandy clay loam"
    if clay >= 27:
        return "clay loam" if sand > 20 else "silty clay loam"
    if silt >= 50:
        return "silt" if silt >= 80 and clay < 12 else "silt loam"
    return "loam" if clay >= 7 and sand <= 52 else "sandy loam"


def _textures(fines: Sequence[float], clay: Sequence[float]) -> list[str]:
    return [texture(100 - f, f - c, c) for f in fines for c in clay if c <= f + 1e-9]


@lru_cache(maxsize=1024)
def _inside(least_fines: int, most_fines: int, least_clay: int, most_clay: int) -> list[str]:
    """At every whole percentage in a range. Samples of a batch share few ranges."""
    every = _textures(range(least_fines, most_fines + 1), range(least_clay, most_clay + 1))
    return list(dict.fromkeys(every))


def classify_usda(curve: Curve) -> Classification:
    earth = curve.percent_finer(2.0)
    if not earth or earth < 0:
        return Classification(missing=("a measured part under 2 mm",))
    fines, clay = (
        (100 * low / earth, 100 * high / earth)
        for low, high in (curve.bounds(0.05), curve.bounds(0.002))
    )
    if not (0 <= clay[0] <= clay[1] and clay[0] <= fines[1] and tidy(fines[1]) <= 100):
        return Classification(missing=("percentages that are possible",))
    textures = _textures(fines, clay)
    if fines[1] - fines[0] < 2:
        textures += _textures(within(fines), within(clay, 1))
    else:
        textures += _inside(ceil(fines[0]), floor(fines[1]), ceil(clay[0]), floor(clay[1]))
    name, candidates = only(textures)
    sand = (100 - fines[1], 100 - fines[0])
    steps = (f"Of the part under 2 mm: sand {spoken(sand)}, clay {spoken(clay)}.",)
    return Classification(
        name, name, None, candidates, () if name else ("the curve down to 0.002 mm",), steps
    )
