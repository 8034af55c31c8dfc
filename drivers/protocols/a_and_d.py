"""A&D standard format. Its out-of-range frames look like numbers, so the header decides."""

import re

from drivers.protocol import Protocol
from drivers.reading import NUMBER, ErrorCode, InstrumentError, Reading, from_digits
from drivers.units import mass_unit

_HEAD = r"(?P<cut>[,;])(?:(?:OK|HI|LO|--)(?P=cut))?(?P<sign>[+-])"
_WEIGHT = re.compile(
    rf"(?P<state>ST|US|QT){_HEAD}(?P<digits>[0-9.,]{{8}})(?P=cut)?(?P<unit>[ -~]{{3}})"
)
_OUT_OF_RANGE = re.compile(rf"OL{_HEAD}[ -~]+")
_ERRORS: dict[str, ErrorCode] = {
    "00": "transmission",
    "01": "syntax",
    "02": "busy",
    "03": "transmission",
    "04": "syntax",
    "06": "syntax",
    "07": "logical",
    "11": "unstable",
}


def parse(frame: str) -> Reading | None:
    frame = frame.lstrip("\x06")  # an acknowledgement, which may have no line end
    if (match := _WEIGHT.fullmatch(frame)) and re.fullmatch(NUMBER, match["digits"]):
        unit = mass_unit("PC" if match["state"] == "QT" else match["unit"].lstrip())
        return from_digits(match["digits"], unit, match["state"] == "ST", match["sign"])
    if match := _OUT_OF_RANGE.fullmatch(frame):
        raise InstrumentError("overload" if match["sign"] == "+" else "underload")
    if match := re.fullmatch("EC,E([0-9]{2})", frame):
        raise InstrumentError(_ERRORS.get(match[1], "device"))
    if re.fullmatch("|(PT|SN|TN)[,;][ -~]*", frame):
        return None
    raise InstrumentError("garbled")


A_AND_D = Protocol(
    "A&D",
    "mass",
    parse,
    baud=2400,
    framing="7E1",
    now="Q",
    stable="S",
    cancel="C",
    tare="T",
    zero="Z",
    serial_number=("?SN", "\x06*SN,(.*)"),
    model=("?TN", "\x06*TN,(.*)"),
    listening_hint="Set the balance's data output menu to stream mode; it sends nothing unasked by default",
)
