"""A table with sizes down one column: one sample, many in a long list, or one to a column."""

import re
from collections.abc import Callable, Mapping, Sequence
from typing import Any, NamedTuple

from core.base.errors import InputError
from exchange.importing.options import Basis
from exchange.importing.tabular import amounts
from exchange.importing.tabular.amounts import Series
from exchange.importing.tabular.cells import cell_at, is_empty, is_empty_row, text_of
from exchange.importing.tabular.columns import Column, first_of
from exchange.importing.tabular.context import FACTS, Context, Part
from exchange.importing.tabular.groups import Group, find_groups
from exchange.importing.tabular.numbers import GRAMS, PERCENT, looks_numeric
from exchange.importing.tabular.sample_rows import SampleRows
from exchange.importing.tabular.sieve_section import from_masses, from_percents
from exchange.importing.tabular.sizes import NOT_A_SIZE, Label, label_of, millimetres, unit_of
from exchange.importing.tabular.vocabulary import SIZES, is_numbered, meaning

_RESULT_LABEL = re.compile(r"(?i)d ?_?[0-9]{1,2}\b|c[cu]\b")  # D50, Cu or Cc, under a table
_WEIGHED_ROLES = ("mass", "cumulative-mass", "gross")


class _Sample(NamedTuple):
    """A sample whose values have been read, while their basis is still to be settled."""

    part: Part
    group: Group
    numbers: Sequence[int]  # of its rows
    series: Series


def _size_preference(column: Column) -> tuple[bool, bool, int]:
    """Best is a metric opening, then any opening, and then the column farthest left."""
    return column.unit in ("mm", "um"), column.role == "size", -column.number


def _has_digit(text: str) -> bool:
    return any(map(str.isdigit, text))


