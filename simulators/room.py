"""The laboratory's temperature."""

from collections.abc import Callable

Now = Callable[[], float]  # seconds, on any steady clock


class Room:
    """Drifts evenly from one temperature to another in a day, then back, and so on."""

    def __init__(self, now: Now, start_c: float = 20.0, end_c: float = 20.0) -> None:
        self.now = now
        self._began = now()
        self._start_c, self._end_c = start_c, end_c

    def temperature_c(self, at: float | None = None) -> float:
        days = ((self.now() if at is None else at) - self._began) / 86400
        return self._start_c + (self._end_c - self._start_c) * (1 - abs(days % 2 - 1))
