"""Finding the tables in a grid, among titles, labels and empty rows."""

from dataclasses import replace
from itertools import pairwise
from typing import Any

from core.base.errors import InputError
from exchange.importing.tabular.cells import at, is_empty, looks_numeric, text_of
from exchange.importing.tabular.columns import FACTS, Column, Context, Part, columns_of
from exchange.importing.tabular.hydrometer_table import HydrometerTable
from exchange.importing.tabular.sieve_table import SieveTable
from exchange.importing.tabular.sizes import Label, label_of
from exchange.importing.tabular.vocabulary import AMOUNTS, meaning, without_vocabulary

HEADING_ROWS = 4  # the most, with units and symbols
LABEL_ROWS = 500  # in a row with no table among them; then the search is given up


def _roles(row: list[Any]) -> set[str | None]:
    return {meaning(cell).role for cell in row[:300] if isinstance(cell, str) and cell}


def _kind(row: list[Any]) -> str | None:
    roles = _roles(row)
    if "reading" in roles and roles & {"time", "elapsed"}:
        return "hydrometer"
    return (
        "sieve"
        if roles & {"size", "sieve"} and sum(not is_empty(cell) for cell in row[:300]) > 1
        else None
    )


def find_parts(context: Context) -> list[Part]:
    parts: list[Part] = []
    number = last_table = 0
    while number < len(context.rows) and number - last_table < LABEL_ROWS:
        try:
            found = _across(context, number) or _down(context, number)
        except InputError as error:  # it concerns the whole table, whose end is then not known
            doubtful = not _roles(context.rows[number]) & {*AMOUNTS, "sieve"}
            return [*parts, Part("sieve", context.where(number), {}, {}, str(error), doubtful)]
        if found:
            parts += found[0]
            number = last_table = max(found[1], number + 1)
            context.titles = []
        else:
            if not _spans_next(context, number):
                context.read_labels(number)
            last_table += all(map(is_empty, context.rows[number]))
            number += 1
    return parts


def _spans_next(context: Context, number: int) -> bool:
    """Whether this row is the upper line of the headings below it, and no title or label."""
    row, below = [*context.rows[number : number + 2], []][:2]
    filled = [n for n, cell in enumerate(row) if not is_empty(cell)]
    if not filled or _kind(below) != "sieve":
        return False
    size = next(
        n
        for n, cell in enumerate(below)
        if isinstance(cell, str) and meaning(cell).role in ("size", "sieve")
    )
    labelled = meaning(text_of(row[filled[0]])).role in FACTS and (
        filled[0] <= size or len(filled) == 2
    )
    return filled[-1] > size and not (
        labelled and (len(filled) <= 2 or any(map(looks_numeric, row)))
    )


def _down(context: Context, number: int) -> tuple[list[Part], int] | None:
    """A table whose headings begin in this row."""
    rows = context.rows
    if (kind := _kind(rows[number])) is None:
        return None
    headings = (
        rows[number - 1 : number + 1]
        if number and _spans_next(context, number - 1)
        else [rows[number]]
    )
    for first in range(number + 1, min(len(rows), number + 2 * HEADING_ROWS)):
        columns, row = columns_of(headings), rows[first]
        roles = {column.role for column in columns}
        table: SieveTable | HydrometerTable
        if kind == "hydrometer" and "reading" in roles and roles & {"time", "elapsed"}:
            table = HydrometerTable(context, columns)
            is_data = table.is_data(row)
        elif kind == "sieve" and roles & {"size", "sieve"}:
            table = SieveTable(context, columns)
            is_data = table.begins(row)
        else:
            return None
        if is_data:
            return table.read(first, lambda n: _kind(rows[n]) is not None)
        if _kind(row) == kind and any(map(looks_numeric, headings[-1])):
            return None
        headings += [] if all(map(is_empty, row)) else [row]
        if len(headings) > HEADING_ROWS:
            break
    return None


def _size_heading(cell: Any, context: Context) -> Label:
    """Also one like "% passing 2 mm"."""
    try:
        return label_of(
            without_vocabulary(cell) if isinstance(cell, str) else cell, context.numbers
        )
    except InputError:
        return Label("other")


def _runs_one_way(labels: list[Label]) -> bool:
    sizes = [
        label.value for label in labels if label.kind == "size" and (label.value or label.unit)
    ]
    steps = {b - a for a, b in pairwise(sizes)}
    named = all(label.unit for label in labels if label.kind == "size")
    counts = steps == {1} and sizes[0] > 0  # numbered samples
    return len(sizes) >= 3 and not counts and (named or min(steps) > 0 or max(steps) < 0)


def _across(context: Context, number: int) -> tuple[list[Part], int] | None:
    """Sizes along this row and samples down the rows below: turned over, and read as usual."""
    rows, top = context.rows, context.rows[number][:600]
    labels = [Label("other") if is_empty(cell) else _size_heading(cell, context) for cell in top]
    first_size = next((n for n, label in enumerate(labels) if label.kind == "size"), 0)
    if not first_size or not _runs_one_way(labels):
        return None
    left = [meaning(text_of(cell)).role for cell in top[:first_size]]
    names = next((n for n, role in enumerate(left) if role == "sample"), 0)
    below = [n for n in range(number + 1, len(rows)) if not all(map(is_empty, rows[n]))]
    downwards = [_size_heading(at(rows[n], names), context) for n in below[:6]]
    if not below or (left[names] in ("size", "sieve") and _runs_one_way(downwards)):
        return None
    if (
        left[names] not in ("sample", "size", "sieve")
        and not is_empty(top[names])
        and not any(a.unit for a in labels)
    ):
        return None
    end = next(
        (n for n in below if _kind(rows[n]) or not any(map(looks_numeric, rows[n][first_size:]))),
        len(rows),
    )
    samples = [
        n
        for n in below
        if n < end and label_of(at(rows[n], names), context.numbers).kind != "total"
    ]
    hints = [
        text for text in (*context.titles, *map(text_of, top)) if meaning(text).role in AMOUNTS
    ]
    order = [
        n
        for n in range(len(top))
        if n != names
        and (labels[n].kind != "other" or meaning(text_of(top[n])).role in FACTS or n >= first_size)
    ]
    turned = [
        [
            without_vocabulary(top[n])
            if labels[n].kind != "other" and isinstance(top[n], str)
            else top[n],
            *(at(rows[r], n) for r in samples),
        ]
        for n in order
    ]
    columns = [Column(0, "the heading row", "size", meaning(text_of(top[names])).unit, "")]
    for place, row in enumerate(samples, start=1):
        name = text_of(at(rows[row], names))
        role, unit = meaning(name) if left[names] in ("size", "sieve") else (None, "")
        told = role in (*AMOUNTS, "tare", "gross")
        columns.append(
            Column(place, name, role if told else None, unit if told else "", "" if told else name)
        )
    inner = replace(context, rows=turned, titles=[*context.titles, *hints])
    context.note(f"sizes run along row {number + 1}")
    table = SieveTable(inner, columns, lambda _, column: context.where(samples[column - 1]))
    return table.read(0, lambda _: False)[0], end
