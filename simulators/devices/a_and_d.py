"""An A&D balance. Overloaded, it answers Q but not S, as an HR-100A was seen to."""

from simulators.devices.balance import Balance


class AndBalance(Balance):
    def frame(self, digits: str, stable: bool) -> list[str]:
        sign = "-" if digits.startswith("-") else "+"
        return [f"{'ST' if stable else 'US'},{sign}{digits.lstrip('-'):0>8}  g"]

    def overload(self) -> list[str]:
        return ["OL,+9999999E+19"]

    def answer(self, command: str) -> list[str]:
        match command:
            case "Q" | "SI":
                return self.current()
            case "S":
                return [] if self.pan.grams() > self.capacity_g else self.when_stable()
            case "C":
                self.stream_s = None
                return self.cancel()
            case "T" | "R" | "Z":
                return self.take_tare()
            case "?SN":
                return [f"SN,{self.serial_number}"]
            case "?TN":
                return ["TN,  SIMULATED"]
        return ["EC,E01"]
