"""A column of sieve sizes: its labels, and its unit."""

import re
from collections.abc import Sequence
from itertools import pairwise
from typing import Any, Literal, NamedTuple

from core.base.errors import InputError
from core.sheet import sieves
from exchange.importing.tabular.cells import folded, text_of
from exchange.importing.tabular.numbers import NumberReader, looks_numeric
from exchange.importing.tabular.vocabulary import PAN, TOTAL

_UNIT_NAMES = {
    "mm": "millimetres",
    "um": "microns",
    "phi": "phi",
    "in": "inches",
    "mesh": "ASTM sieve numbers",
}
_CELL_UNITS = {"": "", "mm": "mm", "um": "um", "u": "um", "phi": "phi"}
_MM_IN_UNIT = {"um": 0.001, "cm": 10}
_RANGE = re.compile(  # 0.5-1 mm
    r"(?P<one>[0-9.,]+) ?(?:[a-z]{2})? ?(?:-|–|to|bis|a) ?(?P<other>[0-9.,]+) ?(?P<unit>[a-z]*)"
)


class Label(NamedTuple):
    """What a cell in the column of sizes says that its row is. Only a size has a value."""

    kind: Literal["size", "pan", "total", "other"]
    value: float = 0.0
    unit: str = ""  # empty if the cell has none, and so takes its column's


NOT_A_SIZE = Label("other")


def label_of(cell: Any, numbers: NumberReader) -> Label:
    if not isinstance(cell, str):
        return Label("size", float(cell)) if looks_numeric(cell) else NOT_A_SIZE
    text = text_of(cell).lstrip(">≥ ")
    words = folded(text)
    if TOTAL.search(words) and not re.search(r"mass|weight|dry|gewicht|peso|poids", words):
        return Label("total")
    if words.startswith("<") or PAN.match(words):
        return Label("pan")
    if span := _RANGE.fullmatch(words):  # a class is retained on its finer end
        finer_end = min(numbers.read(end)[0] for end in (span["one"], span["other"]))
        if span["unit"] in _CELL_UNITS:
            return (
                Label("size", finer_end, _CELL_UNITS[span["unit"]]) if finer_end else Label("pan")
            )
    if looks_numeric(text):
        value, unit = numbers.read(text)
        if unit in _CELL_UNITS:
            return Label("size", value, _CELL_UNITS[unit])
    return _named_sieve(text)


def _named_sieve(text: str) -> Label:
    # "No. 4 (4.75 mm)" names its sieve twice.
    names = re.findall(r"\((.*?)\)", text)
    names.append(text.partition("(")[0].replace('""', '"'))
    if "/" in folded(text):  # a bare 3/8 can only be inches
        names.append(f"{text} in")
    for name in names:
        try:
            return Label("size", sieves.opening_mm(name), "mm")
        except InputError:
            continue
    return NOT_A_SIZE


def unit_of(
    bare: Sequence[float], stated: str, chosen: str | None, has_names: bool
) -> tuple[str, str]:
    """The unit of the `bare` sizes, which have none of their own, and words for how it was settled.

    `stated` is the unit in the heading, and `chosen` the user's. `has_names` says that other rows
    name their sieves, like "3/8 in", in which case bare numbers can only be sieve numbers.
    """
    unit = chosen or stated
    if chosen or stated in _UNIT_NAMES:
        return unit, _UNIT_NAMES[unit]
    if stated == "cm":
        return "cm", "centimetres"
    if not bare:
        return "mm", "their own units"
    fitting = _units_that_fit(sorted(set(bare)))
    states_unknown_unit = stated not in ("", "-", "d")
    if len(fitting) == 1 and not states_unknown_unit and (not has_names or fitting == ["mesh"]):
        return fitting[0], f"{_UNIT_NAMES[fitting[0]]} (judged from the values; see --size-unit)"
    problem = "have no known unit"
    if len(fitting) > 1:
        problem = f"could be {' or '.join(_UNIT_NAMES[unit] for unit in fitting)}"
    raise InputError(f"the sizes {problem}; add --size-unit with one of {', '.join(_UNIT_NAMES)}")


def _units_that_fit(rising: list[float]) -> list[str]:
    """The units in which these values would be a credible stack of sieves."""
    least = rising[0]
    most = rising[-1]
    positive = [value for value in rising if value > 0]
    steps = {round(after - before, 6) for before, after in pairwise(rising)}
    evenly_spaced = len(rising) > 3 and len(steps) == 1
    all_mesh = all(value in sieves.ASTM_NUMBERS_MM for value in positive)
    units = []
    if most <= 14 and (least < 0 or evenly_spaced):
        units.append("phi")
    if least < 0:
        return units
    if all_mesh:
        units.append("mesh")
    if most <= 300 and not (evenly_spaced and least == 0) and not (all_mesh and most >= 100):
        units.append("mm")
    if most >= 150 and positive[0] >= 1 and not all_mesh:
        units.append("um")
    return units


def millimetres(label: Label, column_unit: str) -> float:
    """0 for a size of 0, which some tables give the pan. For phi, D = 2^−φ."""
    value = label.value
    match label.unit or column_unit:
        case "phi":
            phi = max(-20, min(value, 30))  # so that a wild value cannot overflow
            return float(2.0**-phi)
        case "in" if value > 0:
            return sieves.opening_mm(f"{value:f} in")
        case "mesh" if value:
            return sieves.opening_mm(f"No. {value:g}")
        case unit:
            return round(value * _MM_IN_UNIT.get(unit, 1), 12)
