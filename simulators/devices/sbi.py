"""A Sartorius balance, with or without the six-character label."""

import re

from simulators.devices.balance import Balance


class SbiBalance(Balance):
    command = re.compile(rb"\x1b([A-Z]|[a-z][0-9]*_)")  # it needs no line end
    labelled = True

    def frame(self, digits: str, stable: bool) -> list[str]:
        sign = "-" if digits.startswith("-") else "+"
        return [
            f"{'N     ' * self.labelled}{sign}{digits.lstrip('-'):>9} {'g' if stable else '':<3}"
        ]

    def overload(self) -> list[str]:
        return [f"{'Stat  ' * self.labelled}      High    "]

    def answer(self, command: str) -> list[str]:
        if command in ("T", "U", "V"):
            return self.take_tare()
        if command == "P":
            return self.current()
        identity = {
            "x1_": "Model     SIMULATED1",
            "x2_": f"SerNo.{self.serial_number:>14}",
            "x3_": "BAC:        00-00-01",
        }
        return [identity[command]] if command in identity else []


class ShortSbiBalance(SbiBalance):
    labelled = False
