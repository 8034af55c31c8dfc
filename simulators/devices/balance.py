"""What every simulated balance has: a pan, a tare, a capacity, and a wait for stability."""

from abc import abstractmethod

from simulators.device import Device
from simulators.pan import Pan


class Balance(Device):
    serial_number = "0031801165"

    def __init__(self, pan: Pan, decimals: int = 2, capacity_g: float = 4200.0) -> None:
        super().__init__()
        self.pan, self.decimals, self.capacity_g = pan, decimals, capacity_g
        self.tare_g = 0.0
        self._wants_stable = False

    @abstractmethod
    def frame(self, digits: str, stable: bool) -> list[str]: ...

    @abstractmethod
    def overload(self) -> list[str]: ...

    def current(self) -> list[str]:
        stable, grams = self.pan.stable, self.pan.grams()
        if grams > self.capacity_g:
            return self.overload()
        return self.frame(self.measured(grams - self.tare_g, self.decimals), stable)

    def when_stable(self) -> list[str]:
        self._wants_stable = True
        return []

    def cancel(self) -> list[str]:
        self._wants_stable = False
        return []

    def overdue(self) -> list[str] | None:
        if not self._wants_stable:
            return None
        if not self.pan.stable:
            return []
        self._wants_stable = False
        lines = self.current()
        if self.pan.on_weighed:
            self.pan.on_weighed()
        return lines or None

    def take_tare(self) -> list[str]:
        self.tare_g = self.pan.grams()
        return []
