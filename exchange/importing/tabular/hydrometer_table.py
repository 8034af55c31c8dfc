"""A table of hydrometer readings against time."""

from collections.abc import Callable, Mapping, Sequence
from functools import partial
from typing import Any

from core.base.errors import InputError
from exchange.importing.tabular import times
from exchange.importing.tabular.cells import at, is_empty, looks_numeric
from exchange.importing.tabular.columns import Column, Context, Facts, Part, Samples, first_of

_PER_ROW = ("blank", "temperature_c", "start", "start_date")
_READING_UNITS = {"": 1.0, "g/l": 1.0, "g/cm3": 1.0, "g/ml": 1.0}
_DEPTH_UNITS = {"": 1, "cm": 1, "mm": 0.1}


class HydrometerTable:
    def __init__(self, context: Context, columns: list[Column]) -> None:
        self._context, self._columns = context, columns
        timed = [column for column in columns if column.role in ("elapsed", "time")]
        self._time = max(
            timed, key=lambda column: (column.role == "elapsed", column.unit in ("min", "s", "h"))
        )
        self._reading = next(column for column in columns if column.role == "reading")

    def is_data(self, row: list[Any]) -> bool:
        cell = at(row, self._time.number)
        return looks_numeric(cell) or times.is_clock(cell)

    def read(self, first: int, is_heading: Callable[[int], bool]) -> tuple[list[Part], int]:
        context = self._context
        samples, end = Samples(context, self._columns, _PER_ROW), len(context.rows)
        for number in range(first, end):
            row = context.rows[number]
            if self.is_data(row) or looks_numeric(at(row, self._reading.number)):
                samples.add(number)
            elif is_heading(number) or not (samples.keyed or all(map(is_empty, row))):
                end = number
                break
        parts = []
        for numbers in samples.rows.values():
            part = Part("hydrometer", context.where(numbers[0]), dict(context.facts))
            try:
                part.facts = samples.facts(numbers)
                part.section = self._section(numbers, part.facts)
            except InputError as error:
                part.problem = str(error)
            if part.section or part.problem:
                parts.append(part)
        return parts, end

    def _each(self, numbers: Sequence[int], read: Callable[[list[Any]], Any]) -> list[Any]:
        values = []
        for number in numbers:
            try:
                values.append(read(self._context.rows[number]))
            except InputError as error:
                raise InputError(f"{self._context.where(number)}: {error}") from None
        return values

    def _number(
        self, column: Column, factors: Mapping[str, float], unit: str, row: list[Any]
    ) -> float:
        return self._context.numbers.in_unit(at(row, column.number), factors, unit)

    def _cell(self, row: list[Any], role: str) -> Any:
        column = first_of(self._columns, role)
        return at(row, column.number) if column else ""

    def _section(self, numbers: Sequence[int], facts: Facts) -> dict[str, Any]:
        context = self._context
        unread = [n for n in numbers if is_empty(at(context.rows[n], self._reading.number))]
        if len(unread) == len(numbers):
            return {}
        elapsed = dict(zip(numbers, self._elapsed_min(numbers, facts, unread), strict=True))
        taken = [
            n for n in numbers if n not in unread and elapsed[n] != 0
        ]  # at time zero it gives no size
        if skipped := [str(n + 1) for n in numbers if n not in taken and elapsed[n] != 0]:
            context.note(f"no reading in row {', '.join(skipped[:10])}")
        section: dict[str, Any] = {"elapsed_min": [elapsed[n] for n in taken]}
        for role, factors in (
            ("reading", _READING_UNITS),
            ("blank", _READING_UNITS),
            ("effective_depth_cm", _DEPTH_UNITS),
        ):
            column = first_of(self._columns, role)
            if column and any(not is_empty(at(context.rows[n], column.number)) for n in taken):
                unit = column.unit if column.unit in factors else ""
                section[role] = self._each(taken, partial(self._number, column, factors, unit))
        if first_of(self._columns, "temperature_c"):
            section["temperature_c"] = self._each(taken, self._celsius)
        elif "temperature_c" in facts:
            section["temperature_c"] = facts["temperature_c"]
        used = [self._time, *(first_of(self._columns, role) for role in section)]
        context.note(
            f"hydrometer readings from {', '.join(repr(c.heading[:40]) for c in used if c)}"
        )
        return section | self._scale(section["reading"])

    def _scale(self, readings: list[float]) -> dict[str, str]:
        unit, context = self._reading.unit, self._context
        if context.options.given("hydrometer", "scale") or not readings:
            return {}
        if unit in ("g/l", "g/cm3"):
            return {"scale": "152H" if unit == "g/l" else "g/cm3"}
        dense = all(0.98 <= reading <= 1.1 for reading in readings)
        if dense and context.options.given("hydrometer", "depth_cm", "method"):
            supplied = context.options.supplied["hydrometer"]
            if not str(supplied.get("method")).startswith(("astm", "aashto")):
                return {"scale": "g/cm3"}
        scale = "151H" if dense else "152H"
        context.note(
            f"the scale is taken as {scale} (judged from the values; see --set hydrometer.scale=)"
        )
        return {"scale": scale}

    def _celsius(self, row: list[Any]) -> float:
        column = first_of(self._columns, "temperature_c")
        assert column
        value, unit = self._context.numbers.read(at(row, column.number))
        unit = (unit or column.unit).lstrip("°")
        return round(
            (value - 32) / 1.8 if unit == "f" else value - 273.15 if unit == "k" else value, 6
        )

    def _elapsed_min(
        self, numbers: Sequence[int], facts: Facts, unread: Sequence[int]
    ) -> list[float]:
        context, column = self._context, self._time
        first = context.rows[numbers[0]]
        if not times.is_clock(at(first, column.number)):
            unit = column.unit if column.unit in times.MINUTES else ""
            if not unit and not context.numbers.read(at(first, column.number))[1]:
                context.note("times are taken as minutes; put (s) or (h) in the heading if not")
            return self._each(
                numbers,
                lambda row: context.numbers.in_unit(at(row, column.number), times.MINUTES, unit),
            )
        start = self._start(first, facts)
        if column.role == "elapsed" or (
            start is None and times.duration_min(at(first, column.number), "hh:mm") <= 5
        ):
            return self._each(
                numbers, lambda row: times.duration_min(at(row, column.number), column.unit)
            )
        clock = self._each(
            numbers,
            lambda row: times.when(self._day(row), at(row, column.number), self._cell(row, "half")),
        )
        if start is None and numbers[0] in unread:
            start = clock[0]
            context.note(f"time zero is the time in row {numbers[0] + 1}, which has no reading")
        if start is None:
            raise InputError("has clock times but no time zero; add --start, like --start 09:30")
        return times.elapsed_min(start, clock)

    def _day(self, row: list[Any]) -> Any:
        """Of several date columns, the one nearest the time."""
        dates = [column for column in self._columns if column.role == "date"]
        nearest = min(
            dates, key=lambda column: abs(column.number - self._time.number), default=None
        )
        return at(row, nearest.number) if nearest else ""

    def _start(self, first: list[Any], facts: Facts) -> times.When | None:
        if chosen := self._context.options.start:
            return times.when(chosen)
        if not is_empty(clock := self._cell(first, "start")):
            return times.when(
                self._cell(first, "start_date"), clock, self._cell(first, "start_half")
            )
        return times.when(facts.get("start_date", ""), facts["start"]) if "start" in facts else None
