"""Stokes' law for a sphere settling in water."""

import math
from bisect import bisect_right
from collections.abc import Iterable

from core.base.numbers import interpolate
from core.physics import water

GRAVITY_CM_S2 = 981.0
SMALLEST_MM = 0.0002  # below this, Brownian motion wins
LARGEST_MM = 0.075


def velocity_cm_s(
    diameter_mm: float, viscosity_mpa_s: float, excess_g_cm3: float, gravity: float = GRAVITY_CM_S2
) -> float:
    """v = (ρs − ρw) g D² / (18 η), where `excess_g_cm3` is ρs − ρw."""
    return excess_g_cm3 * gravity * diameter_mm**2 / (18 * viscosity_mpa_s)


def diameter_mm(
    depth_cm: float,
    elapsed_min: float,
    viscosity_mpa_s: float,
    excess_g_cm3: float,
    gravity: float = GRAVITY_CM_S2,
) -> float:
    """D = √(18 η H / ((ρs − ρw) g t)): the largest particle still at depth H."""
    return math.sqrt(18 * viscosity_mpa_s * depth_cm / (excess_g_cm3 * gravity * 60 * elapsed_min))


def excess_density_g_cm3(specific_gravity: float, temperature_c: float) -> float:
    """ρs − ρw(T), taking Gs as relative to water at 20 °C."""
    return specific_gravity * water.DENSITY_20C - water.density_g_cm3(temperature_c)


def settling_time_min(
    diameter_mm: float, depth_cm: float, temperature_c: float, specific_gravity: float
) -> float:
    """The time that a particle takes to fall from the surface to `depth_cm`."""
    excess = excess_density_g_cm3(specific_gravity, temperature_c)
    return depth_cm / velocity_cm_s(diameter_mm, water.viscosity_mpa_s(temperature_c), excess) / 60


def reynolds(
    diameter_mm: float, depth_cm: float, elapsed_min: float, viscosity_mpa_s: float
) -> float:
    """Re = ρw v D / η, with v = H / t."""
    return 10 * depth_cm / (60 * elapsed_min) * diameter_mm / viscosity_mpa_s


class ViscosityHistory:
    """The one viscosity that gives the same fall as the real temperatures since time zero.

    Distance fallen is proportional to ∫ dt/η, so η(t) = t / ∫ dt/η. The integral is by
    trapezoids, and the first temperature also stands for the time before it.
    """

    def __init__(self, temperatures: Iterable[tuple[float, float]]) -> None:
        """`temperatures` holds (elapsed_min, temperature_c), at least one, in any order."""
        ordered = sorted(dict(temperatures).items())
        fluidities = [1 / water.viscosity_mpa_s(temperature_c) for _, temperature_c in ordered]
        self._times_min = [0.0, *(time for time, _ in ordered)]
        self._fluidities = [fluidities[0], *fluidities]  # 1/η at each time
        self._integrals = [0.0]  # ∫ dt/η up to each time
        for i in range(1, len(self._times_min)):
            mean = (self._fluidities[i] + self._fluidities[i - 1]) / 2
            span_min = self._times_min[i] - self._times_min[i - 1]
            self._integrals.append(self._integrals[-1] + mean * span_min)

    def viscosity_mpa_s(self, elapsed_min: float) -> float:
        """The last temperature also stands for the time after it."""
        before = bisect_right(self._times_min, elapsed_min) - 1
        fluidity = self._fluidities[before]
        if before + 1 < len(self._times_min):
            fluidity = interpolate(elapsed_min, self._times_min, self._fluidities)
        mean = (self._fluidities[before] + fluidity) / 2
        rest = mean * (elapsed_min - self._times_min[before])
        return elapsed_min / (self._integrals[before] + rest)
