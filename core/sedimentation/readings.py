"""The values that hydrometer and pipette tests share."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Literal, NamedTuple, TypeVar

from core.base.notices import Notice

T = TypeVar("T")
Status = Literal["ok", "late", "missed", "excluded"]


class Observation(NamedTuple):
    """One reading as it was taken, or the record that it was not."""

    position: int  # in the schedule or the sheet's lists, from 0
    elapsed_min: float | None
    reading: float | None  # on the hydrometer's scale; for a pipette, the dried residue in g
    temperature_c: float | None
    status: Status = "ok"
    scheduled_min: float | None = None
    taken_at: str | None = None
    blank: float | None = None  # a companion cylinder, read at the same time
    note: str | None = None


class Row(NamedTuple):
    """An observation with its reduction. What it cannot give is None."""

    scheduled_min: float | None
    elapsed_min: float | None
    taken_at: str | None
    status: Status
    reading: float | None
    temperature_c: float | None
    note: str | None
    offset: float | None = None
    corrected: float | None = None
    depth_cm: float | None = None
    viscosity_mpa_s: float | None = None
    diameter_mm: float | None = None
    percent_of_specimen: float | None = None
    percent_finer: float | None = None

    @classmethod
    def unreduced(cls, seen: Observation) -> "Row":
        return cls(
            seen.scheduled_min,
            seen.elapsed_min,
            seen.taken_at,
            seen.status,
            seen.reading,
            seen.temperature_c,
            seen.note,
        )

    @property
    def counts(self) -> bool:
        """Whether this row gives a point of the curve."""
        return self.status in ("ok", "late") and None not in (
            self.diameter_mm,
            self.percent_of_specimen,
        )


@dataclass(frozen=True)
class Sedimentation:
    rows: list[Row]
    notices: list[Notice]
    conventions: dict[str, str | float | bool | None]


def per_reading(value: float | Sequence[float] | None, count: int) -> Sequence[float | None]:
    return value if isinstance(value, Sequence) else [value] * count


def in_time_order(observations: Sequence[Observation]) -> list[Observation]:
    return sorted(observations, key=lambda seen: seen.scheduled_min or seen.elapsed_min or 0)


def thinned(series: Sequence[T], most: int) -> list[T]:
    """Values taken at a steady rate, picked evenly in log time."""
    places = {round(len(series) ** (n / most)) - 1 for n in range(most + 1)}
    return [series[place] for place in sorted(places)] if series else []
