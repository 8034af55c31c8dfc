"""A column of sieve sizes: its labels, and its unit."""

import re
from collections.abc import Sequence
from itertools import pairwise
from typing import Any, NamedTuple

from core.base.errors import InputError
from core.sheet import sieves
from exchange.importing.tabular.cells import Numbers, folded, looks_numeric, text_of
from exchange.importing.tabular.vocabulary import PAN, TOTAL

_NAMES = {
    "mm": "millimetres",
    "um": "microns",
    "phi": "phi",
    "in": "inches",
    "mesh": "ASTM sieve numbers",
}
_CELL_UNITS = {"mm": "mm", "um": "um", "u": "um", "phi": "phi"}
_RANGE = re.compile(r"([0-9.,]+) ?(?:[a-z]{2})? ?(?:-|–|to|bis|a) ?([0-9.,]+) ?([a-z]*)")


class Label(NamedTuple):
    kind: str  # "size", "pan", "total" or "other"
    value: float = 0.0
    unit: str = ""  # empty while it is the column's


def label_of(cell: Any, numbers: Numbers) -> Label:
    if not isinstance(cell, str):
        return Label("size", float(cell)) if looks_numeric(cell) else Label("other")
    text = text_of(cell).lstrip(">≥ ")
    words = folded(text)
    if TOTAL.search(words) and not re.search(r"mass|weight|dry|gewicht|peso|poids", words):
        return Label("total")
    if words.startswith("<") or PAN.match(words):
        return Label("pan")
    if span := _RANGE.fullmatch(words):  # a class is retained on its finer end
        ends = [numbers.read(end)[0] for end in span.group(1, 2)]
        if span[3] in ("", *_CELL_UNITS):
            return (
                Label("size", min(ends), _CELL_UNITS.get(span[3], ""))
                if min(ends)
                else Label("pan")
            )
    if looks_numeric(text):
        value, unit = numbers.read(text)
        if unit in ("", *_CELL_UNITS):
            return Label("size", value, _CELL_UNITS.get(unit, ""))
    # "No. 4 (4.75 mm)" names its sieve twice, and a bare 3/8 can only be inches.
    for name in (
        *re.findall(r"\((.*?)\)", text),
        text.partition("(")[0].replace('""', '"'),
        f"{text} in" * ("/" in words),
    ):
        try:
            return Label("size", sieves.opening_mm(name), "mm")
        except InputError:
            continue
    return Label("other")


def unit_of(
    bare: Sequence[float], stated: str, chosen: str | None, has_names: bool
) -> tuple[str, str]:
    """The unit of the sizes that have none of their own, and how that was settled."""
    if chosen or stated in _NAMES:
        return chosen or stated, _NAMES[chosen or stated]
    if stated == "cm":
        return "cm", "centimetres"
    if not bare:
        return "mm", "their own units"
    values = sorted(set(bare))
    positive, steps = (
        [value for value in values if value > 0],
        {round(b - a, 6) for a, b in pairwise(values)},
    )
    even = len(values) > 3 and len(steps) == 1
    mesh = all(value in sieves.ASTM_NUMBERS_MM for value in positive)
    fits = {
        "phi": values[-1] <= 14 and (values[0] < 0 or even),
        "mesh": mesh and values[0] >= 0,
        "mm": values[0] >= 0
        and values[-1] <= 300
        and not (even and values[0] == 0)
        and not (mesh and values[-1] >= 100),
        "um": values[0] >= 0 and values[-1] >= 150 and min(positive, default=0) >= 1 and not mesh,
    }
    fitting = [unit for unit, fit in fits.items() if fit]
    if (
        len(fitting) != 1
        or (stated and stated not in ("-", "d"))
        or (has_names and fitting != ["mesh"])
    ):
        could = (
            f"could be {' or '.join(_NAMES[unit] for unit in fitting)}"
            if len(fitting) > 1
            else "have no known unit"
        )
        raise InputError(f"the sizes {could}; add --size-unit with one of {', '.join(_NAMES)}")
    return fitting[0], f"{_NAMES[fitting[0]]} (judged from the values; see --size-unit)"


def millimetres(label: Label, unit: str) -> float:
    """0 for a size of 0, which some tables give the pan."""
    value = label.value
    match label.unit or unit:
        case "phi":
            return float(2.0 ** -max(-20, min(value, 30)))
        case "in" if value > 0:
            return sieves.opening_mm(f"{value:f} in")
        case "mesh" if value:
            return sieves.opening_mm(f"No. {value:g}")
        case known:
            return round(value * {"um": 0.001, "cm": 10}.get(known, 1), 12)
