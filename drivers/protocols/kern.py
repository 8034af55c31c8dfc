"""Kern's four dialects. Their layouts cannot be confused, so one parser reads them all."""

import re
from dataclasses import replace

from drivers.protocol import Protocol
from drivers.protocols import mt_sics
from drivers.reading import NUMBER, InstrumentError, Reading, from_digits
from drivers.units import mass_unit

_TWS = re.compile(r"[ M]([ -])([ 0-9.]{10}) ([ -~]{3})?")
_470 = re.compile(r"([+-])([ 0-9.]{7,8})([ A-Z%][A-Z%]) ([SUE])")
_ST_GS = re.compile(r"(ST|US|OL),(GS|NT|TR),([+-])([ 0-9.]{8})([ -~]{4})")


def _digits(field: str) -> str:
    if not re.fullmatch(f" *{NUMBER}", field):
        raise InstrumentError("garbled")
    return field.strip()


def parse(frame: str) -> Reading | None:
    if "=Overload=" in frame:
        raise InstrumentError("overload")
    if re.fullmatch(" +Error *", frame):
        raise InstrumentError("device")
    if match := _TWS.fullmatch(frame):
        unit = (match[3] or "").rstrip()
        return from_digits(
            _digits(match[2]), mass_unit(unit) if unit else None, bool(unit), match[1]
        )
    if match := _470.fullmatch(frame):
        if match[4] == "E":
            raise InstrumentError("device")
        return from_digits(
            _digits(match[2]), mass_unit(match[3].strip().lower()), match[4] == "S", match[1]
        )
    if match := _ST_GS.fullmatch(frame):
        if match[1] == "OL":
            raise InstrumentError("overload" if match[3] == "+" else "underload")
        if match[2] == "TR":
            return None
        reading = from_digits(
            _digits(match[4]), mass_unit(match[5].lstrip()), match[1] == "ST", match[3]
        )
        return replace(reading, gross=match[2] == "GS")
    return mt_sics.parse(frame)


KCP = replace(mt_sics.MT_SICS, title="Kern KCP", parse=parse, gap_s=0.11)
TWS = Protocol(
    "Kern PCB, FKB or 572",
    "mass",
    parse,
    command_end="",
    gap_s=0.11,
    now="w",
    tare="t",
    listening_hint="Set the menu's data mode to AU PC to stream, or rE Cr to be polled",
)
# The commands of these two are not documented, so they can only be listened to.
SERIES_470 = Protocol("Kern 470", "mass", parse)
ST_GS = Protocol("Kern KXS", "mass", parse)
