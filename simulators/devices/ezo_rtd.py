"""An Atlas Scientific EZO-RTD, streaming as it does from the factory."""

from collections.abc import Callable

from simulators.device import Device


class EzoRtd(Device):
    end = "\r"
    greeting = ("*RS", "*RE")

    def __init__(self, temperature_c: Callable[[], float]) -> None:
        super().__init__()
        self._temperature_c = temperature_c
        self.stream_s = 1.0
        self.scale = "c"
        self.has_probe = True
        self.asleep = False

    def current(self) -> list[str]:
        if not self.has_probe:
            return ["-1023.000"]
        c = self._temperature_c()
        return [self.measured({"c": c, "k": c + 273.15, "f": c * 1.8 + 32}[self.scale], 3)]

    def answer(self, command: str) -> list[str]:
        if self.asleep:
            self.asleep = False
            return ["*WA"]
        match command.lower().split(","):
            case ["r"]:
                return [*self.current(), "*OK"]
            case ["i"]:
                return ["?i,RTD,2.01", "*OK"]
            case ["status"]:
                return ["?Status,P,5.038", "*OK"]
            case ["s", "?"]:
                return [f"?S,{self.scale}", "*OK"]
            case ["s", "c" | "k" | "f" as scale]:
                self.scale = scale
            case ["c", "0" | "1" as on]:
                self.stream_s = 1.0 if on == "1" else None
            case ["*ok", "1"]:
                pass
            case _:
                return ["*ER"]
        return ["*OK"]
