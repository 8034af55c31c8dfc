"""A cylinder in which size classes settle forward in time.

Nothing here turns a reading into a size, so a curve recovered from it tests the reduction.
"""

import math
from bisect import bisect_left
from itertools import accumulate, pairwise

from core.physics import water
from simulators.room import Room
from simulators.soil import Soil

CLASSES = 4000
DISPERSANT_G_CM3 = 0.0031  # what 5 g/L of sodium hexametaphosphate adds
_STEP_S = 60.0


class Suspension:
    def __init__(
        self,
        soil: Soil,
        room: Room,
        dry_mass_g: float = 50.0,
        dispersant_g_cm3: float = DISPERSANT_G_CM3,
    ) -> None:
        self.room = room
        self._dispersant = dispersant_g_cm3
        self._solids_g_cm3 = soil.specific_gravity * water.density_g_cm3(20)
        edges_mm = [10 ** (-5 + 6 * i / CLASSES) for i in range(CLASSES + 1)]
        finer = [0.0, *map(soil.fraction_finer, edges_mm[1:-1]), 1.0]
        self._radii_cm = [math.sqrt(a * b) / 20 for a, b in pairwise(edges_mm)]
        grams_per_cm3 = (dry_mass_g * (b - a) / 1000 for a, b in pairwise(finer))
        self._up_to_class = [0.0, *accumulate(grams_per_cm3)]
        self._time: float | None = None
        self._fall_per_cm2 = 0.0  # each class has fallen this times its radius squared

    def shake(self, at: float | None = None) -> None:
        self._time, self._fall_per_cm2 = self.room.now() if at is None else at, 0.0

    def _advance(self) -> None:
        """Weight less buoyancy, (4/3) π r³ Δρ g, balances drag, 6 π η r v."""
        now = self.room.now()
        if self._time is None:
            self._time = now  # a cylinder that nobody has shaken starts when first looked at
        while self._time < now:
            step = min(_STEP_S, now - self._time)
            temperature = self.room.temperature_c(self._time + step / 2)
            weight = 4 / 3 * (self._solids_g_cm3 - water.density_g_cm3(temperature)) * 980.665
            self._fall_per_cm2 += weight / (6 * water.viscosity_mpa_s(temperature) / 100) * step
            self._time = min(now, self._time + _STEP_S)

    def liquid_g_cm3(self, temperature_c: float | None = None) -> float:
        """The density of the dispersant solution alone."""
        temperature = self.room.temperature_c() if temperature_c is None else temperature_c
        return water.density_g_cm3(temperature) + self._dispersant

    def density_g_cm3(self, depth_cm: float) -> float:
        self._advance()
        # A class is still present, undiluted, until its top has sunk past this depth.
        present = bisect_left(self._radii_cm, depth_cm, key=lambda r: self._fall_per_cm2 * r * r)
        solids = self._up_to_class[present]
        return solids + self.liquid_g_cm3() * (1 - solids / self._solids_g_cm3)

    def reading_152h(self, deeper_cm: float = 0.0) -> float:
        """Where a nominal 152H floats: its depth sets the density, which sets its depth."""
        reading = 0.0
        for _ in range(20):
            reading = _mark_152h(
                self.density_g_cm3(16.295 + deeper_cm - 0.164 * reading), self.room.temperature_c()
            )
        return reading

    def blank_152h(self, temperature_c: float) -> float:
        return _mark_152h(self.liquid_g_cm3(temperature_c), temperature_c)


def _mark_152h(density_g_cm3: float, temperature_c: float) -> float:
    pure = water.density_g_cm3(20)
    swollen = density_g_cm3 * (1 + 25e-6 * (temperature_c - 20))
    return 1000 * (swollen - pure) / (1 - pure / 2.65)
