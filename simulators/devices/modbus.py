"""Modbus units on one bus, RTU or TCP."""

import re
import struct
from collections.abc import Callable

from simulators.device import Device


def _crc(data: bytes) -> bytes:
    crc = 0xFFFF
    for byte in data:
        crc ^= byte
        for _ in range(8):
            crc = crc >> 1 ^ (0xA001 if crc & 1 else 0)
    return crc.to_bytes(2, "little")


class ModbusBus(Device):
    end = ""

    def __init__(self, tcp: bool = False) -> None:
        super().__init__()
        self._tcp = tcp
        self.command = re.compile(rb"(?s)(.{12})" if tcp else rb"(?s)(.[\x03\x04].{6})")
        self._values: dict[tuple[int, int], tuple[Callable[[], float], str, float]] = {}

    def add(
        self,
        unit: int,
        address: int,
        value: Callable[[], float],
        layout: str = ">h",
        per: float = 10,
    ) -> None:
        """The register holds `value` × `per`, packed by the struct `layout`."""
        self._values[unit, address] = (value, layout, per)

    def current(self) -> list[str]:
        return []

    def answer(self, command: str) -> list[str]:
        frame = command.encode("latin-1")
        unit, function, address, _ = struct.unpack(">BBHH", frame[6:] if self._tcp else frame[:6])
        if all(unit != known for known, _ in self._values) or not (
            self._tcp or _crc(frame[:6]) == frame[6:]
        ):
            return []
        body = bytes([unit, function | 0x80, 2])
        if entry := self._values.get((unit, address)):
            read, layout, per = entry
            number = read() * per if layout.endswith("f") else round(read() * per)
            self.measured(number / per, 7)
            data = struct.pack(layout, number)
            body = bytes([unit, function, len(data)]) + data
        reply = frame[:4] + len(body).to_bytes(2, "big") + body if self._tcp else body + _crc(body)
        return [reply.decode("latin-1")]
