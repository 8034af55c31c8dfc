"""What the rest of the program asks of any instrument, whatever its transport."""

from abc import ABC, abstractmethod
from collections.abc import Callable
from typing import Self

from drivers.config import InstrumentConfig
from drivers.reading import InstrumentError, Reading


class Instrument(ABC):
    """It connects when first used, and again after a loss. Calls from several tasks take turns."""

    def __init__(self, config: InstrumentConfig, timeout_s: float) -> None:
        self.config = config
        self.timeout_s = config.timeout_s or timeout_s
        self.on_traffic: Callable[[str], None] | None = None
        self.on_print: Callable[[Reading], None] | None = None

    @property
    def longest_hold_s(self) -> float:
        """How long one failed read can keep the next one waiting."""
        return self.timeout_s

    @abstractmethod
    async def connect(self) -> None: ...

    @abstractmethod
    async def read(self, stable: bool = False, timeout_s: float | None = None) -> Reading:
        """A value that arrived after this call, or an InstrumentError."""

    @abstractmethod
    async def close(self) -> None: ...

    async def tare(self) -> None:
        raise self._cannot("tare")

    async def zero(self) -> None:
        raise self._cannot("zero")

    async def identify(self) -> dict[str, str]:
        """`model` and `serial_number`, as far as the instrument tells them."""
        return {}

    def _cannot(self, action: str) -> InstrumentError:
        message = f"No {action} command is known for this instrument; use its own key"
        return InstrumentError("unsupported", message)

    def _show(self, direction: str, text: str) -> None:
        if self.on_traffic:
            self.on_traffic(f"{direction} {text!a}")

    async def __aenter__(self) -> Self:
        return self

    async def __aexit__(self, *_: object) -> None:
        await self.close()
