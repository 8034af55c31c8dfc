"""A balance's pan, and a sieve stack to put on it."""

import math
import random
from collections.abc import Callable, Sequence

from simulators.room import Now
from simulators.soil import Soil


class Pan:
    """A new load rings down for `settling_s` before it is stable."""

    def __init__(self, now: Now, settling_s: float = 0.0, noise_g: float = 0.0, seed: int = 0):
        self._now, self._settling_s, self._noise_g = now, settling_s, noise_g
        self._random = random.Random(seed)
        self._load: Callable[[], float] = lambda: 0.0
        self._jump_g, self._placed = 0.0, -math.inf
        self.restless = False  # a draught: it never settles
        self.on_weighed: Callable[[], None] | None = None

    def place(self, grams: float) -> None:
        self._jump_g, self._placed = self._load() - grams, self._now()
        self._load = lambda: grams

    def hang(self, load: Callable[[], float]) -> None:
        """A load that changes by itself, like a sinker in a suspension."""
        self._load = load

    @property
    def stable(self) -> bool:
        return not self.restless and self._now() - self._placed >= self._settling_s

    def grams(self) -> float:
        ringing = 0.0
        if (since := self._now() - self._placed) < self._settling_s:
            ringing = self._jump_g * math.exp(-7 * since / self._settling_s)
        if self.restless:
            ringing += self._random.uniform(-1, 1)
        return self._load() + ringing + self._random.gauss(0, self._noise_g)


class SieveStack:
    """A specimen shaken through sieves. The lists run from the top sieve to the pan."""

    def __init__(self, soil: Soil, dry_mass_g: float, openings_mm: Sequence[float]) -> None:
        self.dry_mass_g, self.openings_mm = dry_mass_g, list(openings_mm)
        passing = [1.0, *map(soil.fraction_finer, openings_mm), 0.0]
        self.retained_g = [
            dry_mass_g * (passing[i] - passing[i + 1]) for i in range(len(passing) - 1)
        ]
        self.tares_g = [round(452.3 - 17.61 * i, 2) for i in range(len(self.retained_g))]

    @property
    def gross_g(self) -> list[float]:
        return [tare + soil for tare, soil in zip(self.tares_g, self.retained_g, strict=True)]
