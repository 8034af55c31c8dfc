"""Anton Paar DMA 4100, 4500 and 5000 M. It measures a drawn sample, and gives each result once."""

import re
from collections.abc import Sequence
from dataclasses import replace
from functools import partial

from drivers import units
from drivers.protocol import Parser, Protocol, Query
from drivers.reading import NUMBER, InstrumentError, Reading, from_digits

_HEAD = ("Density", "Specific Gravity", "Density Temperature", "Density Condition")
_UNITS = ("g/cm\xfc", "-", "\xf8C", "-")  # code page 850
_DENSITY_UNITS = {"g/cm\xfc": "g/cm3", "kg/m\xfc": "kg/m3"}
_TEMPERATURE_UNITS = {"\xf8C": "C", "\xf8F": "F", "K": "K"}
_HEAD_REPLY = r"((?:.*;)?Density(?:;.*)?|no data available)"
_UNIT_REPLY = r"(.*/c?m\xfc.*)"


def parse(
    frame: str, head: Sequence[str] = _HEAD, unit_row: Sequence[str] = _UNITS
) -> Reading | None:
    if frame in ("no new data available", "no data available", "Measurement not started"):
        raise InstrumentError("no-data")
    if frame == "Measurement not finished":
        raise InstrumentError("busy")
    if re.fullmatch(f"{_HEAD_REPLY}|{_UNIT_REPLY}|[Mm]easurement [a-z ]+", frame):
        return None
    cells = frame.split(";")
    row, unit_of = dict(zip(head, cells, strict=False)), dict(zip(head, unit_row, strict=False))
    numbers = (row.get("Density", ""), row.get("Density Temperature", ""))
    if len(cells) != len(head) or not all(re.fullmatch(f"-?{NUMBER}", text) for text in numbers):
        raise InstrumentError("garbled")
    if row["Density Condition"] != "valid":
        raise InstrumentError(
            "device", "The meter does not call the density valid; measure it again"
        )
    unit = _DENSITY_UNITS.get(unit_of.get("Density", ""))
    degrees = _TEMPERATURE_UNITS.get(unit_of.get("Density Temperature", ""))
    if unit is None or degrees is None:
        raise InstrumentError("unit", "Set the meter's method to g/cm³ and °C")
    cell_c = units.celsius(from_digits(numbers[1], None, None).value, degrees)
    return replace(from_digits(numbers[0], unit, True), temperature_c=cell_c)


async def prepare(query: Query) -> Parser:
    """The columns belong to the method, which can change between samples."""
    head = await query("getdatahead", _HEAD_REPLY, 2)
    if head == "no data available":
        raise InstrumentError("no-data")
    unit_row = head and await query("getdataunit", _UNIT_REPLY, 2)
    if not head or not unit_row:
        raise InstrumentError("timeout", "The meter did not name its columns. Check cable and baud")
    if not {"Density Temperature", "Density Condition"} <= set(head.split(";")):
        message = "The meter's method must output Density Temperature and Density Condition"
        raise InstrumentError("device", message, [head])
    return partial(parse, head=head.split(";"), unit_row=unit_row.split(";"))


DMA = Protocol(
    "Anton Paar DMA M",
    "density",
    parse,
    command_end="\r",
    now="getdata",
    prepare=prepare,
    takes_samples=True,
)
