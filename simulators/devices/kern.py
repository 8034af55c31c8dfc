"""Kern's older dialects. For KCP, use the MT-SICS balance."""

import re

from simulators.devices.balance import Balance


class KernTws(Balance):
    command = re.compile(rb"([swt])")  # one letter, and no line end

    def frame(self, digits: str, stable: bool) -> list[str]:
        return [
            f" {'-' if digits.startswith('-') else ' '}{digits.lstrip('-'):>10} {'g' if stable else '':<3}"
        ]

    def overload(self) -> list[str]:
        return ["  =Overload=    "]

    def answer(self, command: str) -> list[str]:
        return {"s": self.when_stable, "w": self.current, "t": self.take_tare}[command]()


class Kern470(Balance):
    def frame(self, digits: str, stable: bool) -> list[str]:
        return [
            f"{'-' if digits.startswith('-') else '+'}{digits.lstrip('-'):0>7} G {'S' if stable else 'U'}"
        ]

    def overload(self) -> list[str]:
        return ["+9999.99 G E"]

    def answer(self, command: str) -> list[str]:
        return []


class KernKxs(Kern470):
    def frame(self, digits: str, stable: bool) -> list[str]:
        sign = "-" if digits.startswith("-") else "+"
        return [f"{'ST' if stable else 'US'},NT,{sign}{digits.lstrip('-'):0>8}   g"]

    def overload(self) -> list[str]:
        return ["OL,GS,+" + " " * 12]
