"""An Adam Highland: a printed ticket with no stability flag, or a continuous line with one."""

from simulators.devices.balance import Balance


class AdamBalance(Balance):
    def frame(self, digits: str, stable: bool) -> list[str]:
        if self.stream_s:
            sign = "-" if digits.startswith("-") else " "
            return [f"{'ST' if stable else 'US'},NT{sign}{digits.lstrip('-'):>11} g ", "", ""]
        weight = [f"NET  {digits:>9} g "] if float(digits) else []  # left out at zero
        return [*weight, "No.         01", "Total   999.99 g ", "", ""]

    def overload(self) -> list[str]:
        return []

    def answer(self, command: str) -> list[str]:
        if command in ("T", "Z"):
            return self.take_tare()
        return self.current() if command == "P" else []
