"""A probe that sends one number a line, when asked with R or as a stream."""

from collections.abc import Callable

from simulators.device import Device


class LineProbe(Device):
    greeting = ("probe firmware ready",)

    def __init__(
        self,
        value: Callable[[], float],
        decimals: int = 6,
        temperature_c: Callable[[], float] | None = None,
    ) -> None:
        super().__init__()
        self._read, self._decimals, self._temperature_c = value, decimals, temperature_c

    def current(self) -> list[str]:
        text = self.measured(self._read(), self._decimals)
        return [f"{text};{self._temperature_c():.3f}" if self._temperature_c else text]

    def answer(self, command: str) -> list[str]:
        return self.current() if command == "R" else ["ERR"]
