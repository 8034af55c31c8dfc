"""A simulated instrument: commands in, frames out, and faults on request."""

import random
import re
import time
from abc import ABC, abstractmethod
from typing import Literal, NamedTuple

Fault = Literal["silent", "garbled", "truncated", "late", "babbling", "even-parity", "odd-parity"]


class Sent(NamedTuple):
    """The device's own record of a good value, for judging what was stored."""

    at: float  # time.time()
    value: float
    frame: str


class Reply(NamedTuple):
    data: bytes
    delay_s: float


class Device(ABC):
    command = re.compile(rb"[\r\n]*([^\r\n]+)[\r\n]")
    end = "\r\n"
    greeting: tuple[str, ...] = ()  # sent at power-on

    def __init__(self) -> None:
        self.latency_s = 0.0
        self.late_s = 3.0
        self.stream_s: float | None = None
        self.keep_record = True
        self.sent: list[Sent] = []
        self.commands: list[tuple[float, str]] = []
        self._fault: Fault | None = None
        self._fault_left: int | None = None
        self._buffer = b""
        self._value: float | None = None
        self._random = random.Random(0)

    @abstractmethod
    def answer(self, command: str) -> list[str]:
        """The lines that the instrument sends back."""

    @abstractmethod
    def current(self) -> list[str]:
        """The lines that it streams, or sends when its print key is pressed."""

    def overdue(self) -> list[str] | None:
        """An answer that had to wait, such as a stable weight. None when nothing is waiting."""
        return None

    def inject(self, fault: Fault, times: int | None = None) -> None:
        """Spoil the next `times` replies, or all of them until `heal`."""
        self._fault, self._fault_left = fault, times

    def heal(self) -> None:
        self._fault = None

    def measured(self, value: float, decimals: int) -> str:
        """Subclasses pass each value through here on its way into a frame."""
        self._value = round(value, decimals) + 0.0
        return f"{self._value:.{decimals}f}"

    def receive(self, data: bytes) -> list[Reply]:
        self._buffer = (self._buffer + data)[-1024:]
        replies = []
        while match := self.command.search(self._buffer):
            self._buffer = self._buffer[match.end() :]
            command = match[1].decode("latin-1")
            if self.keep_record:
                self.commands.append((time.time(), command))
            replies += self.encode(self.answer(command))
        return replies

    def encode(self, lines: list[str]) -> list[Reply]:
        value, self._value = self._value, None
        if not lines:
            return []
        fault = self._fault
        if fault and self._fault_left is not None:
            self._fault_left -= 1
            if self._fault_left <= 0:
                self._fault = None
        if value is not None and self.keep_record and fault in (None, "late"):
            self.sent.append(Sent(time.time(), value, lines[0]))
        data = self._spoil("".join(line + self.end for line in lines).encode("latin-1"), fault)
        return [Reply(data, self.late_s if fault == "late" else self.latency_s)] if data else []

    def _spoil(self, data: bytes, fault: Fault | None) -> bytes:
        match fault:
            case "silent":
                return b""
            case "garbled":
                spoiled = re.sub(rb"(?<=[0-9])[.][0-9]", b".~", data)
                return b"~" + data if spoiled == data else spoiled
            case "truncated":  # just where what is left looks most like a number
                return data[: data.index(b".") + 2 if b"." in data[:-3] else len(data) // 2]
            case "babbling":
                return bytes(self._random.choice(b"\xf0\x80~#\x01\xfe") for _ in range(700))
            case "even-parity" | "odd-parity":
                odd = fault == "odd-parity"
                return bytes(byte | ((byte.bit_count() + odd) % 2) << 7 for byte in data)
        return data