class SieveTable:
    """Reads the rows under one set of headings into a [sieve] or [curve] section for each sample.

    The columns must include one of sizes. The unit of the sizes and the basis of the values are
    settled once for the whole table, and InputError is raised if they cannot be. A cell that
    cannot be read fails its own sample, naming its row, and no other.
    """

    def __init__(
        self,
        context: Context,
        columns: list[Column],
        where: Callable[[int, int], str] | None = None,
    ) -> None:
        """`where` names the place in the file of a row and a column, if the table was turned over."""
        self._context = context
        self._columns = columns
        self._where = where or (lambda row, _: context.where(row))
        sized = [column for column in columns if column.role in SIZES]
        self._size = max(sized, key=_size_preference)
        self._sieve_name = next((column for column in sized if column is not self._size), None)
        self._width = columns[-1].number + 1
        self._labels: dict[int, Label] = {}  # of the table's rows, by number
        self._label_cache: dict[tuple[Any, Any], Label] = {}  # a long table repeats its sizes

    def can_begin_with(self, row: list[Any]) -> bool:
        """Whether the headings are over: this row has a size, or a fact about each sample."""
        if self._label(row).kind in ("size", "pan"):
            return True
        text = text_of(cell_at(row, self._size.number))
        has_value = any(looks_numeric(cell) for n, cell in enumerate(row) if n != self._size.number)
        role = meaning(text).role
        is_fact = role in FACTS and role != "sample"
        may_be_mistyped_size = _has_digit(text)
        return has_value and (is_fact or may_be_mistyped_size)

    def read(self, first: int, is_heading: Callable[[int], bool]) -> tuple[list[Part], int]:
        """The samples, and the row at which the table has ended."""
        context = self._context
        others = [c for c in self._columns if c not in (self._size, self._sieve_name)]
        groups = find_groups(context, first, others, self._size)
        value_columns = {group.value.number for group in groups}
        self._columns = [c for c in self._columns if c.number not in value_columns]
        samples = SampleRows(context, self._columns if len(groups) == 1 else [])
        end = self._collect(first, groups, samples, is_heading)
        sizes = [label for label in set(self._labels.values()) if label.kind == "size"]
        if not groups or not sizes:
            return [], end
        if len(sizes) == 1 and groups[0].value.role in (None, "percent"):
            return [], end  # too little to show that this is a sieve table
        unit, how = unit_of(
            bare=[label.value for label in sizes if not label.unit],
            stated=self._stated_unit(),
            chosen=context.options.size_unit,
            has_names=self._size.role == "sieve" and any(label.unit for label in sizes),
        )
        parts = self._parts(groups, samples, unit)
        context.note(f"sizes from {self._size.heading!r:.60}, in {how}")
        return parts, end

    def _stated_unit(self) -> str:
        """The unit of size in the heading, or else in a title."""
        if self._size.unit:
            return self._size.unit
        if self._size.role == "sieve" and is_numbered(self._size.heading):
            return "mesh"
        title_units = (meaning(title).unit for title in self._context.titles)
        return next((unit for unit in title_units if unit in ("mm", "um", "phi")), "")

    # Finding the table's rows.

    def _label(self, row: list[Any]) -> Label:
        size = cell_at(row, self._size.number)
        name = cell_at(row, self._sieve_name.number) if self._sieve_name else ""
        if (size, name) not in self._label_cache:
            self._label_cache[size, name] = self._new_label(size, name)
        return self._label_cache[size, name]

    def _new_label(self, size: Any, name: Any) -> Label:
        """The sieve's name stands in for a pan, a total, or a size that was left out."""
        try:
            by_size = label_of(size, self._context.numbers)
            by_name = label_of(name, self._context.numbers)
        except InputError:
            return NOT_A_SIZE
        if by_name.kind in ("pan", "total") or (is_empty(size) and by_name.unit):
            return by_name
        return by_size

    def _collect(
        self,
        first: int,
        groups: list[Group],
        samples: SampleRows,
        is_heading: Callable[[int], bool],
    ) -> int:
        """Give the table's rows to `samples`, and return the row at which it has ended."""
        context = self._context
        after_pan = False
        for number in range(first, len(context.rows)):
            row = context.rows[number]
            label = self._label(row)
            if label.kind == "other":
                if is_empty_row(row) or self._read_facts(number, groups):
                    continue
                first_cell = next(cell for cell in row if not is_empty(cell))
                if meaning(text_of(first_cell)).role == "ignored":
                    continue
                if is_heading(number):
                    return number
                if label_of(first_cell, context.numbers).kind == "total":
                    continue
                if not self._is_mistyped_row(number, groups, samples.are_named, after_pan):
                    return number
            else:
                after_pan = label.kind in ("pan", "total")
            if label.kind != "total":
                self._labels[number] = label
                samples.add(number)
        return len(context.rows)

    def _read_facts(self, number: int, groups: list[Group]) -> bool:
        """Read a row such as "Dry mass", with a value for each sample. False if it is not one."""
        row = self._context.rows[number]
        role, unit = meaning(text_of(cell_at(row, self._size.number)) or text_of(cell_at(row, 0)))
        if role not in FACTS or (role == "sample" and self._labels):
            return False
        for group in groups:
            try:
                group.facts |= self._context.fact(role, cell_at(row, group.value.number), unit)
            except InputError as error:
                group.facts["problem"] = f"{self._where(number, group.value.number)}: {error}"
        if len(groups) == 1 and role not in groups[0].facts:
            self._context.read_labels(number)
        return True

    def _is_mistyped_row(
        self, number: int, groups: list[Group], rows_are_named: bool, after_pan: bool
    ) -> bool:
        """Whether a row with no size is still the table's. A slip must not pass for the table's end."""
        rows = self._context.rows
        text = text_of(cell_at(rows[number], self._size.number))
        if _RESULT_LABEL.match(text) or meaning(text).role == "sample":
            return False
        has_value = any(looks_numeric(cell_at(rows[number], g.value.number)) for g in groups)
        following = (row for row in rows[number + 1 : number + 4] if not is_empty_row(row))
        next_label = self._label(next(following, []))
        sieves_go_on = next_label.kind in ("size", "pan")
        if rows_are_named:
            return has_value or sieves_go_on
        if after_pan or not has_value:
            return False
        return _has_digit(text) or (sieves_go_on and next_label not in self._labels.values())

    # Reading the values in those rows.

    def _parts(self, groups: list[Group], samples: SampleRows, unit: str) -> list[Part]:
        """A part for each sample that has any values."""
        parts = []
        readable = []
        for group in groups:
            name = {"sample": group.name} if group.name else {}
            for numbers in samples.rows.values():
                where = self._where(numbers[0], group.value.number)
                part = Part("sieve", where, self._context.facts | name)
                try:
                    part.facts = samples.facts(numbers) | name | group.facts
                    series = self._series(
                        group, group.value, numbers, unit, strict=len(groups) == 1
                    )
                except InputError as error:
                    part.problem = str(error)
                    parts.append(part)
                    continue
                if series.values:
                    part.problem = part.facts.get("problem")
                    parts.append(part)
                    readable.append(_Sample(part, group, numbers, series))
        if not readable:
            return parts
        basis, factor = self._settle_basis(groups, [sample.series for sample in readable])
        for sample in readable:
            try:
                sample.part.section = self._section(sample, basis, factor, unit)
            except InputError as error:
                sample.part.problem = str(error)
        return parts

    def _series(
        self, group: Group, column: Column, numbers: Sequence[int], unit: str, strict: bool
    ) -> Series:
        """One sample's values in one column.

        It is `strict` for a table's only column of values, where a gap or an extra cell is likely
        to be a slip. Among several samples' columns, a gap is a sieve that one of them did not use.
        """
        context = self._context
        weighed = column.role in _WEIGHED_ROLES
        factors = GRAMS if weighed else GRAMS | PERCENT
        heading_unit = ""
        if column.unit in factors or (weighed and column.unit.isalpha()):
            heading_unit = column.unit
        tare = group.tare if column is group.value else None
        points: list[tuple[float, float]] = []
        pan = None
        gap = None  # the last row with no value, below one that has
        for number in numbers:
            row = context.rows[number]
            label = self._labels[number]
            cell = cell_at(row, column.number)
            if label.kind != "other":
                if is_empty(cell):
                    if strict and label.kind == "size":
                        where = self._where(number, column.number)
                        context.note(f"{where} has no value: that sieve is left out")
                        if points:
                            gap = number
                    continue
                if weighed and gap is not None:
                    where = self._where(gap, column.number)
                    raise InputError(f"{where}: has no mass; write 0 if the sieve was empty")
            try:
                self._check_row(row, label, strict)
                value = self._net_value(row, cell, factors, heading_unit, tare)
                if value < 0 and column.role != "passing":
                    raise InputError(f"{value:g} is negative")
                size_mm = millimetres(label, unit) if label.kind == "size" else 0
                if size_mm == 0 and pan is not None:
                    raise InputError("is a second pan")
            except InputError as error:
                raise InputError(f"{self._where(number, column.number)}: {error}") from None
            if size_mm == 0:
                pan = value
            else:
                points.append((size_mm, value))
        points.sort(reverse=True)
        return Series([size_mm for size_mm, _ in points], [value for _, value in points], pan)

    def _check_row(self, row: list[Any], label: Label, strict: bool) -> None:
        if label.kind == "other":
            size = cell_at(row, self._size.number)
            label_of(size, self._context.numbers)  # may raise a more helpful error
            raise InputError(f"{text_of(size)!r:.40} is not a sieve size")
        has_extra_value = len(row) > self._width and looks_numeric(row[-1])
        if has_extra_value and strict and not self._context.is_workbook:
            raise InputError(
                "has more values than there are headings; is a decimal comma unquoted?"
            )

    def _net_value(
        self,
        row: list[Any],
        cell: Any,
        factors: Mapping[str, float],
        heading_unit: str,
        tare: Column | None,
    ) -> float:
        numbers = self._context.numbers
        value = numbers.in_unit(cell, factors, heading_unit)
        if tare is None:
            return value
        return round(value - numbers.in_unit(cell_at(row, tare.number), GRAMS, tare.unit), 9)

    def _settle_basis(self, groups: list[Group], all_series: list[Series]) -> tuple[Basis, int]:
        """The basis, and the factor that turns its percentages into percent. The user is told."""
        first = groups[0]
        role = "mass" if first.value.role == "gross" else first.value.role
        basis, judged = amounts.settle_basis(self._context.options.basis or role, all_series)
        factor = amounts.percent_factor(basis, all_series)
        source = f"{len(groups)} columns" if len(groups) > 1 else repr(first.value.heading[:60])
        note = f"{amounts.BASIS_NAMES[basis]} from {source}"
        if first.tare:
            note += " less the tare"
        if factor > 1:
            note += ", as fractions of 1"
        if judged:
            note += " (judged from the values; see --basis)"
        self._context.note(note)
        return basis, factor

    def _section(self, sample: _Sample, basis: Basis, factor: float, unit: str) -> dict[str, Any]:
        part, group, numbers, series = sample
        if amounts.is_weighed(basis):
            theirs = None
            if group.check:
                theirs = self._series(group, group.check, numbers, unit, strict=False)
            return from_masses(self._context, part.facts, basis, series, theirs)
        sources = self._sources(numbers, unit)
        percents = amounts.percent_passing(basis, series, factor)
        return from_percents(series.sizes_mm, percents, sources)

    def _sources(self, numbers: Sequence[int], unit: str) -> dict[float, str]:
        """Where each size's point came from, if a column says so, as our own export's does."""
        column = first_of(self._columns, "source")
        if column is None:
            return {}
        sources = {}
        for number in numbers:
            label = self._labels[number]
            if label.kind == "size":
                cell = cell_at(self._context.rows[number], column.number)
                sources[millimetres(label, unit)] = text_of(cell)
        return sources
