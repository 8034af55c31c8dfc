"""A sieve table with its sizes along a row. It is turned over, and then read like any other."""

from dataclasses import replace
from itertools import pairwise
from typing import Any

from core.base.errors import InputError
from exchange.importing.tabular.cells import cell_at, is_empty, is_empty_row, text_of
from exchange.importing.tabular.columns import Column, kind_of_table
from exchange.importing.tabular.context import FACTS, Context, Part
from exchange.importing.tabular.numbers import looks_numeric
from exchange.importing.tabular.sieve_table import SieveTable
from exchange.importing.tabular.sizes import NOT_A_SIZE, Label, label_of
from exchange.importing.tabular.vocabulary import (
    AMOUNTS,
    SIEVE_VALUES,
    SIZES,
    meaning,
    without_vocabulary,
)

MOST_COLUMNS = 600


def read_across(context: Context, number: int) -> tuple[list[Part], int] | None:
    """The parts of a table whose sizes run along this row, and the row at which it has ended."""
    rows = context.rows
    top = rows[number][:MOST_COLUMNS]
    labels = [NOT_A_SIZE if is_empty(cell) else _size_heading(cell, context) for cell in top]
    first_size = next((n for n, label in enumerate(labels) if label.kind == "size"), 0)
    if first_size == 0 or not _could_be_sieves(labels):
        return None

    # Left of the sizes is a column that names each row. The corner is its heading.
    left_roles = [meaning(text_of(cell)).role for cell in top[:first_size]]
    name_column = left_roles.index("sample") if "sample" in left_roles else 0
    corner = meaning(text_of(top[name_column]))
    below = [n for n in range(number + 1, len(rows)) if not is_empty_row(rows[n])]
    if not below:
        return None
    downwards = [_size_heading(cell_at(rows[n], name_column), context) for n in below[:6]]
    if corner.role in SIZES and _could_be_sieves(downwards):
        return None  # the sizes run down, and the numbers along the top name the samples
    corner_fits = corner.role in ("sample", *SIZES) or is_empty(top[name_column])
    if not corner_fits and not any(label.unit for label in labels):
        return None

    end = next((n for n in below if _ends_table(rows[n], first_size)), len(rows))
    value_rows = [
        n
        for n in below
        if n < end and label_of(cell_at(rows[n], name_column), context.numbers).kind != "total"
    ]
    turned = []
    for n, (heading, label) in enumerate(zip(top, labels, strict=True)):
        is_sieve = label.kind != "other"
        is_wanted = is_sieve or n >= first_size or meaning(text_of(heading)).role in FACTS
        if n == name_column or not is_wanted:
            continue
        if is_sieve and isinstance(heading, str):
            heading = without_vocabulary(heading)
        turned.append([heading, *(cell_at(rows[row], n) for row in value_rows)])
    columns = [Column(0, "the heading row", role="size", unit=corner.unit, name="")]
    for place, row in enumerate(value_rows, start=1):
        heading = text_of(cell_at(rows[row], name_column))
        columns.append(_turned_column(place, heading, may_be_amount=corner.role in SIZES))

    texts = [*context.titles, *map(text_of, top)]
    amount_titles = [text for text in texts if meaning(text).role in AMOUNTS]
    turned_context = replace(context, rows=turned, titles=[*context.titles, *amount_titles])
    context.note(f"sizes run along row {number + 1}")
    table = SieveTable(
        turned_context, columns, where=lambda _, column: context.where(value_rows[column - 1])
    )
    parts, _ = table.read(0, is_heading=lambda _: False)
    return parts, end


def _size_heading(cell: Any, context: Context) -> Label:
    """A size, also from a heading like "% passing 2 mm"."""
    if isinstance(cell, str):
        cell = without_vocabulary(cell)
    try:
        return label_of(cell, context.numbers)
    except InputError:
        return NOT_A_SIZE


def _could_be_sieves(labels: list[Label]) -> bool:
    """Whether there are three sizes or more, which all have units or else all rise or all fall."""
    sized = [label for label in labels if label.kind == "size"]
    values = [label.value for label in sized if label.value or label.unit]
    if len(values) < 3:
        return False
    steps = {after - before for before, after in pairwise(values)}
    if steps == {1} and values[0] > 0:  # numbered samples
        return False
    return all(label.unit for label in sized) or min(steps) > 0 or max(steps) < 0


def _ends_table(row: list[Any], first_size: int) -> bool:
    return kind_of_table(row) is not None or not any(map(looks_numeric, row[first_size:]))


def _turned_column(number: int, heading: str, may_be_amount: bool) -> Column:
    """A row of the file as a column. Its heading says what it holds, or else names its sample."""
    role, unit = meaning(heading)
    if may_be_amount and role in SIEVE_VALUES:
        return Column(number, heading, role, unit, name="")
    return Column(number, heading, role=None, unit="", name=heading)
