"""A table of text, which each output lays out in its own way."""

from collections.abc import Sequence
from typing import NamedTuple

from core.base.numbers import MISSING


class Table(NamedTuple):
    title: str
    headings: Sequence[str]  # none: a list of labels and values
    rows: Sequence[Sequence[str]]
    note: str = ""
    text_columns: int = 1  # the leading columns that are words, not numbers


def minutes(value: float | None) -> str:
    if value is None:
        return MISSING
    return f"{round(value, 3 if value < 1 else 2 if value < 100 else 1):g}"
