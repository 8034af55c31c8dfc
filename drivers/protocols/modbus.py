"""Modbus register reads, RTU or TCP. There is no common register map, so the user gives theirs."""

import math
import struct
from typing import TYPE_CHECKING

from drivers import units
from drivers.config import InstrumentConfig
from drivers.reading import InstrumentError, Reading
from drivers.values import configured

if TYPE_CHECKING:
    from pymodbus.framer import FramerBase

_FORMATS = {"int16": ">h", "uint16": ">H", "int32": ">i", "uint32": ">I", "float32": ">f"}
_EXCEPTIONS = {1: "the function", 2: "the register", 3: "the count"}
_OPEN_OR_SHORTED_C = (-150, 500)  # RTD modules send numbers beyond these for a broken probe


def _framer(config: InstrumentConfig) -> "FramerBase":
    from pymodbus.framer import FramerRTU, FramerSocket
    from pymodbus.pdu import DecodePDU

    return (FramerSocket if config.variant == "tcp" else FramerRTU)(DecodePDU(is_server=False))


def _size(config: InstrumentConfig) -> int:
    return struct.calcsize(_FORMATS[config.data_type])


def request(config: InstrumentConfig, transaction: int = 0) -> bytes:
    count = 1 if config.wide_registers else _size(config) // 2
    body = struct.pack(">BHH", config.function, config.address, count)
    return _framer(config).encode(body, config.unit_id, transaction)


def reply_length(received: bytes, config: InstrumentConfig) -> int:
    """How many bytes make the reply that begins with `received`: data, or a refusal."""
    around, function_at = (7, 7) if config.variant == "tcp" else (3, 1)
    refused = len(received) > function_at and received[function_at] & 0x80
    return around + 2 + (0 if refused else _size(config))


def parse(frame: bytes, config: InstrumentConfig, transaction: int | None = None) -> Reading:
    from pymodbus.framer import FramerRTU

    if len(frame) != reply_length(frame, config):
        raise InstrumentError("garbled")
    if config.variant == "tcp":
        number, protocol, length, unit_id = struct.unpack(">HHHB", frame[:7])
        body = frame[7:]
        if protocol or length != len(body) + 1 or transaction not in (None, number):
            raise InstrumentError("garbled")
    else:
        unit_id, body = frame[0], frame[1:-2]
        if not FramerRTU.check_CRC(frame[:-2], int.from_bytes(frame[-2:], "big")):
            raise InstrumentError("crc")
    if unit_id != config.unit_id or body[0] & 0x7F != config.function:
        raise InstrumentError("garbled", "The reply is to another request")
    if body[0] & 0x80:
        what = _EXCEPTIONS.get(body[1], "the request")
        raise InstrumentError(
            "device", f"Unit {unit_id} refused {what} (Modbus exception {body[1]})"
        )
    if body[1] != _size(config):
        raise InstrumentError("garbled")
    return _value(body[2:], config)


def _value(data: bytes, config: InstrumentConfig) -> Reading:
    if config.word_order == "little":
        data = data[2:] + data[:2]
    (number,) = struct.unpack(_FORMATS[config.data_type], data)
    if not math.isfinite(number):
        raise InstrumentError("no-data")
    whole = config.data_type != "float32"
    reading = configured(
        Reading(number if whole else float(f"{number:.7g}"), None, None, 1.0 if whole else None),
        config,
    )
    ours = units.converted(reading)
    broken = whole and number in (0x7FFF, -0x8000)
    if ours.unit == "C" and (
        broken or not _OPEN_OR_SHORTED_C[0] < ours.value < _OPEN_OR_SHORTED_C[1]
    ):
        raise InstrumentError("no-probe")
    return reading
