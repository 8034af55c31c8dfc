"""An Anton Paar DMA M, with a method whose columns are not in the default order."""

from simulators.device import Device


class DmaMeter(Device):
    end = "\r"

    def __init__(self) -> None:
        super().__init__()
        self._result: tuple[float, float, str] | None = None
        self._has_measured = False

    def measure(self, density_g_cm3: float, cell_c: float = 20.0, condition: str = "valid") -> None:
        self._result, self._has_measured = (density_g_cm3, cell_c, condition), True

    def current(self) -> list[str]:
        if self._result is None:
            return ["no new data available"]
        (density, cell_c, condition), self._result = self._result, None
        return [f"{density / 0.998203:.6f};{self.measured(density, 6)};{cell_c:.3f};{condition}"]

    def answer(self, command: str) -> list[str]:
        layout = {
            "getdatahead": "Specific Gravity;Density;Density Temperature;Density Condition",
            "getdataunit": "-;g/cm³;°C;-".encode("cp850").decode("latin-1"),
        }
        if command in layout:
            return [layout[command] if self._has_measured else "no data available"]
        return self.current() if command == "getdata" else []
