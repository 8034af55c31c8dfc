"""Which columns of a sieve table belong to which sample."""

from dataclasses import dataclass, field

from exchange.importing.tabular.cells import at, looks_numeric
from exchange.importing.tabular.columns import Column, Context, Facts, first_of
from exchange.importing.tabular.vocabulary import AMOUNTS, meaning, without_vocabulary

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

    name: str
    value: Column
    tare: Column | None = None
    check: Column | None = None  # the laboratory's own percent passing, beside its masses
    facts: Facts = field(default_factory=dict)


def find_groups(context: Context, first: int, columns: list[Column], size: Column) -> list[Group]:
    below = context.rows[first : first + 60]
    filled = [c for c in columns if any(looks_numeric(at(row, c.number)) for row in below)]
    told = [c for c in filled if c.role in (*AMOUNTS, "tare", "gross")]
    if not told:
        named = [
            c for c in filled if c.role is None or (c.role == "sample" and c.number > size.number)
        ]
        hint = next((m.role for m in map(meaning, context.titles[::-1]) if m.role in AMOUNTS), None)
        alone = len(named) == 1 and first_of([c for c in columns if c not in named], "sample")
        return [
            Group(
                ""
                if alone
                else without_vocabulary(c.heading)
                if c.unit == "g"
                else c.name or c.heading,
                c._replace(role=hint or ("either" if c.unit == "g" else None)),
            )
            for c in named
        ]
    by_name: dict[str, list[Column]] = {}
    names = [column.name or without_vocabulary(column.heading) for column in told]
    roles = [column.role for column in told]
    repeated = any(roles.count(role) > 1 for role in AMOUNTS) and len(set(names)) > 1 and all(names)
    for name, column in zip(names, told, strict=True):
        by_name.setdefault(name if repeated else "", []).append(column)
    return [group for name, own in by_name.items() if (group := _group(name, own))]


def _group(name: str, columns: list[Column]) -> Group | None:
    tare, gross, check = (first_of(columns, role) for role in ("tare", "gross", "passing"))
    if tare and gross:
        return Group(name, gross, tare, check)
    value = first_of(columns, *_PREFERRED) or (
        tare._replace(role="mass")
        if tare and len(columns) == 1 and "tar" not in tare.heading.lower()
        else None
    )
    return Group(name, value, None, None if value is check else check) if value else None
