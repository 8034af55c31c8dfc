"""Heading rows as columns with meanings, and the labelled facts around a table."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from itertools import pairwise
from typing import Any, NamedTuple

from core.base.errors import InputError
from exchange.importing.options import Options
from exchange.importing.tabular.cells import GRAMS, PERCENT, Numbers, at, folded, is_empty, text_of
from exchange.importing.tabular.vocabulary import AMOUNTS, meaning

TEXT_FACTS = (
    "sample",
    "project",
    "location",
    "replicate",
    "test",
    "method",
    "washed",
    "start",
    "start_date",
)
NUMBER_FACTS: dict[str, dict[str, float]] = {
    "depth_m": {"": 1, "m": 1, "cm": 0.01, "ft": 0.3048},
    "specific_gravity": {"": 1, "-": 1, "gs": 1, "g/cm3": 1, "mg/m3": 1},
    "liquid_limit": PERCENT,
    "plastic_limit": PERCENT,
    "dry_mass_g": GRAMS,
    "washed_mass_g": GRAMS,
    "passing_mm": {"": 1, "mm": 1, "um": 0.001},
    "meniscus": {"": 1, "g/l": 1},
    "blank": {"": 1, "g/l": 1, "g/cm3": 1},
    "blank_temperature_c": {"": 1, "°c": 1, "c": 1},
    "temperature_c": {"": 1, "°c": 1, "c": 1},
}
FACTS = (*TEXT_FACTS, *NUMBER_FACTS)
Facts = dict[str, Any]


class Column(NamedTuple):
    number: int
    heading: str
    role: str | None
    unit: str
    name: str  # the heading's line that has no meaning: perhaps a sample's


@dataclass
class Part:
    """One sample's share of one table, as a section of its sheet."""

    kind: str  # "sieve" or "hydrometer"
    where: str
    facts: Facts
    section: dict[str, Any] = field(default_factory=dict)
    problem: str | None = None
    doubtful: bool = False  # it failed, and may be no sieve table at all


@dataclass
class Context:
    """One grid while it is read."""

    rows: list[list[Any]]
    numbers: Numbers
    options: Options
    notes: list[str]
    place: str = ""  # the worksheet, for messages
    is_workbook: bool = False
    facts: Facts = field(default_factory=dict)  # from the labels so far
    titles: list[str] = field(default_factory=list)

    def where(self, row: int) -> str:
        return f"{self.place}row {row + 1}"

    def note(self, text: str) -> None:
        if (note := self.place + text) not in self.notes and len(self.notes) < 40:
            self.notes.append(note)

    def fact(self, role: str, cell: Any, unit: str = "") -> Facts:
        if is_empty(cell):
            return {}
        if role in TEXT_FACTS:
            return {role: cell if role.startswith("start") else text_of(cell)}
        if (
            role in ("liquid_limit", "plastic_limit")
            and folded(text_of(cell)).replace(".", "") == "np"
        ):
            return {"non_plastic": True}
        try:
            return {role: self.numbers.in_unit(cell, NUMBER_FACTS[role], unit)}
        except InputError:
            if role != "depth_m":
                raise
            return {"description": f"Depth {text_of(cell)}"}  # such as a range

    def read_labels(self, number: int) -> None:
        """A row outside any table: "Gs | 2.65", "Sample: A", or a title."""
        cells = [cell for cell in self.rows[number] if not is_empty(cell)]
        if len(cells) == 1 and isinstance(cells[0], str) and ": " in cells[0]:
            cells = cells[0].split(": ", 1)
        found = False
        for label, value in pairwise(cells):
            role, unit = meaning(label) if isinstance(label, str) else (None, "")
            if role in FACTS and role != "replicate" and not (found and role == "sample"):
                try:
                    self.facts |= self.fact(role, value, unit)
                except InputError as error:
                    self.note(f"row {number + 1} is passed over: {error}")
                    continue
                found = True
                self.note(
                    f"{text_of(label).rstrip(':')} is {text_of(value):.40} (row {number + 1})"
                )
        if not found:
            self.titles += [cell for cell in cells[:3] if isinstance(cell, str)]


def columns_of(headings: Sequence[list[Any]]) -> list[Column]:
    """A heading with nothing to its right spans the columns that a lower row names."""
    columns, spanning = [], [""] * len(headings)
    for number in range(max(map(len, headings))):
        own = ["" if is_empty(cell := at(row, number)) else text_of(cell) for row in headings]
        for line, text in enumerate(own):
            if text or any(own[:line]):
                spanning[line] = text
        lines = [
            text or (spanning[line] if any(own[line:]) else "") for line, text in enumerate(own)
        ]
        if lines := [text for text in lines if text]:
            columns.append(_column(number, lines))
    return columns


def _column(number: int, lines: list[str]) -> Column:
    meanings = [meaning(line) for line in lines]
    # "Sample 1" over or under a real heading is a name, as is a line with no meaning at all.
    names = [
        line
        for line, found in zip(lines, meanings, strict=True)
        if found.role in (None, "sample") and not _is_unit(line)
    ]
    told = [line for line in lines if line not in names]
    whole = meaning(" ".join(told))
    first = next(
        (
            found.role
            for line, found in zip(lines, meanings, strict=True)
            if line in told and found.role
        ),
        None,
    )
    role = whole.role if whole.role in (*AMOUNTS, "tare", "gross") or first is None else first
    if role is None and any(found.role == "sample" for found in meanings):
        role = "sample"
    unit = whole.unit or next(
        (found.unit for line, found in zip(lines, meanings, strict=True) if line in told), ""
    )
    return Column(number, " ".join(lines), role, unit, names[-1] if names else "")


def _is_unit(line: str) -> bool:
    bare = folded(line).strip("()[] ")
    return bare in ("#", "°c", "no", "no.") or (
        bool(meaning(line).unit)
        and len(bare) <= 7
        and not any(map(str.isdigit, bare.replace("cm3", "")))
    )


def first_of(columns: Sequence[Column], *roles: str) -> Column | None:
    return next((column for role in roles for column in columns if column.role == role), None)


class Samples:
    """Sorts a long table's rows by sample. An empty name means the one above, as in merged cells."""

    _KEYS = ("sample", "location", "depth_m", "replicate", "test")

    def __init__(
        self, context: Context, columns: Sequence[Column], per_row: Sequence[str] = ()
    ) -> None:
        self._context = context
        found = (first_of(columns, role) for role in FACTS if role not in per_row)
        self._columns = [column for column in found if column]
        self._keys = [column.number for column in self._columns if column.role in self._KEYS]
        self._last: tuple[str, ...] = ()
        self.rows: dict[tuple[str, ...], list[int]] = {}

    @property
    def keyed(self) -> bool:
        return bool(self._keys)

    def add(self, number: int) -> None:
        row = self._context.rows[number]
        key = tuple(text_of(at(row, column)) for column in self._keys)
        self._last = key if any(key) else self._last
        self.rows.setdefault(self._last, []).append(number)

    def facts(self, numbers: Sequence[int]) -> Facts:
        context, facts = self._context, dict(self._context.facts)
        for column in self._columns:
            cells = (at(context.rows[number], column.number) for number in numbers)
            facts |= context.fact(
                column.role or "", next((c for c in cells if not is_empty(c)), ""), column.unit
            )
        return facts
