"""A table with sizes down one column: one sample, many in a long list, or one to a column."""

import re
from collections.abc import Callable, Sequence
from typing import Any

from core.base.errors import InputError
from exchange.importing.options import Basis
from exchange.importing.tabular import amounts
from exchange.importing.tabular.amounts import Series
from exchange.importing.tabular.cells import GRAMS, PERCENT, at, is_empty, looks_numeric, text_of
from exchange.importing.tabular.columns import FACTS, Column, Context, Part, Samples, first_of
from exchange.importing.tabular.groups import Group, find_groups
from exchange.importing.tabular.sieve_section import from_masses, from_percents
from exchange.importing.tabular.sizes import Label, label_of, millimetres, unit_of
from exchange.importing.tabular.vocabulary import is_numbered, meaning

_RESULT_LABEL = re.compile(r"(?i)d ?_?[0-9]{1,2}\b|c[cu]\b")


class SieveTable:
    def __init__(
        self,
        context: Context,
        columns: list[Column],
        where: Callable[[int, int], str] | None = None,
    ) -> None:
        self._context, self._columns = context, columns
        self._where = where or (lambda row, _: context.where(row))
        sized = [c for c in columns if c.role in ("size", "sieve")]
        self._size = max(sized, key=lambda c: (c.unit in ("mm", "um"), c.role == "size", -c.number))
        self._sieve_name = next((column for column in sized if column is not self._size), None)
        self._labels: dict[int, Label] = {}
        self._width = columns[-1].number + 1
        self._known: dict[Any, Label] = {}

    def label(self, row: list[Any]) -> Label:
        cell = at(row, self._size.number)
        named = at(row, self._sieve_name.number) if self._sieve_name else ""
        if (cell, named) not in self._known:
            try:
                own, other = (label_of(text, self._context.numbers) for text in (cell, named))
            except InputError:
                own = other = Label("other")
            from_name = other.kind in ("pan", "total") or (is_empty(cell) and other.unit)
            self._known[cell, named] = other if from_name else own
        return self._known[cell, named]

    def begins(self, row: list[Any]) -> bool:
        """Whether the headings are over: this row has a size, or a fact about each sample."""
        text = text_of(at(row, self._size.number))
        valued = any(looks_numeric(cell) for n, cell in enumerate(row) if n != self._size.number)
        mistyped = valued and any(map(str.isdigit, text))
        return (
            self.label(row).kind in ("size", "pan")
            or mistyped
            or (valued and meaning(text).role in FACTS[1:])
        )

    def read(self, first: int, is_heading: Callable[[int], bool]) -> tuple[list[Part], int]:
        """The samples, and the row at which the table has ended."""
        context = self._context
        others = [c for c in self._columns if c not in (self._size, self._sieve_name)]
        groups = find_groups(context, first, others, self._size)
        self._columns = [
            c for c in self._columns if all(c.number != g.value.number for g in groups)
        ]
        samples = Samples(context, self._columns if len(groups) == 1 else [])
        end = self._collect(first, groups, samples, is_heading)
        sizes = [label for label in set(self._labels.values()) if label.kind == "size"]
        if (
            not groups
            or not sizes
            or (len(sizes) < 2 and groups[0].value.role in (None, "percent"))
        ):
            return [], end
        stated = self._size.unit or (
            "mesh" if self._size.role == "sieve" and is_numbered(self._size.heading) else ""
        )
        if not stated:
            stated = next(
                (m.unit for m in map(meaning, context.titles) if m.unit in ("mm", "um", "phi")), ""
            )
        bare = [label.value for label in sizes if not label.unit]
        units = {label.unit for label in sizes} - {""}
        unit, how = unit_of(
            bare, stated, context.options.size_unit, bool(units) and self._size.role == "sieve"
        )
        parts = self._parts(groups, samples, unit)
        context.note(f"sizes from {self._size.heading!r:.60}, in {how}")
        return parts, end

    def _collect(
        self, first: int, groups: list[Group], samples: Samples, is_heading: Callable[[int], bool]
    ) -> int:
        context, closed = self._context, False
        for number in range(first, len(context.rows)):
            row = context.rows[number]
            label = self.label(row)
            if label.kind == "other":
                cells = [cell for cell in row if not is_empty(cell)]
                if (
                    not cells
                    or self._read_facts(number, groups)
                    or meaning(text_of(cells[0])).role == "ignored"
                ):
                    continue
                if is_heading(number):
                    return number
                if label_of(cells[0], context.numbers).kind == "total":
                    continue
                if not self._is_bad_row(number, groups, samples.keyed, closed):
                    return number
            closed = label.kind in ("pan", "total") or (closed and label.kind == "other")
            if label.kind != "total":
                self._labels[number] = label
                samples.add(number)
        return len(context.rows)

    def _read_facts(self, number: int, groups: list[Group]) -> bool:
        """A row such as "Dry mass", with a value for each sample."""
        row = self._context.rows[number]
        role, unit = meaning(text_of(at(row, self._size.number)) or text_of(at(row, 0)))
        if role not in FACTS or (role == "sample" and self._labels):
            return False
        for group in groups:
            try:
                group.facts |= self._context.fact(role, at(row, group.value.number), unit)
            except InputError as error:
                group.facts["problem"] = f"{self._where(number, group.value.number)}: {error}"
        if len(groups) == 1 and role not in groups[0].facts:
            self._context.read_labels(number)
        return True

    def _is_bad_row(self, number: int, groups: list[Group], keyed: bool, closed: bool) -> bool:
        """A mistyped size must not pass for the table's end."""
        rows = self._context.rows
        text = text_of(at(rows[number], self._size.number))
        has_value = any(looks_numeric(at(rows[number], group.value.number)) for group in groups)
        following = next(
            (row for row in rows[number + 1 : number + 4] if not all(map(is_empty, row))), []
        )
        goes_on = self.label(following).kind in ("size", "pan") and (
            keyed or self.label(following) not in self._labels.values()
        )
        if _RESULT_LABEL.match(text) or (closed and not keyed) or meaning(text).role == "sample":
            return False
        return (has_value and (keyed or any(map(str.isdigit, text)) or goes_on)) or (
            goes_on and keyed
        )

    def _series(
        self, group: Group, column: Column, numbers: Sequence[int], unit: str, wide: bool
    ) -> Series:
        context = self._context
        weighed = column.role in ("mass", "cumulative-mass", "gross")
        factors = GRAMS if weighed else GRAMS | PERCENT
        heading_unit = (
            column.unit if column.unit in factors or (weighed and column.unit.isalpha()) else ""
        )
        points: list[tuple[float, float]] = []
        pan = gap = None
        for number in numbers:
            row, label = context.rows[number], self._labels[number]
            try:
                if label.kind == "other":
                    cell = at(row, self._size.number)
                    label_of(cell, context.numbers)  # may have a better word for it
                    raise InputError(f"{text_of(cell)!r:.40} is not a sieve size")
                if is_empty(cell := at(row, column.number)):
                    if label.kind == "size" and column is group.value and not wide:
                        context.note(
                            f"{self._where(number, column.number)} has no value: that sieve is left out"
                        )
                    gap = (
                        number
                        if points and label.kind == "size" and column.role != "passing"
                        else gap
                    )
                    continue
                if gap is not None and weighed and not wide:
                    number = gap
                    raise InputError("has no mass; write 0 if the sieve was empty")
                if (
                    len(row) > self._width
                    and not wide
                    and looks_numeric(row[-1])
                    and not context.is_workbook
                ):
                    raise InputError(
                        "has more values than there are headings; is a decimal comma unquoted?"
                    )
                value = context.numbers.in_unit(cell, factors, heading_unit)
                if group.tare and column is group.value:
                    value = round(
                        value
                        - context.numbers.in_unit(
                            at(row, group.tare.number), GRAMS, group.tare.unit
                        ),
                        9,
                    )
                if value < 0 and column.role != "passing":
                    raise InputError(f"{value:g} is negative")
                size = millimetres(label, unit) if label.kind == "size" else 0
                if size == 0 and pan is not None:
                    raise InputError("is a second pan")
            except InputError as error:
                raise InputError(f"{self._where(number, column.number)}: {error}") from None
            if size == 0:
                pan = value
            else:
                points.append((size, value))
        points.sort(reverse=True)
        return Series([size for size, _ in points], [value for _, value in points], pan)

    def _parts(self, groups: list[Group], samples: Samples, unit: str) -> list[Part]:
        context, parts, read = self._context, [], []
        for group in groups:
            for numbers in samples.rows.values():
                name = {"sample": group.name} if group.name else {}
                part = Part(
                    "sieve", self._where(numbers[0], group.value.number), context.facts | name
                )
                try:
                    part.facts = samples.facts(numbers) | name | group.facts
                    series = self._series(group, group.value, numbers, unit, len(groups) > 1)
                except InputError as error:
                    part.problem = str(error)
                else:
                    part.problem = part.facts.get("problem")
                    if not series.values:
                        continue
                    read.append((part, group, numbers, series))
                parts.append(part)
        if not read:
            return parts
        role, every = groups[0].value.role, [series for *_, series in read]
        basis, judged = amounts.settle_basis(
            context.options.basis or ("mass" if role == "gross" else role), every
        )
        factor = 100 if amounts.are_fractions(basis, every) else 1
        source = f"{len(groups)} columns" if len(groups) > 1 else repr(groups[0].value.heading[:60])
        extras = [" less the tare" * bool(groups[0].tare), ", as fractions of 1" * (factor > 1)]
        extras.append(" (judged from the values; see --basis)" * judged)
        context.note(f"{amounts.WORDS[basis]} from {source}{''.join(extras)}")
        for part, group, numbers, series in read:
            try:
                part.section = self._section(part, group, numbers, series, basis, factor, unit)
            except InputError as error:
                part.problem = str(error)
        return parts

    def _section(
        self,
        part: Part,
        group: Group,
        numbers: Sequence[int],
        series: Series,
        basis: Basis,
        factor: float,
        unit: str,
    ) -> dict[str, Any]:
        if "mass" in basis:
            theirs = self._series(group, group.check, numbers, unit, True) if group.check else None
            return from_masses(self._context, part.facts, basis, series, theirs)
        sources = {}
        if column := first_of(self._columns, "source"):
            sources = {
                millimetres(self._labels[n], unit): text_of(
                    at(self._context.rows[n], column.number)
                )
                for n in numbers
                if self._labels[n].kind == "size"
            }
        return from_percents(
            series.sizes_mm, amounts.percent_passing(basis, series, factor), sources
        )
