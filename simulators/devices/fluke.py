"""A Fluke 1504 in full duplex, so that it echoes each command."""

from collections.abc import Callable

from simulators.device import Device


class FlukeThermometer(Device):
    def __init__(self, temperature_c: Callable[[], float]) -> None:
        super().__init__()
        self._temperature_c = temperature_c

    def current(self) -> list[str]:
        return [f"t: {self.measured(self._temperature_c(), 3):>8} C"]

    def answer(self, command: str) -> list[str]:
        return [command, *self.current()] if command.upper() == "T" else [command]
