"""When each reading is due, when it counts as late, and when it is given up."""

import math
from collections.abc import Sequence
from typing import NamedTuple

PROMPT_S = 30.0  # a glass hydrometer goes in this long before it is read


class Slot(NamedTuple):
    """Times are in seconds after time zero."""

    position: int
    scheduled_min: float
    opens_s: float
    due_s: float
    late_s: float
    closes_s: float


def _clamp(value: float, low: float, high: float) -> float:
    return min(max(value, low), high)


def slots(schedule_min: Sequence[float], by_hand: bool) -> list[Slot]:
    """Windows never overlap, so one value can never serve for two readings."""
    due = [60 * minutes for minutes in schedule_min]
    opens = due
    if by_hand:
        # A person may read a little early; the true time is what counts.
        opens = [
            max((before + time) / 2, min(time - PROMPT_S, 0.9 * time))
            for before, time in zip([0.0, *due], due, strict=False)
        ]
    result = []
    for position, time in enumerate(due):
        if by_hand:
            grace, window = max(10.0, 0.02 * time), max(120.0, 3 * time)
        else:
            grace, window = _clamp(0.05 * time, 0.5, 30), _clamp(0.25 * time, 5, 3600)
        following = opens[position + 1] if position + 1 < len(due) else math.inf
        closes = min(following, time + window)
        result.append(
            Slot(position, schedule_min[position], opens[position], time, time + grace, closes)
        )
    return result
