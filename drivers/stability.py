"""The time-based rule for a balance that has no stability flag, or never raises it."""

from dataclasses import replace

from drivers.reading import Reading


class TimeRule:
    """Stable once the value has stayed inside a band for a time. The band is two digits by default."""

    def __init__(self, for_s: float, within_g: float | None) -> None:
        self._for_s, self._within_g = for_s, within_g
        self._run: list[Reading] = []

    def judge(self, reading: Reading) -> Reading:
        band = 2 * (reading.step or 0) if self._within_g is None else self._within_g
        if self._run and reading.arrived - self._run[-1].arrived > max(self._for_s, 2.5):
            self._run = []  # nothing is known of the time between
        run = self._run = [*self._run[-200:], reading]
        while max(r.value for r in run) - min(r.value for r in run) > band + 1e-9:
            del run[0]
        stable = len(run) >= 3 and reading.arrived - run[0].arrived >= self._for_s
        rule = f"within {band:g} g for {self._for_s:g} s"
        return replace(reading, stable=stable, rule=rule)
