"""Which columns of a sieve table belong to which sample."""

from dataclasses import dataclass, field

from exchange.importing.tabular.cells import cell_at
from exchange.importing.tabular.columns import Column, first_of
from exchange.importing.tabular.context import Context, Facts
from exchange.importing.tabular.numbers import looks_numeric
from exchange.importing.tabular.vocabulary import (
    AMOUNTS,
    SIEVE_VALUES,
    meaning,
    without_vocabulary,
)

# Of a sample's columns, the one nearest to what was weighed is used.
_PREFERRED = (
    "mass",
    "cumulative-mass",
    "either",
    "passing",
    "retained",
    "cumulative-retained",
    "cumulative",
    "percent",
)


@dataclass
class Group:
    """The columns of one sample, or of every sample in a long table."""

    name: str  # empty if the headings name no sample
    value: Column
    tare: Column | None = None
    check: Column | None = None  # the laboratory's own percent passing, beside its masses
    facts: Facts = field(default_factory=dict)


def find_groups(context: Context, first: int, columns: list[Column], size: Column) -> list[Group]:
    """`columns` are all but the sizes', and `first` is the first row of values."""
    below = context.rows[first : first + 60]
    numeric = [
        column
        for column in columns
        if any(looks_numeric(cell_at(row, column.number)) for row in below)
    ]
    if described := [column for column in numeric if column.role in SIEVE_VALUES]:
        return _groups_by_heading(described)
    unexplained = [
        column
        for column in numeric
        if column.role is None or (column.role == "sample" and column.number > size.number)
    ]
    others = [column for column in columns if column not in unexplained]
    rows_name_samples = len(unexplained) == 1 and first_of(others, "sample") is not None
    return [_one_column_group(context, column, rows_name_samples) for column in unexplained]


def _one_column_group(context: Context, column: Column, rows_name_samples: bool) -> Group:
    """For a column whose heading does not say what it holds. The nearest title may."""
    title_roles = (meaning(title).role for title in reversed(context.titles))
    role = next((role for role in title_roles if role in AMOUNTS), None)
    if role is None and column.unit == "g":
        role = "either"
    if rows_name_samples:
        name = ""
    elif column.unit == "g":
        name = without_vocabulary(column.heading)
    else:
        name = column.name or column.heading
    return Group(name, column._replace(role=role))


def _groups_by_heading(columns: list[Column]) -> list[Group]:
    """There are several samples only if an amount is repeated, and under different names."""
    names = [column.name or without_vocabulary(column.heading) for column in columns]
    roles = [column.role for column in columns]
    is_repeated = any(roles.count(role) > 1 for role in AMOUNTS)
    are_several = is_repeated and len(set(names)) > 1 and all(names)
    by_name: dict[str, list[Column]] = {}
    for name, column in zip(names, columns, strict=True):
        by_name.setdefault(name if are_several else "", []).append(column)
    groups = (_group(name, own) for name, own in by_name.items())
    return [group for group in groups if group]


def _group(name: str, columns: list[Column]) -> Group | None:
    tare = first_of(columns, "tare")
    gross = first_of(columns, "gross")
    passing = first_of(columns, "passing")
    if tare and gross:
        return Group(name, gross, tare=tare, check=passing)
    if value := first_of(columns, *_PREFERRED):
        return Group(name, value, check=None if value is passing else passing)
    if tare and len(columns) == 1 and "tar" not in tare.heading.lower():
        # With no gross mass beside it, "Sieve mass" is what stayed on the sieve.
        return Group(name, tare._replace(role="mass"))
    return None
