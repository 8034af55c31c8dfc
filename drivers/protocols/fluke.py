"""Fluke (Hart) 1504, 1521 and 1522 thermometers."""

import re

from drivers.protocol import Protocol
from drivers.reading import InstrumentError, Reading, from_digits

_READING = re.compile(r"t: +(-?[0-9]{1,6}\.[0-9]{1,4}) ([A-Z])(?: +[0-9][0-9:/ -]*)?")


def parse(frame: str) -> Reading | None:
    if match := _READING.fullmatch(frame):
        if match[2] not in "CFK":
            raise InstrumentError("unit", f"The thermometer shows {match[2]}; set it to C")
        return from_digits(match[1], match[2], None)
    if re.fullmatch("T|(min|max): [ -~]*", frame):  # T is the command's echo
        return None
    raise InstrumentError("garbled")


FLUKE = Protocol(
    "Fluke 1504, 1521 or 1522",
    "temperature",
    parse,
    baud=2400,
    command_end="\r",
    now="T",
    listening_hint="Set a sample period on the thermometer (SA=1)",
)
