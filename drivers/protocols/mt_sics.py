"""Mettler Toledo MT-SICS. `@` is never sent: it clears the tare."""

import re

from drivers.protocol import Protocol
from drivers.reading import NUMBER, ErrorCode, InstrumentError, Reading, from_digits
from drivers.units import mass_unit

# "SI" as a reply's id is one emulator's quirk.
_WEIGHT = re.compile(rf"SI? ([SD]) +(-?)({NUMBER}) +([!-~]{{1,6}}) *")
_POUNDS_AND_OUNCES = re.compile(rf"SI? [SD] +-?[0-9]+:{NUMBER} +(lb:oz) *")
_FAILURE = re.compile(r"(?:SI?|TI?|ZI?) ([I+L-]) *|(E[STL]) *|SI? [SD] +(Error) +[0-9]+[bt] *")
_OTHER_REPLY = re.compile(r"(?:I[0-9]+ [AB]|TI? [SD]|TAC? A|ZI? [ASD])(?: [ -~]*)?")
_ERRORS: dict[str, ErrorCode] = {
    "I": "busy",
    "+": "overload",
    "-": "underload",
    "L": "logical",
    "ES": "syntax",
    "ET": "transmission",
    "EL": "logical",
    "Error": "device",
}


def parse(frame: str) -> Reading | None:
    frame = frame.replace("\x11", "").replace("\x13", "")  # XON and XOFF
    if match := _WEIGHT.fullmatch(frame):
        return from_digits(match[3], mass_unit(match[4]), match[1] == "S", match[2])
    if match := _POUNDS_AND_OUNCES.fullmatch(frame):
        mass_unit(match[1])
    if match := _FAILURE.fullmatch(frame):
        raise InstrumentError(_ERRORS[match[1] or match[2] or match[3]])
    if not frame or _OTHER_REPLY.fullmatch(frame):
        return None
    raise InstrumentError("garbled")


MT_SICS = Protocol(
    "Mettler Toledo MT-SICS",
    "mass",
    parse,
    now="SI",
    stable="S",
    tare="T",
    zero="Z",
    done="T S .*|Z A",
    serial_number=("I4", 'I4 A "(.*)"'),
    model=("I2", 'I2 A "(.*)"'),
    listening_hint="Set the balance's send mode to continuous, or press its print key",
)
