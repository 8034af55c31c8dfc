"""Rows of headings as columns with meanings."""

from collections.abc import Sequence
from typing import Any, Literal, NamedTuple

from exchange.importing.tabular.cells import cell_at, folded, is_empty, text_of
from exchange.importing.tabular.vocabulary import SIEVE_VALUES, SIZES, TIMES, meaning

MOST_HEADINGS = 300  # that are looked at to tell what kind of table a row heads


class Column(NamedTuple):
    """One column of a table, with what its heading was taken to mean."""

    number: int  # from 0
    heading: str  # all its lines
    role: str | None  # as `vocabulary` names them
    unit: str
    name: str  # the heading's line that has no meaning: perhaps a sample's


def first_of(columns: Sequence[Column], *roles: str) -> Column | None:
    """The first column with the first of these roles that any column has."""
    for role in roles:
        for column in columns:
            if column.role == role:
                return column
    return None


def roles_in(row: list[Any]) -> set[str | None]:
    return {meaning(cell).role for cell in row[:MOST_HEADINGS] if isinstance(cell, str) and cell}


def has_hydrometer_roles(roles: set[str | None]) -> bool:
    return "reading" in roles and not roles.isdisjoint(TIMES)


def kind_of_table(row: list[Any]) -> Literal["sieve", "hydrometer"] | None:
    """The kind of table that this row could be the headings of."""
    roles = roles_in(row)
    if has_hydrometer_roles(roles):
        return "hydrometer"
    if roles.isdisjoint(SIZES):
        return None
    filled = sum(not is_empty(cell) for cell in row[:MOST_HEADINGS])
    return "sieve" if filled > 1 else None


def columns_of(headings: Sequence[list[Any]]) -> list[Column]:
    """A heading with nothing to its right spans the columns that a lower row names."""
    columns = []
    spanning = [""] * len(headings)  # for each line, the heading that reaches this far
    for number in range(max(map(len, headings))):
        cells = [cell_at(row, number) for row in headings]
        own = ["" if is_empty(cell) else text_of(cell) for cell in cells]
        lines = []
        for line, text in enumerate(own):
            if text or any(own[:line]):  # a new heading above ends the spans below it
                spanning[line] = text
            if spanning[line] and any(own[line:]):
                lines.append(spanning[line])
        if lines:
            columns.append(_column(number, lines))
    return columns


def _column(number: int, lines: list[str]) -> Column:
    # "Sample 1" over or under a real heading is a name, as is a line with no meaning at all.
    names = [
        line for line in lines if meaning(line).role in (None, "sample") and not _is_unit(line)
    ]
    telling = [line for line in lines if line not in names]
    together = meaning(" ".join(telling))
    line_roles = [meaning(line).role for line in telling if meaning(line).role]
    role = together.role
    if line_roles and role not in SIEVE_VALUES:
        role = line_roles[0]
    if role is None and any(meaning(line).role == "sample" for line in lines):
        role = "sample"
    unit = together.unit
    if telling and not unit:
        unit = meaning(telling[0]).unit
    return Column(number, " ".join(lines), role, unit, name=names[-1] if names else "")


def _is_unit(line: str) -> bool:
    """Whether this line of a heading is only a unit, such as "(g)"."""
    bare = folded(line).strip("()[] ")
    if bare in ("#", "°c", "no", "no."):
        return True
    has_digit = any(map(str.isdigit, bare.replace("cm3", "")))
    return bool(meaning(line).unit) and len(bare) <= 7 and not has_digit
