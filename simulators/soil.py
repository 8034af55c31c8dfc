"""Known soils, against which a recovered curve is judged."""

import math
from collections.abc import Callable
from dataclasses import dataclass


@dataclass(frozen=True)
class Soil:
    fraction_finer: Callable[[float], float]  # of a diameter in mm
    specific_gravity: float = 2.65

    def percent_finer(self, diameter_mm: float) -> float:
        return 100 * self.fraction_finer(diameter_mm)

    def passing(self, opening_mm: float) -> "Soil":
        """The part that passes a sieve."""
        share = self.fraction_finer(opening_mm)
        return Soil(lambda mm: min(1.0, self.fraction_finer(mm) / share), self.specific_gravity)


def mixture(*modes: tuple[float, float, float], specific_gravity: float = 2.65) -> Soil:
    """Log-normal modes, each (weight, median in mm, standard deviation in decades)."""
    total = sum(weight for weight, _, _ in modes)

    def fraction_finer(diameter_mm: float) -> float:
        return sum(
            weight / total * math.erfc(math.log10(median / diameter_mm) / (spread * 2**0.5)) / 2
            for weight, median, spread in modes
        )

    return Soil(fraction_finer, specific_gravity)


SOILS = {
    "sand": mixture((86, 0.35, 0.3), (14, 0.015, 0.7)),
    "silt": mixture((8, 0.15, 0.3), (80, 0.018, 0.4), (12, 0.001, 0.6), specific_gravity=2.68),
    "clay": mixture((6, 0.2, 0.3), (36, 0.01, 0.5), (58, 0.0007, 0.7), specific_gravity=2.75),
    "loam": mixture(
        (50, 0.35, 0.45), (36, 0.018, 0.5), (14, 0.0009, 0.6), specific_gravity=2.7
    ).passing(9.5),
}
