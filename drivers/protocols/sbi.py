"""Sartorius SBI: 16 bytes, or 22 with a label in front. A blank unit means unstable."""

import re
from dataclasses import replace

from drivers.protocol import Protocol
from drivers.reading import NUMBER, ErrorCode, InstrumentError, Reading, from_digits
from drivers.units import mass_unit

# Printer mode brackets an unverified last digit. It counts.
_WEIGHT = re.compile(rf"([+\- ]) *(?:({NUMBER}) |({NUMBER}|[0-9]+[.,])\[([0-9])\])([ -~]{{3}})")
_STATES: dict[str, ErrorCode] = {
    "High|H|(?i:err) +55": "overload",
    "Low|L|(?i:err) +54": "underload",
    r"--|C|Cal\.(Int|Ext)\.|": "busy",
    r"HH|LL|OFF|(?i:err) +[0-9]+|(APP|DIS|PRT)\.ERR": "device",
}


def parse(frame: str) -> Reading | None:
    if len(frame) not in (14, 20) or not (frame.isascii() and frame.isprintable()):
        raise InstrumentError("garbled")
    label, body = frame[:-14].strip(), frame[-14:]
    if label in ("", "Stat"):
        for pattern, code in _STATES.items():
            if re.fullmatch(pattern, body.strip()):
                raise InstrumentError(code)
    if label not in ("", "N", "G", "G#", "Stat"):
        return None  # a tare, a count, a serial number
    match = _WEIGHT.fullmatch(body)
    if not match or label == "Stat":
        raise InstrumentError("garbled")
    unit = match[5].rstrip()
    reading = from_digits(
        match[2] or match[3] + match[4], mass_unit(unit) if unit else None, bool(unit), match[1]
    )
    return replace(reading, gross=label.startswith("G"))


SBI = Protocol(
    "Sartorius SBI",
    "mass",
    parse,
    framing="8O1",
    now="\x1bP",
    tare="\x1bT",
    zero="\x1bV",
    model=("\x1bx1_", r"(?:Model|Mod\.)? *([A-Za-z][ -~]*)"),
    serial_number=("\x1bx2_", r"(?:SerNo\.)? *([0-9]{6,}) *"),
    listening_hint="Switch on automatic printing in the balance's menu",
)
SBI_OLDER = replace(SBI, title="Sartorius SBI, older", baud=1200, framing="7O1", zero=None)
