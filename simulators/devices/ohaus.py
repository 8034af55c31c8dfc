"""An Ohaus balance. What one sends when overloaded is not documented, so this sends nothing."""

from simulators.devices.balance import Balance


class OhausBalance(Balance):
    def frame(self, digits: str, stable: bool) -> list[str]:
        return [f"{digits:>11} g{'' if stable else ' ?'}"]

    def overload(self) -> list[str]:
        return []

    def answer(self, command: str) -> list[str]:
        if command in ("T", "Z"):
            return [*self.take_tare(), "OK!"]
        if command == "SP":
            return self.when_stable()
        return self.current() if command in ("IP", "P") else ["ES"]
