"""Atlas Scientific EZO-RTD. It leaves the factory streaming, and its readings carry no unit."""

import re
from functools import partial

from drivers.protocol import Parser, Protocol, Query
from drivers.reading import InstrumentError, Reading, from_digits

_READING = re.compile(r"-?[0-9]{1,4}\.[0-9]{3}")
_NOTICE = re.compile(r"\*(OK|RS|RE|SL|WA)|\?[ -~]+")
NO_PROBE = -1023


def parse(frame: str, unit: str = "C") -> Reading | None:
    if _READING.fullmatch(frame):
        if float(frame) == NO_PROBE:
            raise InstrumentError("no-probe")
        return from_digits(frame, unit, None)
    if frame == "*ER":
        raise InstrumentError("syntax")
    if frame in ("*OV", "*UV"):
        raise InstrumentError("device", "The circuit's supply voltage is out of range")
    if _NOTICE.fullmatch(frame):
        return None
    raise InstrumentError("garbled")


async def prepare(query: Query) -> Parser:
    # A sleeping circuit loses the command that wakes it, and noise on opening spoils one too.
    if await query("C,0", r"\*(OK|ER|WA)", 0.5) != "OK":
        await query("C,0", r"\*OK", 0.3)
    scale = await query("S,?", r"(?i)\?S,([ckf])", 0.8)
    if scale is None:
        await query("S,c", r"\*OK", 0.3)
    return partial(parse, unit=(scale or "c").upper())


EZO_RTD = Protocol(
    "Atlas Scientific EZO-RTD",
    "temperature",
    parse,
    command_end="\r",
    now="R",
    model=("i", r"\?[iI],(.*)"),
    prepare=prepare,
)
