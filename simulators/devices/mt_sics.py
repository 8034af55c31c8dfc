"""A Mettler Toledo balance."""

from simulators.devices.balance import Balance


class MtSicsBalance(Balance):
    greeting = (f'I4 A "{Balance.serial_number}"',)

    def frame(self, digits: str, stable: bool) -> list[str]:
        return [f"S {'S' if stable else 'D'} {digits:>10} g"]

    def overload(self) -> list[str]:
        return ["S +"]

    def answer(self, command: str) -> list[str]:
        self.cancel()
        match command:
            case "S":
                return self.when_stable()
            case "SI":
                return self.current()
            case "SIR":
                self.stream_s = 0.1
                return []
            case "T" | "TI":
                self.take_tare()
                return [f"{command} S {self.tare_g:>10.{self.decimals}f} g"]
            case "Z" | "ZI":
                self.take_tare()
                return ["Z A" if command == "Z" else "ZI S"]
            case "@":
                self.tare_g, self.stream_s = 0.0, None
                return list(self.greeting)
            case "I1":
                return ['I1 A "01" "2.30" "2.22" "" ""']
            case "I2":
                return [f'I2 A "Simulated {self.capacity_g:.{self.decimals}f} g"']
            case "I3":
                return ['I3 A "1.00"']
            case "I4":
                return [f'I4 A "{self.serial_number}"']
        return ["ES"]
