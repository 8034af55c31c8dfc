"""Models fitted to the curve by least squares. They describe it, and never give a D-value."""

import math
from collections.abc import Callable, Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from core.grading.curve import Point
from core.sheet.curve import FitName

Array = NDArray[np.float64]
FREDLUND_RESIDUAL_MM = 0.001
FREDLUND_SMALLEST_MM = 0.00001


def _log_normal(size: Array, median_mm: float, sigma: float) -> Array:
    from scipy.special import ndtr

    return np.asarray(ndtr(np.log(size / median_mm) / sigma))


def _fredlund(size: Array, a_mm: float, n: float, m: float) -> Array:
    at_smallest = math.log1p(FREDLUND_RESIDUAL_MM / FREDLUND_SMALLEST_MM)
    tail = np.log1p(FREDLUND_RESIDUAL_MM / size) / at_smallest
    return np.asarray((1 - tail**7) / np.logaddexp(1, n * np.log(a_mm / size)) ** m)


class _Model(NamedTuple):
    """An equation for the curve. `fraction` takes the sizes, and then the parameters in order."""

    equation: str  # F is the fraction finer, and D is in mm
    parameters: tuple[str, ...]
    fraction: Callable[..., Array]


MODELS: dict[FitName, _Model] = {
    "logarithmic": _Model("F = a ln D + b", ("a", "b"), lambda d, a, b: a * np.log(d) + b),
    "cubic": _Model(
        "F = a D³ + b D² + c D + d", ("a", "b", "c", "d"), lambda d, *p: np.polyval(p, d)
    ),
    "log-normal": _Model("F = Φ(ln(D / median) / sigma)", ("median_mm", "sigma"), _log_normal),
    "rosin-rammler": _Model(
        "F = 1 − exp(−(D / size)^n)",
        ("size_mm", "n"),
        lambda d, size, n: 1 - np.exp(-((d / size) ** n)),
    ),
    "fredlund": _Model(
        "F = [1 − (ln(1 + 0.001/D) / ln 101)^7] / [ln(e + (a/D)^n)]^m",
        ("a_mm", "n", "m"),
        _fredlund,
    ),
}


class Fit(NamedTuple):
    """A model with the parameters that bring it closest to the measured points."""

    model: FitName
    equation: str
    parameters: dict[str, float]
    r_squared: float
    rises: bool  # False if it falls with size anywhere between the measured ends

    def percent_finer(self, diameter_mm: float) -> float:
        fraction = MODELS[self.model].fraction(np.array(diameter_mm), *self.parameters.values())
        return float(100 * fraction)


def fit(name: FitName, points: Sequence[Point]) -> Fit | None:
    """None unless there are more points than parameters, and they are not all level."""
    model = MODELS[name]
    sizes = np.array([point.diameter_mm for point in points])
    finer = np.array([point.percent_finer / 100 for point in points])
    if len(set(sizes)) <= len(model.parameters) or np.ptp(finer) == 0:
        return None
    with np.errstate(all="ignore"):
        if name == "logarithmic":
            values = _polynomial(np.log(sizes), finer, degree=1)
        elif name == "cubic":
            values = _polynomial(sizes, finer, degree=3)
        else:
            values = _positive_parameters(model, sizes, finer)
        misfit = np.sum((model.fraction(sizes, *values) - finer) ** 2)
        sampled = model.fraction(np.geomspace(sizes.min(), sizes.max(), 400), *values)
        rises = bool(np.diff(sampled).min() >= -1e-12)
    r_squared = float(1 - misfit / np.sum((finer - finer.mean()) ** 2))
    parameters = dict(zip(model.parameters, map(float, values), strict=True))
    return Fit(name, model.equation, parameters, r_squared, rises)


def _polynomial(xs: Array, finer: Array, degree: int) -> Array:
    """The coefficients, highest power first. Terms are scaled, since sizes span many decades."""
    terms = np.vander(xs, degree + 1)
    norms = np.linalg.norm(terms, axis=0)
    scaled, *_ = np.linalg.lstsq(terms / norms, finer)
    return np.asarray(scaled / norms)


def _positive_parameters(model: _Model, sizes: Array, finer: Array) -> Array:
    """Solved in logarithms from several starts, since one start can stop in a local minimum."""
    from scipy.optimize import least_squares

    def misfit(logs: Array) -> Array:
        return np.nan_to_num(
            model.fraction(sizes, *np.exp(logs)) - finer, nan=1e3, posinf=1e3, neginf=-1e3
        )

    shape = [0.0] * (len(model.parameters) - 1)
    starts = [[size, *shape] for size in np.quantile(np.log(sizes), [0.2, 0.5, 0.8])]
    tries = [least_squares(misfit, start, bounds=(-25, 25)) for start in starts]
    best = min(tries, key=lambda found: found.cost)
    return np.asarray(np.exp(best.x))
