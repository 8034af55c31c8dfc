"""A hydrometer table's times as minutes since time zero: from numbers, durations or the clock."""

import re
from collections.abc import Sequence
from datetime import date, datetime, time, timedelta
from typing import Any, NamedTuple

from core.base.errors import InputError
from exchange.importing.tabular.cells import folded, is_empty, text_of

MINUTES = {
    "": 1,
    "min": 1,
    "mins": 1,
    "'": 1,
    "s": 1 / 60,
    "sec": 1 / 60,
    "h": 60,
    "hr": 60,
    "hrs": 60,
    "std": 60,
}
_CLOCK = re.compile(r"(\d{1,4})[:h](\d\d)(?::(\d\d(?:[.,]\d+)?))? ?(?:([ap])\.? ?m\.?|uhr|z)?")
_DATE = re.compile(r"(\d{1,4})[-./](\d{1,2})[-./](\d{2,4})[ t,]*")
LONGEST_MIN = 7 * 1440


class When(NamedTuple):
    day: tuple[int, int, int] | None  # as written: the year first, or last
    minutes: float | None


def is_clock(cell: Any) -> bool:
    return isinstance(cell, time | datetime | timedelta) or (
        isinstance(cell, str) and bool(re.search(r"\d[:h]\d\d", cell))
    )


def when(*cells: Any) -> When:
    """From a date, a time and AM or PM, in one cell or several."""
    parts = [
        cell.isoformat() if isinstance(cell, date | time) else text_of(cell)
        for cell in cells
        if not is_empty(cell)
    ]
    text, day = folded(" ".join(parts)), None
    while found := _DATE.match(text):
        day, text = (int(found[1]), int(found[2]), int(found[3])), text[found.end() :]
    if not (clock := _CLOCK.fullmatch(text.strip())):
        raise InputError(f"{' '.join(parts)!r:.40} is not a time of day")
    hours = int(clock[1]) % 12 + 12 * (clock[4] == "p") if clock[4] else int(clock[1])
    return When(day, 60 * hours + int(clock[2]) + float((clock[3] or "0").replace(",", ".")) / 60)


def duration_min(cell: Any, unit: str) -> float:
    if isinstance(cell, timedelta):
        return cell.total_seconds() / 60
    minutes = when(cell).minutes or 0
    if isinstance(cell, str) and cell.count(":") == 1 and unit not in ("hh:mm", "h"):
        if unit not in ("mm:ss", "min"):
            raise InputError(
                f"{cell!r} could be h:mm or m:ss; put (hh:mm) or (mm:ss) in the heading"
            )
        return minutes / 60
    return minutes


def _days(day: tuple[int, int, int], day_first: bool) -> int:
    a, b, c = day
    year, month, number = (
        (a, b, c) if a > 31 else (c + 2000 * (c < 100), *((b, a) if day_first else (a, b)))
    )
    return date(year, month, number).toordinal()


def elapsed_min(start: When, times: Sequence[When]) -> list[float]:
    """With no dates, a time that is not after the one before it belongs to the next day."""
    zero = start.minutes or 0
    if all(one.day for one in times):
        first = start.day or times[0].day
        assert first
        outcomes = set()
        for day_first in (True, False):
            try:
                days = [
                    _days(one.day or first, day_first) - _days(first, day_first) for one in times
                ]
            except ValueError:
                continue
            minutes = tuple(
                round(1440 * d + (one.minutes or 0) - zero, 9)
                for d, one in zip(days, times, strict=True)
            )
            if all(0 <= value <= LONGEST_MIN for value in minutes):
                outcomes.add(minutes)
        if len(outcomes) != 1:
            raise InputError("the dates and times do not all fall in the week after time zero")
        return list(outcomes.pop())
    result: list[float] = []
    for one in times:
        value = ((one.minutes or 0) - zero) % 1440
        while result and value <= result[-1]:
            value += 1440
        result.append(round(value, 9))
    return result
